"""A MiniSat with a `Solver`'s clauses. Where CaDiCaL has taken over as the unnamed partner, it says
what PySAT's default solver would."""

from __future__ import annotations

from .._base.flat import Flat
from .._pysat.cdcl import Cdcl
from .._pysat.names import MINISAT


class Twin:
    def __init__(self, clauses: Flat) -> None:
        self.solver, self._clauses = Cdcl.named(MINISAT), clauses
        self._count = self._literals = 0
        self.is_consistent = True

    def catch_up(self) -> None:
        self.solver.withdraw_answer()
        new = Flat(self._clauses.literals[self._literals :], self._clauses.sizes[self._count :])
        self.is_consistent &= self.solver.load(new)
        self._count, self._literals = self._count + len(new), self._literals + len(new.literals)
