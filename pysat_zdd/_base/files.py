"""Output files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import os
import signal
import stat
import sys
import threading
from collections.abc import Callable, Iterator
from typing import IO

from . import packing
from .errors import FileError, InputError

STANDARD_STREAM = "-"

_MOST_LINKS = 40
_CHUNK = 1 << 20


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


def _open_descriptor(path: str) -> int | None:
    """The descriptor of this process that already leads to the file, as for /dev/stdout."""
    for stream in (1, 2):
        with contextlib.suppress(OSError):
            if os.path.samestat(os.fstat(stream), os.stat(path)):
                return stream
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def is_standard_output(path: str) -> bool:
    return path == STANDARD_STREAM or (path != os.devnull and _open_descriptor(path) == 1)


def require_distinct(paths: dict[str, str | None]) -> None:
    """No two roles, such as the proof and the trace, may have the same file."""
    roles: dict[str, str] = {}
    for role, path in paths.items():
        if path is None or path == os.devnull:
            continue
        place = os.path.realpath("/dev/stdout" if path == STANDARD_STREAM else path)
        if (other := roles.setdefault(place, role)) != role:
            raise InputError(f"{path} is given both as the {other} and as the {role}")


class OutputFile:
    """A regular file is written under a hidden name, and moved into place by `commit`.

    Without a commit nothing is left. A pipe or a device is written directly, and so is a file that
    the process has open already, such as standard output. A name like "f.gz" packs the contents.
    """

    def __init__(self, path: str, needs_descriptor: bool = False) -> None:
        """With `needs_descriptor` the core writes to `descriptor`, and may start again."""
        self.path, self._pack = path, packing.packer(path)
        self.is_shared = False  # whether others write there too
        self._partial: str | None = None
        with file_errors(path), above_standard_streams(), contextlib.ExitStack() as guards:
            self._stream = self._destination = self._open(guards)
            if self._pack or (needs_descriptor and self.is_shared):
                import tempfile

                folder = self._partial and os.path.dirname(self._partial)
                self._stream = _closed_by(guards, tempfile.TemporaryFile(dir=folder))  # noqa: SIM115
            self._guards = guards.pop_all()

    def _open(self, guards: contextlib.ExitStack) -> IO[bytes]:
        path = self.path
        if path == STANDARD_STREAM:
            self.is_shared = True
            return sys.stdout.buffer
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is not None and not (stat.S_ISREG(mode) or stat.S_ISSOCK(mode)):
            return _closed_by(guards, open(os.open(path, os.O_WRONLY), "wb"))
        if (descriptor := _open_descriptor(path)) is not None:
            self.is_shared = True
            return _closed_by(guards, open(os.dup(descriptor), "wb"))
        if mode is not None:
            os.close(os.open(path, os.O_WRONLY))  # replacing it would ignore its protection
        self._target = os.path.realpath(path)
        name = f".pysat-zdd-{os.urandom(6).hex()}.partial"
        self._partial = os.path.join(os.path.dirname(self._target), name)
        guards.enter_context(handling_ending_signals(_remove_partial_files))
        _partial_files[self._partial] = os.getpid()
        guards.callback(_partial_files.pop, self._partial)
        guards.callback(self._remove_partial)
        stream = _closed_by(guards, open(self._partial, "xb"))  # noqa: SIM115
        if mode is not None:
            with contextlib.suppress(OSError):
                os.fchmod(stream.fileno(), stat.S_IMODE(mode))
        return stream

    def _remove_partial(self) -> None:
        with contextlib.suppress(OSError):
            if self._partial:
                os.unlink(self._partial)

    def __enter__(self) -> OutputFile:
        return self

    def __exit__(self, *_: object) -> None:
        self._guards.close()

    @property
    def descriptor(self) -> int:
        return self._stream.fileno()

    def write(self, data: bytes) -> None:
        with file_errors(self.path):
            self._keep_order()
            self._stream.write(data)
            self._stream.flush()

    def _keep_order(self) -> None:
        """What the program has printed comes first."""
        if self.is_shared and sys.stdout:
            sys.stdout.flush()

    def empty(self) -> None:
        with file_errors(self.path):
            os.lseek(self.descriptor, 0, os.SEEK_SET)
            os.ftruncate(self.descriptor, 0)

    def commit(self) -> None:
        with file_errors(self.path):
            if self._stream is not self._destination:
                self._pass_on()
            self._destination.flush()
            if self._partial:
                self._destination.close()
                os.replace(self._partial, self._target)
                self._partial = None

    def _pass_on(self) -> None:
        self._keep_order()
        os.lseek(self.descriptor, 0, os.SEEK_SET)
        with (self._pack or contextlib.nullcontext)(self._destination) as stream:
            while chunk := os.read(self.descriptor, _CHUNK):
                stream.write(chunk)


def _closed_by(guards: contextlib.ExitStack, stream: IO[bytes]) -> IO[bytes]:
    """An error in closing it is dropped: `commit` has reported any that matters."""

    @guards.callback
    def close() -> None:
        with contextlib.suppress(OSError):
            stream.close()

    return stream
