"""A second solver beside the partner of a `Solver` that names none. It gets clauses on demand."""

from __future__ import annotations

from itertools import islice, repeat

from .._base.flat import Flat
from .._pysat.originals import new_solver
from .partner import Partner


class Understudy:
    def __init__(self, name: str, clauses: Flat) -> None:
        self.solver, self._clauses = Partner(new_solver(name)), clauses
        self._count = self._literals = 0
        self.is_consistent = True

    @property
    def is_behind(self) -> bool:
        return self._count < len(self._clauses)

    def catch_up(self, most: int | None = None) -> None:
        self.solver.withdraw_answer()
        sizes = self._clauses.sizes[self._count : most and self._count + most]
        literals = self._clauses.literals[self._literals : self._literals + sum(sizes)]
        self.is_consistent &= self.solver.load(map(islice, repeat(iter(literals)), sizes))
        self._count, self._literals = self._count + len(sizes), self._literals + len(literals)
