"""The exceptions and warnings of the package."""

from __future__ import annotations

from typing import Any


class Error(Exception):
    """The base of every error that pysat-zdd raises."""


class InputError(Error, ValueError):
    """An argument has a value that can't be used."""


class InputTypeError(Error, TypeError):
    """An argument is of a kind that can't be used."""


class FileError(Error, OSError):
    """A file can't be read or written."""

    def __str__(self) -> str:
        return f"{self.filename}: {self.strerror}" if self.filename else super().__str__()


class DimacsError(InputError):
    """A file is malformed. It has `file`, `cause` and `line`, which may be None."""

    def __init__(self, file: str, line: int | None, cause: str) -> None:
        super().__init__(f"{file}: {cause}" if line is None else f"{file}, line {line}: {cause}")
        self.file, self.line, self.cause = file, line, cause

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.file, self.line, self.cause)


class DimacsWarning(UserWarning):
    """A file was read whole, but its header does not match it."""


class AnnotationWarning(DimacsWarning):
    """What is to be counted may not be what the formula's comments, or the caller, meant."""


class LimitExceeded(Error):
    """The work can't be finished within a limit.

    `limit` is "time", "memory", "disk", "size", or "techniques" if those chosen can't answer.
    After a projection, `residual` is a valid residual in which some of the named variables remain.
    """

    def __init__(self, message: str, limit: str = "time", residual: Any = None) -> None:
        super().__init__(message)
        self.limit, self.residual = limit, residual
