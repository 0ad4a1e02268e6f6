"""CDCL's work on one call, in slices that keep to the caller's limits."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import partial

from .._base.fields import dataclass, field
from . import effort
from .aside import Aside
from .partner import Partner
from .understudy import Understudy


@dataclass
class Limits:
    """What a call keeps to."""

    left: dict[str, int] = field(default_factory=dict)  # by the names in `accum_stats`
    is_interrupted: bool = False
    shares_lock: bool = False  # whether other threads may run during any slice
    deadline: float = math.inf

    @property
    def is_stopped(self) -> bool:
        return self.is_interrupted or time.monotonic() >= self.deadline


def first_conflicts(partner: Partner, literals: int) -> int:
    if partner.is_minisat:
        return effort.FIRST_CONFLICTS
    return min(effort.FIRST_CONFLICTS, 1 + effort.FIRST_CONFLICTS_TIMES_LITERALS // (literals + 1))


class Pace:
    """How many conflicts make a short slice of a solver that can't be interrupted."""

    def __init__(self, first: int) -> None:
        self.most, self._shortest = float(first), math.inf

    def note(self, conflicts: int, seconds: float) -> None:
        self._shortest = min(self._shortest, seconds)
        allowed = max(effort.SLICE_SECONDS, effort.SLICE_OVER_SHORTEST * self._shortest)
        self.most = max(1, conflicts * min(2, allowed / (seconds + 1e-6)))


class Reserve:
    """CaDiCaL on a call that is long for MiniSat."""

    def __init__(self, make: Callable[[], Understudy], literals: int, deadline: float) -> None:
        self._latest = deadline - effort.RESERVE_SLICE_PER_LITERAL * literals
        self._make, self._literals = make, literals
        patience = effort.RESERVE_AFTER + effort.RESERVE_AFTER_PER_LITERAL * literals
        self._due = time.monotonic() + patience
        self._pace: Pace | None = None
        self.status: bool | None = None

    @property
    def is_due(self) -> bool:
        return self.status is None and self._due < time.monotonic() < self._latest

    @property
    def solver(self) -> Partner:
        return self._make().solver

    def advance(self, assumed: list[int]) -> None:
        if (understudy := self._make()).is_behind:
            return understudy.catch_up(effort.CLAUSES_PER_LOAD)
        self._pace = self._pace or Pace(first_conflicts(self.solver, self._literals))
        conflicts, started = int(self._pace.most), time.monotonic()
        self.status = self.solver.search(assumed, conflicts)
        self._pace.note(conflicts, time.monotonic() - started)


class Slices:
    """A long search of MiniSat's runs aside. With a spare thread it goes on between slices, as
    each new start would cost it its restart schedule and most of what it has learned."""

    def __init__(
        self,
        partner: Partner,
        assumed: list[int],
        limits: Limits,
        literals: int = 0,
        reserve: Reserve | None = None,
        has_spare_thread: bool = False,
    ) -> None:
        self._partner, self.assumed, self.limits, self._reserve = partner, assumed, limits, reserve
        self._counts, self._has_spare_thread = partner.counts(), has_spare_thread
        self._pace = Pace(first_conflicts(partner, literals))
        self._may_leave_thread = partner.can_run_aside
        self._inline_propagations = effort.INLINE_PROPAGATIONS
        self._aside: Aside | None = None
        self.conflicts = self._propagations = 0
        self.last_seconds = 0.0
        self.winner = partner

    @property
    def is_over(self) -> bool:
        return self.limits.is_stopped or min(self.limits.left.values(), default=1) <= 0

    @property
    def goes_on_by_itself(self) -> bool:
        return self._aside is not None and not self._aside.ended.is_set()

    @property
    def has_ended_aside(self) -> bool:
        return self._aside is not None and self._aside.ended.is_set()

    def run_next(self, is_alone: bool = True) -> bool | None:
        """is_alone: no diagram is at work meanwhile, so the reserve may be."""
        reserve = self._reserve if is_alone and self._partner.takes_advice else None
        if self._has_spare_thread and self._may_leave_thread and self._has_had_first_slice():
            status = self._run_on(reserve)
        else:
            status = self._run(self.assumed, self._next_conflicts())
            until = time.monotonic() + self.last_seconds
            while status is None and reserve and reserve.is_due and not self.is_over:
                if time.monotonic() >= until:
                    break
                reserve.advance(self.assumed)
        return self._take_answer(reserve) if status is None and reserve else status

    def _has_had_first_slice(self) -> bool:
        return bool(self.last_seconds) or not self.limits.left

    def _run_on(self, reserve: Reserve | None) -> bool | None:
        started = time.monotonic()
        aside = self._aside or self._start_aside(
            self.assumed, self.limits.left.get("conflicts", -1)
        )
        if aside and reserve and reserve.is_due and not aside.ended.is_set():
            reserve.advance(self.assumed)
            # CaDiCaL holds the interpreter's lock, which others may be waiting for.
            time.sleep(1e-6)
        elif aside:
            aside.ended.wait(effort.LOOK_SECONDS)
        self.last_seconds = time.monotonic() - started
        return None if self.goes_on_by_itself else self.stop()

    def _start_aside(self, assumed: list[int], conflicts: int) -> Aside | None:
        partner, allowed = self._partner, min(self.limits.left.get("propagations", 2**62), 2**62)
        self._aside = Aside(partner, partial(partner.search, assumed, conflicts, allowed, True))
        if not self._aside.start():
            self._aside, self._may_leave_thread = None, False
        return self._aside

    def stop(self) -> bool | None:
        """Before anything else uses the partner. It may just have answered."""
        if not self._aside:
            return None
        try:
            status = self._aside.finish()
        finally:
            self._aside = self._aside if self._aside.is_searching else None
        self._count(0, status)
        return status

    def _take_answer(self, reserve: Reserve) -> bool | None:
        if (status := reserve.status) is None:
            return None
        if (own := self.stop()) is not None:
            return own
        self._reserve, literals = None, reserve.solver.answer(status) or []
        if not status:
            self._partner.take_core(literals)
        elif not self._partner.take_model(self.assumed, literals):
            return None
        self.winner = reserve.solver
        return status

    def follow(self, guess: list[int]) -> bool | None:
        """Assumes the guess too, less whatever of it turns up in a core."""
        if (status := self.stop()) is not None:
            return status
        stalls = 0
        for _ in range(effort.GUESS_REPAIRS):
            if self.is_over or stalls == effort.GUESS_STALLS or not self._partner.takes_advice:
                break
            conflicts = min(self._next_conflicts(), effort.GUESS_CONFLICTS)
            if status := self._run(self.assumed + guess, conflicts):
                return True
            if status is None:
                stalls += 1
                continue
            core = set(self._partner.answer(False) or ())
            if core.isdisjoint(guess):
                return False
            self._partner.withdraw_answer()
            guess = [literal for literal in guess if literal not in core]
        return None

    def _run(self, assumed: list[int], conflicts: int) -> bool | None:
        partner, left, started = self._partner, self.limits.left, time.monotonic()
        if "decisions" in left:
            partner.plain("dec_budget", min(left["decisions"], effort.MAX_LIMIT))
        expected = conflicts * self._propagations / max(1, self.conflicts)
        is_long = expected > self._inline_propagations / 2 or conflicts > 2 * effort.FIRST_CONFLICTS
        if is_long and self._may_leave_thread and (aside := self._start_aside(assumed, conflicts)):
            while not (aside.ended.wait(effort.LOOK_SECONDS) or self.limits.is_stopped):
                pass
            status = self.stop()
        else:
            allowed = min(left.get("propagations", 2**62), self._inline_propagations)
            status = partner.search(assumed, conflicts, allowed, self.limits.shares_lock)
            self._count(conflicts, status)
        self.last_seconds = time.monotonic() - started
        self._pace.note(conflicts, self.last_seconds)
        return status

    def _count(self, conflicts: int, status: bool | None) -> None:
        partner, left = self._partner, self.limits.left
        before, self._counts = self._counts, partner.counts()
        used = {kind: count - before[kind] for kind, count in self._counts.items()}
        used = used or {"conflicts": conflicts}
        self.conflicts += used["conflicts"]
        self._propagations += used.get("propagations", 0)
        for kind in list(left):
            # A solver that doesn't count must still come to an end.
            is_uncounted = status is None and not (partner.is_minisat or used.get(kind))
            left[kind] -= conflicts if is_uncounted else used.get(kind, 0)
        if used.get("propagations", 0) >= self._inline_propagations and not self._may_leave_thread:
            self._inline_propagations *= 1 + (used["conflicts"] < effort.GUESS_CONFLICTS)

    def _next_conflicts(self) -> int:
        left, partner = self.limits.left, self._partner
        conflicts = min(
            max(effort.FIRST_CONFLICTS, effort.SLICE_GROWTH * self.conflicts),
            effort.MAX_LIMIT if partner.is_minisat else self._pace.most,
            left.get("conflicts", effort.MAX_LIMIT),
        )
        if "propagations" in left and not partner.is_minisat:
            # The rate so far tells how many conflicts fit in half of what is left.
            per_conflict = self._propagations / max(1, self.conflicts)
            fitting = left["propagations"] / (2 * per_conflict + 1)
            conflicts = min(conflicts, fitting, 1 + self.conflicts)
        return max(1, int(conflicts))
