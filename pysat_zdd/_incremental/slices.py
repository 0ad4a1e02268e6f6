"""The partner's work on one call, in slices that keep to the caller's limits."""

from __future__ import annotations

import math
import time
from functools import partial

from .._base.fields import dataclass, field
from .._pysat.cdcl import MAX_LIMIT, Cdcl
from .._schedule.pieces import Inline
from .._schedule.technique import Failure
from .._techniques.cdcl.aside import Aside
from . import effort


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


def first_conflicts(partner: Cdcl, literals: int) -> int:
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


class Slices:
    """The partner's work on one call."""

    def __init__(self, partner: Cdcl, assumed: list[int], limits: Limits, literals: int) -> None:
        self._partner, self.assumed, self.limits = partner, assumed, limits
        self._counts = partner.counts()
        self._pace = Pace(first_conflicts(partner, literals))
        self.runs_aside = partner.can_run_aside
        self._inline_propagations = effort.INLINE_PROPAGATIONS
        self._aside: Aside | None = None
        self.conflicts = self._propagations = 0
        self.status: bool | None = None
        self.has_followed_guess = False  # to a model

    @property
    def is_over(self) -> bool:
        has_no_budget = min(self.limits.left.values(), default=1) <= 0
        return self.status is not None or self.limits.is_stopped or has_no_budget

    @property
    def takes_advice(self) -> bool:
        return self._partner.takes_advice

    def search_briefly(self) -> None:
        """One slice, on this thread."""
        self.status = self._inline(self.assumed, self._next_conflicts())

    async def search(self) -> None:
        while not self.is_over:
            await (self._search_aside() if self.runs_aside else Inline(self.search_briefly))

    async def _search_aside(self) -> None:
        left = self.limits.left
        budgets = left.get("conflicts", -1), min(left.get("propagations", 2**62), 2**62)
        self._aside = Aside(self._partner, self.assumed, *budgets)
        try:
            await self._aside
        except (MemoryError, Failure):  # it has no thread, or has raised what the caller must see
            self.runs_aside = False
        finally:
            self.stop()

    def stop(self) -> None:
        """Before anything else uses the partner. It may just have answered."""
        if aside := self._aside:
            aside.close()
            self._aside, self.status = None, aside.status
            self._count(0, aside.status)

    async def follow(self, guess: list[int]) -> None:
        """Assumes the guess too, less whatever of it turns up in a core."""
        stalls = 0
        for _ in range(effort.GUESS_REPAIRS):
            if self.is_over or stalls == effort.GUESS_STALLS or not self.takes_advice:
                return
            repaired = await Inline(partial(self._try_guess, guess))
            stalls, guess = stalls + (repaired is guess), repaired

    def _try_guess(self, guess: list[int]) -> list[int]:
        conflicts = min(self._next_conflicts(), effort.GUESS_CONFLICTS)
        if (status := self._inline(self.assumed + guess, conflicts)) is None:
            return guess
        core = set(self._partner.answer(False) or ())
        if core.isdisjoint(guess):
            self.status = self.has_followed_guess = status
        else:
            self._partner.withdraw_answer()
        return [literal for literal in guess if literal not in core]

    def _inline(self, assumed: list[int], conflicts: int) -> bool | None:
        partner, left, started = self._partner, self.limits.left, time.monotonic()
        if "decisions" in left:
            partner.plain("dec_budget", min(left["decisions"], MAX_LIMIT))
        allowed = min(left.get("propagations", 2**62), self._inline_propagations)
        status = partner.search(assumed, conflicts, allowed, self.limits.shares_lock)
        self._count(conflicts, status)
        self._pace.note(conflicts, time.monotonic() - started)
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
        if used.get("propagations", 0) >= self._inline_propagations and not self.runs_aside:
            self._inline_propagations *= 1 + (used["conflicts"] < effort.GUESS_CONFLICTS)

    def _next_conflicts(self) -> int:
        left, partner = self.limits.left, self._partner
        conflicts = min(
            max(effort.FIRST_CONFLICTS, effort.SLICE_GROWTH * self.conflicts),
            MAX_LIMIT if partner.is_minisat else self._pace.most,
            left.get("conflicts", MAX_LIMIT),
        )
        if "propagations" in left and not partner.is_minisat:
            # The rate so far tells how many conflicts fit in half of what is left.
            per_conflict = self._propagations / max(1, self.conflicts)
            fitting = left["propagations"] / (2 * per_conflict + 1)
            conflicts = min(conflicts, fitting, 1 + self.conflicts)
        return max(1, int(conflicts))
