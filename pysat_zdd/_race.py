"""The rules of the race between the diagrams and a CDCL solver."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator

from ._cdcl import Answer, Cdcl
from ._run import TICK, Run

# On one core the diagrams may be active for this long, and then for this share of the time. While
# they are, the solver has half the core, so it is slowed by half of each.
_FREE_SECONDS, _SHARE = 0.06, 0.3


class RivalWon(Exception):
    def __init__(self, answer: Answer) -> None:
        self.answer = answer


class RivalNeedsMemory(Exception):
    pass


class _Referee:
    def __init__(self, run: Run, rival: Cdcl) -> None:
        self._run, self._rival = run, rival
        self._shares_core = run.threads == 1
        self._last_look = time.monotonic()
        self._credit = _FREE_SECONDS

    def __call__(self) -> None:
        now = time.monotonic()
        if now - self._last_look < TICK / 4:
            return
        if not self._run.is_promising:
            self._credit -= (1 - _SHARE) * (now - self._last_look)
        self._look(0)
        if self._shares_core and self._credit < 0:
            self._rest()
        self._last_look = time.monotonic()

    def _look(self, seconds: float) -> None:
        if answer := self._rival.poll(seconds):
            raise RivalWon(answer)
        if self._rival.memory() > self._run.memory:
            raise RivalNeedsMemory

    def _rest(self) -> None:
        for job in self._run.jobs:
            job.pause(True)
        while self._credit < TICK and self._run.time_left() > 0 and not self._rival.failure:
            before = time.monotonic()
            self._look(TICK)
            self._credit += _SHARE * (time.monotonic() - before)
        for job in self._run.jobs:
            job.pause(False)


@contextlib.contextmanager
def racing(run: Run, rival: Cdcl) -> Iterator[None]:
    """Within the block the run has half the memory and a thread less, and may raise RivalWon."""
    threads, memory = run.threads, run.memory
    run.referee = _Referee(run, rival)
    run.threads, run.memory = max(1, threads - 1), max(1, memory // 2)
    try:
        yield
    finally:
        run.referee, run.threads, run.memory = None, threads, memory
