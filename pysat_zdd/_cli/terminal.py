"""A status line on standard error, for long runs on a terminal."""

from __future__ import annotations

import contextlib
import shutil
import sys
import time
from collections.abc import Iterator

from .._running.run import status_line

_QUIET_SECONDS, _REFRESH_SECONDS = 1.0, 0.2
_ERASE = "\r\x1b[K"


@contextlib.contextmanager
def showing_status() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    started = time.monotonic()
    due = started + _QUIET_SECONDS

    def show(text: str) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            due = now + _REFRESH_SECONDS
            line = f"{now - started:.1f} s: {text}"[: shutil.get_terminal_size().columns - 1]
            print(_ERASE + line, end="", file=sys.stderr, flush=True)

    token = status_line.set(show)
    try:
        yield
    finally:
        status_line.reset(token)
        if due > started + _QUIET_SECONDS:
            print(_ERASE, end="", file=sys.stderr, flush=True)
