"""The rules of the race between the diagrams and the CDCL solvers."""

from __future__ import annotations

import contextlib
import time
import warnings
from collections.abc import Iterator

from .._base import machine
from .._base.errors import Error, LimitExceeded
from . import effort, imports
from .cdcl import Answer, Cdcl
from .run import Run


class RivalWon(Exception):
    def __init__(self, rival: Cdcl, answer: Answer) -> None:
        self.rival, self.answer = rival, answer


class RivalNeedsMemory(Exception):
    pass


class Referee:
    """The first solver has a core throughout. The diagrams give theirs up to reserves, one by one.

    A reserve is a further solver. The diagrams keep their last core, which a reserve has only while
    they rest. The sprinter is a light one for the first seconds. A solver on an ordered formula is
    the favourite: it comes before all other reserves.
    """

    def __init__(
        self,
        run: Run,
        first: Cdcl,
        reserves: Iterator[Cdcl],
        literals: int,
        sprinter: Cdcl | None = None,
    ) -> None:
        self._run, self._first = run, first
        self._sprinter, self._is_sprint_due = sprinter, run.threads > 1
        self._reserves = reserves if run.threads > 1 else iter(())
        self._others: list[Cdcl] = []  # with a core each
        self._sharing: Cdcl | None = None
        self._favourite: Cdcl | None = None
        self._has_one_thread = run.threads == 1
        self._is_firsts_turn, self._first_waits = True, False
        self._share = self._own_share = effort.SHARE_BY_THREADS.get(run.threads, 1)
        has_spare_core = min(run.threads, machine.usable_cores()) > machine.threads_per_core()
        self._head_start = literals * (
            effort.HEAD_START_WITH_SPARE_CORE if has_spare_core else effort.HEAD_START_PER_LITERAL
        )
        self._patience = effort.PATIENCE + effort.PATIENCE_PER_LITERAL * literals
        self._started = self._last_look = time.monotonic()
        self._credit = effort.FREE_SECONDS
        self._has_warned = False

    @contextlib.contextmanager
    def racing(self) -> Iterator[None]:
        """In the block the run has half the memory and a thread less, and may raise RivalWon."""
        run = self._run
        threads, memory = run.threads, run.memory
        run.referee, run.threads, run.memory = self, max(1, threads - 1), max(1, memory // 2)
        try:
            yield
        except (LimitExceeded, MemoryError):
            self._wait_for_favourite()
            raise
        finally:
            self._let_first_wait(False)
            run.referee, run.threads, run.memory = None, threads, memory
            for reserve in filter(None, [*self._others, self._sharing]):
                reserve.stop()

    def favour(self, rival: Cdcl) -> None:
        if self._sharing:
            self._sharing.stop()
        self._favourite, self._sharing = rival, None
        self._bring_in(rival)

    def _wait_for_favourite(self) -> None:
        """After the diagrams have given up."""
        while self._favourite and self._favourite.child.is_running and self._run.time_left() > 0:
            if self._first.failure:
                return
            self._credit = 0
            self._rest()

    def give_head_start(self) -> None:
        """The first analysis can't be interrupted, and an easy formula should not wait for it."""
        until = min(self._started + self._head_start, time.monotonic() + self._run.time_left())
        self._look(0)
        while (left := until - time.monotonic()) > 0 and not self._first.failure:
            self._look(min(effort.TICK, left))
        self._last_look = time.monotonic()

    def __call__(self) -> None:
        now = time.monotonic()
        if now - self._last_look < effort.SHORTEST_TICK:
            return
        self._credit -= (1 - self._share_now()) * (now - self._last_look)
        self._look(0)
        # A reserve's process may import, and would never see the end of an import under way.
        is_busy = self._run.is_promising or imports.under_way()
        if now - self._started > effort.SPRINT_AFTER and not is_busy:
            self._bring_in_sprinter()
        if now - self._started > self._patience and not is_busy:
            self._patience *= 2
            self._bring_in_reserve()
        if self._credit < 0:
            self._rest()
        self._last_look = time.monotonic()

    def _share_now(self) -> float:
        if self._sharing and self._sharing is self._sprinter and not self._run.is_promising:
            shares = effort.SHARES_BESIDE_SPRINTER
            return shares[min(self._run.failed_rounds, len(shares) - 1)]
        if not (self._favourite and self._sharing is self._favourite):
            return 1 if self._run.is_promising else self._share
        if time.monotonic() - self._started < effort.FAVOURITE_AFTER:
            return self._share
        return effort.SHARE_BESIDE_FAVOURITE * (1 + self._run.is_promising)

    def _bring_in_sprinter(self) -> None:
        was_due, self._is_sprint_due = self._is_sprint_due, False
        if self._sprinter and was_due and not self._sharing:
            self._bring_in(self._sprinter)

    def _bring_in_reserve(self) -> None:
        has_sprinted = time.monotonic() - self._started > effort.SPRINT_SECONDS
        if self._sharing and not (self._sharing is self._sprinter and has_sprinted):
            return
        if reserve := next(self._reserves, None):
            if self._sharing:
                self._sharing.stop()
            self._bring_in(reserve)

    def _bring_in(self, reserve: Cdcl) -> None:
        self._run.referee = None  # starting looks at the limits, which would bring us back here
        with contextlib.suppress(Error):  # the race goes on without it
            reserve.start()
        self._run.referee = self
        if self._run.threads > 1:
            self._run.threads -= 1
            self._others.append(reserve)
        else:
            self._sharing, self._share = reserve, effort.SHARE_BESIDE_RESERVE
            self._rest()

    def _look(self, seconds: float, *more: Cdcl | None) -> None:
        rivals = list(filter(None, [self._first, *self._others, *more]))[self._first_waits :]
        for rival in rivals:
            if answer := rival.poll(seconds if rival is rivals[0] else 0):
                raise RivalWon(rival, answer)
        failure = self._first.failure
        if failure and not isinstance(failure, LimitExceeded) and not self._has_warned:
            self._has_warned = True
            warnings.warn(f"{failure}; the diagrams go on alone", RuntimeWarning, stacklevel=1)
        room = self._run.memory - self._first.child.memory()
        for reserve in filter(None, [*self._others, self._sharing]):
            if (needed := reserve.child.memory()) > room:
                reserve.stop()
            else:
                room -= needed
        if room < 0:
            raise RivalNeedsMemory
        self._retire_ended()

    def _retire_ended(self) -> None:
        """A reserve that has crashed or found no room gives its core back."""
        running = [reserve for reserve in self._others if reserve.child.is_running]
        self._run.threads += len(self._others) - len(running)
        self._others = running
        if self._sharing and not self._sharing.child.is_running:
            self._sharing, self._share = None, self._own_share

    def _rest(self) -> None:
        self._hand_over(True)
        sharing = self._sharing
        if sharing and self._has_one_thread:  # the two solvers take turns
            self._is_firsts_turn = not self._is_firsts_turn
            self._let_first_wait(not self._is_firsts_turn)
            sharing.child.pause(self._is_firsts_turn)
            sharing = None if self._is_firsts_turn else sharing
        enough = effort.TURN if self._sharing else effort.TICK
        while self._credit < enough and self._run.time_left() > 0 and not self._first.failure:
            before = time.monotonic()
            self._look(effort.TICK, sharing)
            self._credit += self._share_now() * (time.monotonic() - before)
            if sharing and not sharing.child.is_running:
                break
        self._let_first_wait(False)
        self._hand_over(False)

    def _let_first_wait(self, waits: bool) -> None:
        if waits != self._first_waits:
            self._first.child.pause(waits)
        self._first_waits = waits

    def _hand_over(self, diagrams_rest: bool) -> None:
        for job in self._run.jobs:
            job.pause(diagrams_rest)
        if self._sharing:
            self._sharing.child.pause(not diagrams_rest)
