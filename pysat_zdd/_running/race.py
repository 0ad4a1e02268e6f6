"""The rules of the race between the diagrams and a CDCL solver."""

from __future__ import annotations

import contextlib
import time
import warnings
from collections.abc import Iterator

from .._base.errors import LimitExceeded
from . import effort
from .cdcl import Answer, Cdcl
from .run import Run


class RivalWon(Exception):
    def __init__(self, answer: Answer) -> None:
        self.answer = answer


class RivalNeedsMemory(Exception):
    pass


class _Referee:
    def __init__(self, run: Run, rival: Cdcl) -> None:
        self._run, self._rival = run, rival
        self._share = effort.SHARE_BY_THREADS.get(run.threads, 1)
        self._last_look = time.monotonic()
        self._credit = effort.FREE_SECONDS
        self._has_warned = False

    def give_head_start(self, seconds: float) -> None:
        """The first analysis can't be interrupted, and an easy formula should not wait for it."""
        until = time.monotonic() + min(seconds, self._run.time_left())
        while time.monotonic() < until and not self._rival.failure:
            self._look(min(effort.TICK, seconds))
        self._last_look = time.monotonic()

    def __call__(self) -> None:
        now = time.monotonic()
        if now - self._last_look < effort.TICK / 4:
            return
        if not self._run.is_promising:
            self._credit -= (1 - self._share) * (now - self._last_look)
        self._look(0)
        if self._credit < 0:
            self._rest()
        self._last_look = time.monotonic()

    def _look(self, seconds: float) -> None:
        if answer := self._rival.poll(seconds):
            raise RivalWon(answer)
        failure = self._rival.failure
        if failure and not isinstance(failure, LimitExceeded) and not self._has_warned:
            self._has_warned = True
            warnings.warn(f"{failure}; the diagrams go on alone", RuntimeWarning, stacklevel=1)
        if self._rival.memory() > self._run.memory:
            raise RivalNeedsMemory

    def _rest(self) -> None:
        for job in self._run.jobs:
            job.pause(True)
        while self._credit < effort.TICK and self._run.time_left() > 0 and not self._rival.failure:
            before = time.monotonic()
            self._look(effort.TICK)
            self._credit += self._share * (time.monotonic() - before)
        for job in self._run.jobs:
            job.pause(False)


@contextlib.contextmanager
def racing(run: Run, rival: Cdcl, literals: int) -> Iterator[None]:
    """Within the block the run has half the memory and a thread less, and may raise RivalWon."""
    threads, memory = run.threads, run.memory
    run.referee = referee = _Referee(run, rival)
    run.threads, run.memory = max(1, threads - 1), max(1, memory // 2)
    try:
        referee.give_head_start(effort.HEAD_START_PER_LITERAL * literals)
        yield
    finally:
        run.referee, run.threads, run.memory = None, threads, memory
