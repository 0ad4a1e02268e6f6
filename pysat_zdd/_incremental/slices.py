"""The partner's work on one call, in slices that keep to the caller's budgets."""

from __future__ import annotations

import time

from .._base.fields import dataclass, field
from . import effort
from .partner import Partner


@dataclass
class Limits:
    """What `solve_limited` keeps to."""

    left: dict[str, int] = field(default_factory=dict)  # by the names in `accum_stats`
    is_interrupted: bool = False
    shares_lock: bool = False  # whether other threads may run during a slice


class Slices:
    def __init__(self, partner: Partner, assumed: list[int], limits: Limits) -> None:
        self._partner, self.assumed, self.limits = partner, assumed, limits
        self._counts = partner.counts()
        self.conflicts = self._propagations = 0
        self.last_seconds = 0.0

    @property
    def is_over(self) -> bool:
        return self.limits.is_interrupted or min(self.limits.left.values(), default=1) <= 0

    def run_next(self) -> bool | None:
        return self._run(self.assumed, self._next_conflicts())

    def follow(self, guess: list[int]) -> bool | None:
        """Assumes the guess too, less whatever of it turns up in a core."""
        stalls = 0
        for _ in range(effort.GUESS_REPAIRS):
            if self.is_over or stalls == effort.GUESS_STALLS or not self._partner.takes_advice:
                break
            conflicts = min(self._next_conflicts(), effort.FIRST_CONFLICTS)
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
        for kind, amount in left.items():
            partner.limit(kind, min(amount, effort.MAX_LIMIT))
        try:
            status = partner.search(assumed, conflicts, self.limits.shares_lock)
        finally:
            if "propagations" in left:
                partner.limit("propagations", -1)
        before, self._counts = self._counts, partner.counts()
        used = {kind: count - before[kind] for kind, count in self._counts.items()}
        used = used or {"conflicts": conflicts}
        self.conflicts += used["conflicts"]
        self._propagations += used.get("propagations", 0)
        for kind in left:
            # At least one, so that a solver that doesn't count still comes to an end.
            left[kind] -= used.get(kind) or (conflicts if status is None else 0)
        self.last_seconds = time.monotonic() - started
        return status

    def _next_conflicts(self) -> int:
        left = self.limits.left
        per_conflict = self._propagations / max(1, self.conflicts)
        conflicts = min(
            max(effort.FIRST_CONFLICTS, effort.SLICE_GROWTH * self.conflicts),
            effort.SLICE_WORK / (per_conflict + effort.WORK_PER_CONFLICT),
            left.get("conflicts", effort.MAX_LIMIT),
        )
        if "propagations" in left:
            # CaDiCaL has no such limit. The rate so far tells how many conflicts fit in half of it.
            fitting = left["propagations"] / (2 * per_conflict + 1)
            conflicts = min(conflicts, fitting, 1 + self.conflicts)
        return max(1, int(conflicts))
