"""What the user has told an `RC2`, apart from the clauses that its own search adds."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from typing import Any

from .._base import checks
from .._base.flat import Flat, ints
from .._binding.constraint import Constraint
from .._formats.constraints import from_atmost
from .._problem.stated import encoded
from .._schedule.run import Run


class Mirror:
    """It stands before the RC2's solver, so it also has what a program adds to that directly."""

    def __init__(self, oracle: Any, pool: Any, clauses: Flat) -> None:
        self.clauses, self.atmosts, self.is_on = clauses, list[Any](), True
        self._solver, self._pool = oracle.solver, pool
        for name in ("add_clause", "add_atmost", "append_formula"):
            setattr(oracle, name, getattr(self, name))

    def _note(self, clause: Sequence[int]) -> None:
        literals, more = self.clauses.literals, checks.literals(clause, "the clause")
        literals += more  # not a call, so Ctrl-C can't part it from the next line
        self.clauses.sizes.append(len(more))

    def add_clause(self, clause: Any, no_return: bool = True) -> Any:
        if self.is_on and len(clause := list(clause)) > 1 and isinstance(clause[0], Iterable):
            return self.add_atmost(*clause)
        if self.is_on:
            self._note(clause)
        return self._solver.add_clause(clause, no_return)

    def append_formula(self, formula: Any, no_return: bool = True) -> None:
        for clause in formula:
            self.add_clause(clause)

    def add_atmost(self, lits: Any, k: Any, weights: Any = (), no_return: bool = True) -> Any:
        """The user's are encoded, as most solvers take none, and the others only some."""
        if not self.is_on:
            return self._solver.add_atmost(lits, k, weights, no_return)
        entry = [list(lits), k, copy.copy(weights) or None]
        constraint, highest = from_atmost(entry, "the constraint")
        self.atmosts.append(entry)
        self._encode(constraint, max(highest, self._pool.top))
        return None

    def _encode(self, constraint: Constraint, variables: int) -> None:
        encoding = encoded(Run(1), Flat(), variables, [constraint], ints())
        self._pool.top = encoding.variables
        for clause in encoding.formula:
            self._solver.add_clause(clause.tolist())
