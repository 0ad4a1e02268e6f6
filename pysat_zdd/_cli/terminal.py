"""What standard error shows of a run: the log, and on a terminal a status line."""

from __future__ import annotations

import contextlib
import shutil
import sys
import time
from collections.abc import Iterator

from .._schedule import log
from .._schedule.run import status_line

_QUIET_SECONDS, _REFRESH_SECONDS = 1.0, 0.2
_BAR_WIDTH = 20
_ERASE = "\r\x1b[K"


@contextlib.contextmanager
def showing_status() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    started = time.monotonic()
    due = started + _QUIET_SECONDS

    def show(text: str, share_done: float | None) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            due = now + _REFRESH_SECONDS
            if share_done is not None:
                bar = "#" * int(share_done * _BAR_WIDTH)
                text = f"[{bar:{_BAR_WIDTH}}] {share_done:.1%} of the cubes; {text}"
            line = f"{now - started:.1f} s: {text}"[: shutil.get_terminal_size().columns - 1]
            print(_ERASE + line, end="", file=sys.stderr, flush=True)

    token = status_line.set(show)
    try:
        yield
    finally:
        status_line.reset(token)
        if due > started + _QUIET_SECONDS:
            print(_ERASE, end="", file=sys.stderr, flush=True)


@contextlib.contextmanager
def logged(is_wanted: bool) -> Iterator[None]:
    if not is_wanted:
        yield
        return
    import logging

    logger, handler = logging.getLogger(log.NAME), logging.StreamHandler()
    handler.setFormatter(logging.Formatter(_ERASE * sys.stderr.isatty() + "c %(message)s"))
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.setLevel(level)
        logger.removeHandler(handler)
