"""A forked child that computes a list of integers, and can be watched, measured and killed."""

from __future__ import annotations

import contextlib
import gc
import os
import select
import signal
from collections.abc import Callable, Iterable
from typing import NoReturn

from .._base import machine
from .._base.files import ENDING_SIGNALS, above_standard_streams
from .._base.flat import Ints, ints
from .._binding.process import fork, isolate_child
from . import effort, imports

_OUT_OF_MEMORY = 12  # an exit code
_RESULT, _EXCEPTION = 0, 1


class ChildDied(Exception):
    def __init__(self, cause: str, of_memory: bool = False) -> None:
        super().__init__(cause)
        self.of_memory = of_memory


class Child:
    def __init__(self) -> None:
        self._pid = self._resident_at_fork = self._kills_at_fork = 0
        self._pipe: int | None = None
        self._exit_code: int | None = None
        self._is_isolated = False

    @property
    def is_running(self) -> bool:
        return self._pipe is not None

    def start(self, work: Callable[[], Ints], descriptors: Iterable[int] = ()) -> None:
        """Of this process's descriptors, the child keeps only those given."""
        self._resident_at_fork = machine.resident_bytes(os.getpid())
        self._is_isolated = False
        self._kills_at_fork = machine.out_of_memory_kills()
        with above_standard_streams():
            self._pipe, writing = os.pipe()
        handled = [it for it in signal.valid_signals() if callable(signal.getsignal(it))]
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [])
        try:
            # With these held back, the child always has an owner, and never runs our handlers.
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, *ENDING_SIGNALS, *handled])
            with imports.not_awaited():
                self._pid = fork()
            if self._pid == 0:
                _be_child(work, writing, descriptors)
        except OSError:
            self.stop()
            raise
        finally:
            os.close(writing)
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    def memory(self) -> int:
        return machine.resident_bytes(self._pid) - self._resident_at_fork if self._pid else 0

    def pause(self, paused: bool) -> None:
        """Its result must not be asked for while it is paused."""
        # Stopped any earlier, it would outlive this process, and hold its descriptors open.
        if not (self._pid and self._has_isolated_itself(0)):
            return
        # A process group that loses its shell is hung up if it has a stopped member.
        with contextlib.suppress(ProcessLookupError, PermissionError):
            if paused:
                os.setpgid(self._pid, self._pid)
                os.kill(self._pid, signal.SIGSTOP)
            else:
                os.kill(self._pid, signal.SIGCONT)
                os.setpgid(self._pid, os.getpgrp() or self._pid)

    def _poller(self) -> select.poll:
        assert self._pipe is not None
        poller = select.poll()
        poller.register(self._pipe, select.POLLIN)
        return poller

    def _has_isolated_itself(self, seconds: float) -> bool:
        """Its first byte says so. One that has died holds nothing either."""
        if not self._is_isolated and self._poller().poll(1000 * seconds):
            assert self._pipe is not None
            os.read(self._pipe, 1)
            self._is_isolated = True
        return self._is_isolated

    def poll(self, seconds: float) -> Ints | None:
        """The result once there is one; raises ChildDied if there won't be."""
        assert self._pipe is not None
        poller = self._poller()
        patience = seconds if self._is_isolated else 0
        has_news = self._has_isolated_itself(seconds) and poller.poll(1000 * patience)
        # Another thread's child may hold the pipe open, so its end does not show a death.
        if not has_news and self._is_alive():
            return None
        try:
            self._has_isolated_itself(0)
            kind, size = self._receive(self._pipe, 2, poller)
            result = self._receive(self._pipe, size, poller)
        finally:
            self.stop()
        if kind == _EXCEPTION:
            raise ChildDied("".join(map(chr, result)))
        return result

    def _receive(self, pipe: int, count: int, poller: select.poll) -> Ints:
        data, values = bytearray(), ints()
        while missing := count * values.itemsize - len(data):
            alive = self._is_alive()
            if poller.poll(1000 * effort.TICK):
                if not (chunk := os.read(pipe, min(missing, 1 << 20))):
                    raise self._death()
                data += chunk
            elif not alive:
                raise self._death()
        values.frombytes(data)
        return values

    def _is_alive(self, options: int = os.WNOHANG) -> bool:
        try:
            if self._pid and (ended := os.waitpid(self._pid, options))[0]:
                self._pid, self._exit_code = 0, os.waitstatus_to_exitcode(ended[1])
        except ChildProcessError:
            self._pid = 0  # the program ignores SIGCHLD, or reaps all children itself
        return bool(self._pid)

    def _death(self) -> ChildDied:
        self._is_alive(options=0)
        code = self._exit_code
        by_system = code == -signal.SIGKILL and machine.out_of_memory_kills() > self._kills_at_fork
        if code is None:
            return ChildDied("it ended without an answer")
        cause = f"exit code {code}" if code >= 0 else f"{signal.strsignal(-code)}, signal {-code}"
        return ChildDied(cause, of_memory=by_system or code == _OUT_OF_MEMORY)

    def stop(self) -> None:
        if self._pid:
            pid, self._pid = self._pid, 0
            with contextlib.suppress(ProcessLookupError, ChildProcessError):
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
        if self._pipe is not None:
            pipe, self._pipe = self._pipe, None
            os.close(pipe)


def _be_child(work: Callable[[], Ints], pipe: int, descriptors: Iterable[int]) -> NoReturn:
    code = 1
    try:
        gc.disable()  # the parent's garbage would close descriptors that are ours by now
        isolate_child(sorted([pipe, *descriptors]), _OUT_OF_MEMORY)
        os.write(pipe, b"!")  # it fails if the parent has ended too early to take us along
        signal.set_wakeup_fd(-1)
        for ending in ENDING_SIGNALS:
            if signal.getsignal(ending) != signal.SIG_IGN:
                signal.signal(ending, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, ENDING_SIGNALS)
        try:
            kind, result = _RESULT, work()
        except MemoryError:
            raise
        except Exception as error:
            kind, result = _EXCEPTION, ints(map(ord, f"{type(error).__name__}: {error}"))
        with open(pipe, "wb") as stream:
            stream.write(ints([kind, len(result)]) + result)
        code = 0
    except MemoryError:
        code = _OUT_OF_MEMORY
    finally:
        os._exit(code)
