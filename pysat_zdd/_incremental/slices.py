"""CDCL's work on one call, in slices that keep to the caller's limits."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import partial
from threading import Event

from .._base.fields import dataclass, field
from .._running.effort import TICK
from . import effort
from .aside import NoThread, search_aside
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

    def __init__(self, make: Callable[[], Understudy], literals: int, has_own_thread: bool) -> None:
        self._make, self._literals, self.has_own_thread = make, literals, has_own_thread
        patience = effort.RESERVE_AFTER + effort.RESERVE_AFTER_PER_LITERAL * literals
        self._due = time.monotonic() + patience
        self._pace: Pace | None = None
        self.status: bool | None = None

    @property
    def is_due(self) -> bool:
        return self.status is None and time.monotonic() > self._due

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
    def __init__(
        self,
        partner: Partner,
        assumed: list[int],
        limits: Limits,
        literals: int = 0,
        reserve: Reserve | None = None,
    ) -> None:
        self._partner, self.assumed, self.limits, self._reserve = partner, assumed, limits, reserve
        self._counts = partner.counts()
        self._pace = Pace(first_conflicts(partner, literals))
        self._may_leave_thread = partner.can_run_aside
        self._inline_propagations = effort.INLINE_PROPAGATIONS
        self.conflicts = self._propagations = 0
        self.last_seconds = 0.0
        self.winner = partner

    @property
    def is_over(self) -> bool:
        return self.limits.is_stopped or min(self.limits.left.values(), default=1) <= 0

    def run_next(self, is_alone: bool = True) -> bool | None:
        """is_alone: no diagram is at work meanwhile, so the reserve may be."""
        reserve = self._reserve if is_alone and self._partner.takes_advice else None
        beside = reserve if reserve and reserve.has_own_thread else None
        status = self._run(self.assumed, self._next_conflicts(), beside)
        if status is not None or not reserve:
            return status
        until = time.monotonic() + (0 if beside else self.last_seconds)
        while reserve.is_due and time.monotonic() < until and not self.is_over:
            reserve.advance(self.assumed)
        return self._take_answer(reserve)

    def _take_answer(self, reserve: Reserve) -> bool | None:
        if (status := reserve.status) is None:
            return None
        self._reserve, literals = None, reserve.solver.answer(status) or []
        if not status:
            self._partner.take_core(literals)
        elif not self._partner.take_model(self.assumed, literals):
            return None
        self.winner = reserve.solver
        return status

    def follow(self, guess: list[int]) -> bool | None:
        """Assumes the guess too, less whatever of it turns up in a core."""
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

    def _run(
        self, assumed: list[int], conflicts: int, reserve: Reserve | None = None
    ) -> bool | None:
        partner, left, started = self._partner, self.limits.left, time.monotonic()
        if "decisions" in left:
            partner.plain("dec_budget", min(left["decisions"], effort.MAX_LIMIT))
        status = self._search(assumed, conflicts, reserve)
        before, self._counts = self._counts, partner.counts()
        used = {kind: count - before[kind] for kind, count in self._counts.items()}
        used = used or {"conflicts": conflicts}
        self.conflicts += used["conflicts"]
        self._propagations += used.get("propagations", 0)
        for kind in left:
            # A solver that doesn't count must still come to an end.
            is_uncounted = status is None and not (partner.is_minisat or used.get(kind))
            left[kind] -= conflicts if is_uncounted else used.get(kind, 0)
        if used.get("propagations", 0) >= self._inline_propagations and not self._may_leave_thread:
            self._inline_propagations *= 1 + (used["conflicts"] < effort.GUESS_CONFLICTS)
        self.last_seconds = time.monotonic() - started
        self._pace.note(conflicts, self.last_seconds)
        return status

    def _search(self, assumed: list[int], conflicts: int, reserve: Reserve | None) -> bool | None:
        partner, limits = self._partner, self.limits
        allowed = min(limits.left.get("propagations", 2**62), 2**62)
        expected = conflicts * self._propagations / max(1, self.conflicts)
        is_long = expected > self._inline_propagations / 2 or conflicts > 2 * effort.FIRST_CONFLICTS
        if is_long and self._may_leave_thread:
            try:
                search = partial(partner.search, assumed, conflicts, allowed, True)
                return search_aside(partner, search, partial(self._watch, reserve))
            except NoThread:
                self._may_leave_thread = False
        allowed = min(allowed, self._inline_propagations)
        return partner.search(assumed, conflicts, allowed, limits.shares_lock)

    def _watch(self, reserve: Reserve | None, ended: Event) -> bool:
        if reserve and reserve.is_due:
            reserve.advance(self.assumed)
            # CaDiCaL holds the interpreter's lock, which others may be waiting for.
            time.sleep(1e-6)
        else:
            ended.wait(TICK)
        return not self.limits.is_stopped and not (reserve and reserve.status is not None)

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
