"""Output files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import os
import stat
from collections.abc import Iterator

from ._errors import FileError


@contextlib.contextmanager
def file_errors(path: str) -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except OSError as error:
        raise FileError(error.errno, error.strerror or str(error), path) from None


class OutputFile:
    """Written under a hidden name, and moved into place by `commit`; else it is removed.

    A pipe or a device is written directly, as it can't be replaced.
    """

    def __init__(self, path: str) -> None:
        self.path = path
        self._partial: str | None = None
        with file_errors(path):
            mode = os.stat(path).st_mode if os.path.exists(path) else None
            if mode is not None and not stat.S_ISREG(mode):
                self.descriptor = os.open(path, os.O_WRONLY)
                return
            self._target = os.path.realpath(path)
            folder = os.path.dirname(self._target)
            self._partial = os.path.join(folder, f".pysat-zdd-{os.urandom(6).hex()}.partial")
            self.descriptor = os.open(self._partial, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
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
