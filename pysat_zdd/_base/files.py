"""Output files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import os
import signal
import stat
import threading
from collections.abc import Callable, Iterator

from .errors import FileError


@contextlib.contextmanager
def file_errors(path: str) -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except OSError as error:
        raise FileError(error.errno, error.strerror or str(error), path) from None


@contextlib.contextmanager
def above_standard_streams() -> Iterator[None]:
    """Where a standard stream is closed, a file opened in this block does not take its number."""
    with contextlib.ExitStack() as placeholders:
        for stream in range(3):
            try:
                os.fstat(stream)
            except OSError:
                placeholders.callback(os.close, os.open(os.devnull, os.O_RDWR))
        yield


# These end a process without any clean-up, unless the program has seen to them itself.
ENDING_SIGNALS = (signal.SIGTERM, signal.SIGHUP, signal.SIGXCPU)

_partial_files: dict[str, int] = {}  # with the process that each belongs to


def _remove_partial_files(number: int, _: object) -> None:
    for path, owner in list(_partial_files.items()):
        if owner == os.getpid():
            with contextlib.suppress(OSError):
                os.unlink(path)
    signal.signal(number, signal.SIG_DFL)
    os.kill(os.getpid(), number)


@contextlib.contextmanager
def handling_ending_signals(handler: Callable[[int, object], None]) -> Iterator[None]:
    """Only those that nobody handles, and only on the main thread, as Python demands."""
    is_main = threading.current_thread() is threading.main_thread()
    taken = [it for it in ENDING_SIGNALS if is_main and signal.getsignal(it) == signal.SIG_DFL]
    try:
        for number in taken:
            signal.signal(number, handler)
        yield
    finally:
        for number in taken:
            if signal.getsignal(number) is handler:
                signal.signal(number, signal.SIG_DFL)


class OutputFile:
    """Written under a hidden name, and moved into place by `commit`; else it is removed.

    A pipe or a device is written directly, as it can't be replaced.
    """

    def __init__(self, path: str) -> None:
        self.path = path
        self._partial: str | None = None
        with file_errors(path), above_standard_streams(), contextlib.ExitStack() as guards:
            self._guards = contextlib.ExitStack()
            mode = os.stat(path).st_mode if os.path.exists(path) else None
            if mode is not None and not stat.S_ISREG(mode):
                self.descriptor = os.open(path, os.O_WRONLY)
                return
            self._target = os.path.realpath(path)
            folder = os.path.dirname(self._target)
            self._partial = os.path.join(folder, f".pysat-zdd-{os.urandom(6).hex()}.partial")
            guards.enter_context(handling_ending_signals(_remove_partial_files))
            _partial_files[self._partial] = os.getpid()
            guards.callback(_partial_files.pop, self._partial)
            self.descriptor = os.open(self._partial, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
            self._guards = guards.pop_all()
            if mode is not None:
                with contextlib.suppress(OSError):
                    os.fchmod(self.descriptor, stat.S_IMODE(mode))

    def __enter__(self) -> OutputFile:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def write(self, data: bytes) -> None:
        with file_errors(self.path):
            rest = memoryview(data)
            while rest:
                rest = rest[os.write(self.descriptor, rest) :]

    def empty(self) -> None:
        with file_errors(self.path):
            os.lseek(self.descriptor, 0, os.SEEK_SET)
            os.ftruncate(self.descriptor, 0)

    def commit(self) -> None:
        with file_errors(self.path):
            descriptor, self.descriptor = self.descriptor, -1
            os.close(descriptor)
            if self._partial:
                os.replace(self._partial, self._target)
                self._partial = None

    def close(self) -> None:
        with contextlib.suppress(OSError):
            if self.descriptor >= 0:
                descriptor, self.descriptor = self.descriptor, -1
                os.close(descriptor)
        with contextlib.suppress(OSError):
            if self._partial:
                os.unlink(self._partial)
        self._guards.close()
