"""Pieces that run in a process, which can be paused, measured and killed whatever it does."""

from __future__ import annotations

import contextlib
import os
import pickle
import select
import signal
import socket
import subprocess
import sys
from collections.abc import Callable, Sequence
from typing import Any

from .._base import machine
from .._base.files import above_standard_streams
from . import effort, worker
from .pieces import Piece, Place
from .technique import Failure

_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    f"from {worker.__name__} import main; main(int(sys.argv[1]))"
)
_NO_SIGNAL = getattr(socket, "MSG_NOSIGNAL", 0)  # the program may not ignore SIGPIPE


def _search_path() -> list[str]:
    """The worker skips `site`, which is slow, and so it knows nothing of editable installs."""
    packages = (sys.modules.get(name) for name in (__name__.partition(".")[0], "pysat"))
    homes = [os.path.dirname(it.__path__[0]) for it in packages if it]
    return [*(it for it in sys.path if isinstance(it, str)), *homes]


class Worker:
    """A process that runs one function; see worker.py. Leaving the `with` block ends it."""

    def __init__(
        self, name: str, function: Callable[..., Any], *arguments: Any, files: Sequence[int] = ()
    ) -> None:
        """`name` is for errors. The process shares the descriptors in `files`."""
        self._name, self._request, self._files = name, (function, arguments), files
        self._process: subprocess.Popen[bytes] | None = None
        self._channel: socket.socket | None = None
        self._outgoing, self._incoming = memoryview(b""), bytearray()
        self._is_ready = self._is_paused = self.has_returned = False

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def next(self, reply: object = None, watch: Callable[[], object] = bool) -> Piece[Any]:
        """Its work up to the next report, after this reply to the last. `watch` may raise."""
        return _Stretch(self, reply, watch)

    def send(self, reply: object) -> None:
        if not self._process:
            self._launch()
            reply = self._request
        self._outgoing = memoryview(pickle.dumps(reply, pickle.HIGHEST_PROTOCOL))

    def _launch(self) -> None:
        self._earlier_kills = machine.out_of_memory_kills()
        if getattr(sys, "frozen", False) or not sys.executable:
            raise Failure(f"{self._name} needs a process, and there is no interpreter to start")
        command = [sys.executable, "-S", "-c", _PROGRAM, str(os.getpid()), *_search_path()]
        try:
            with above_standard_streams():
                self._channel, far_end = socket.socketpair()
                self._channel.setblocking(False)
                far_end.setblocking(True)
                with far_end:
                    # In a session of its own it gets none of the signals for the program's group.
                    self._process = subprocess.Popen(
                        command,
                        stdin=far_end.fileno(),
                        stdout=subprocess.DEVNULL,
                        stderr=subprocess.DEVNULL,
                        pass_fds=self._files,
                        start_new_session=True,
                    )
        except OSError as error:
            raise Failure(f"can't start a process for {self._name}: {error.strerror}") from None

    def pause(self, paused: bool) -> None:
        """Stopped before it is ready, it would not notice the end of this process."""
        self._is_paused = paused
        if self._is_ready:
            self._signal(signal.SIGSTOP if paused else signal.SIGCONT)

    def _signal(self, number: int) -> None:
        if self._process and self._exit_code(os.WNOHANG) is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self._process.pid, number)

    def _exit_code(self, flags: int = 0) -> int | None:
        """Ctrl-C within the methods of a `Popen` can leave its lock held, so they are not used."""
        assert self._process
        if self._process.returncode is None:
            try:
                pid, status = os.waitpid(self._process.pid, flags)
            except ChildProcessError:  # the program ignores SIGCHLD, or has waited for it
                pid, status = self._process.pid, 0
            if pid:
                self._process.returncode = os.waitstatus_to_exitcode(status)
        return self._process.returncode

    def files(self) -> list[tuple[int, int]]:
        events = select.POLLIN | (select.POLLOUT if self._outgoing else 0)
        return [(self._channel.fileno(), events)] if self._channel else []

    def receive(self) -> list[Any]:
        """The next report, or nothing yet. Raises if there won't be one."""
        is_alive = self._exchange()
        while message := self._take_message():
            kind, content = message
            self.has_returned = kind == worker.RESULT
            if kind in (worker.REPORT, worker.RESULT):
                return [content]
            if kind == worker.ERROR:
                raise Failure(f"{self._name} crashed: {content}")
            self._is_ready = True
            self.pause(self._is_paused)
        if not is_alive:
            raise self._death()
        return []

    def _exchange(self) -> bool:
        """Sends and reads what the socket takes and has. False if the other end is closed."""
        assert self._channel
        with contextlib.suppress(BlockingIOError, ConnectionError):
            while self._outgoing:
                self._outgoing = self._outgoing[self._channel.send(self._outgoing, _NO_SIGNAL) :]
            self._outgoing = memoryview(b"")  # an empty slice would hold on to the whole
        try:
            while data := self._channel.recv(1 << 18):
                self._incoming += data
        except BlockingIOError:
            # A child that the program has just forked may hold the other end open.
            return self._exit_code(os.WNOHANG) is None or self._has_last_words()
        except ConnectionError:
            pass
        return False

    def _has_last_words(self) -> bool:
        poller = select.poll()
        poller.register(self.files()[0][0], select.POLLIN)
        return bool(poller.poll(0))

    def _take_message(self) -> tuple[int, Any] | None:
        start = worker.LENGTH_BYTES
        end = start + int.from_bytes(self._incoming[:start], "little")
        if len(self._incoming) < end:
            return None
        message: tuple[int, Any] = pickle.loads(self._incoming[start:end])
        del self._incoming[:end]
        return message

    def _death(self) -> Exception:
        code = self._exit_code() or 0
        by_system = code == -signal.SIGKILL and machine.out_of_memory_kills() > self._earlier_kills
        if by_system or code == worker.OUT_OF_MEMORY:
            return MemoryError()
        cause = f"exit code {code}" if code >= 0 else f"{signal.strsignal(-code)}, signal {-code}"
        return Failure(f"{self._name} crashed: {cause}")

    def memory(self) -> int:
        resident = machine.resident_bytes(self._process.pid) if self._process else 0
        return max(0, resident - effort.INTERPRETER_BYTES)

    def kill(self) -> None:
        if self._process:
            self._signal(signal.SIGKILL)
            self._exit_code()
        if self._channel:
            self._channel.close()


class _Stretch(Piece[Any]):
    def __init__(self, worker: Worker, reply: object, watch: Callable[[], object]) -> None:
        self._worker, self._reply, self._watch = worker, reply, watch
        self._error: Exception | None = None

    def start(self, place: Place) -> None:
        try:
            self._worker.pause(False)  # its last report may have come as it was being paused
            self._worker.send(self._reply)
        except (Failure, MemoryError) as error:
            self._error = error

    def pause(self, paused: bool) -> None:
        self._worker.pause(paused)

    def has_ended(self) -> bool:
        if self._error:
            return True
        try:
            self._watch()
            self._reports = self._worker.receive()
        except Exception as error:
            self._error = error
        return bool(self._error or self._reports)

    def result(self) -> Any:
        if self._error:
            raise self._error
        return self._reports[0]

    def memory(self) -> int:
        return self._worker.memory()

    def files(self) -> list[tuple[int, int]]:
        return self._worker.files()
