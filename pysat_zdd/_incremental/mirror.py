"""What an `RC2`'s solver has been told, so that `minimize` or a new solver can be told it too."""

from __future__ import annotations

import copy
import weakref
from collections.abc import Iterable, Sequence
from typing import Any

from .._base import checks
from .._base.errors import Error
from .._base.flat import Flat, ints
from .._binding.constraint import Constraint
from .._formats.constraints import from_atmost
from .._problem.stated import encoded
from .._pysat.cdcl import Cdcl, has_propagator
from .._schedule.run import Run


class Mirror:
    """It stands before the RC2's solver, so it also has what a program adds to that directly."""

    def __init__(self, backend: Any, pool: Any, clauses: Flat) -> None:
        self.clauses, self.atmosts = clauses, list[Any]()  # the user's
        self.is_on = True  # it is off while the RC2's own search adds clauses
        # These only give a meaning to helper variables, in encodings and in the search's counters.
        self._helping_clauses, self._helping_atmosts = list[Sequence[int]](), list[Any]()
        self._backend, self._pool = weakref.ref(backend), pool  # as the backend refers to this
        for name in ("add_clause", "add_atmost", "append_formula"):
            setattr(backend, name, getattr(self, name))

    def _tell(self, method: str, *arguments: Any) -> Any:
        backend = self._backend()
        return getattr(type(backend), method)(backend, *arguments)

    def renew_solver(self) -> None:
        """Loads it anew, without the units of the search, which may rule out models."""
        if has_propagator(self._backend()):
            raise Error("a propagator or native at-most came after hardening: pass nohard=True")
        solver = Cdcl.emptied(self._backend())
        solver.load(self.clauses)
        solver.load(self._helping_clauses)
        for entry in self._helping_atmosts:
            self._tell("add_atmost", *entry)

    def _note(self, clause: Sequence[int]) -> None:
        literals, more = self.clauses.literals, checks.literals(clause, "the clause")
        literals += more  # not a call, so Ctrl-C can't part it from the next line
        self.clauses.sizes.append(len(more))

    def add_clause(self, clause: Any, no_return: bool = True) -> Any:
        if self.is_on and len(clause := list(clause)) > 1 and isinstance(clause[0], Iterable):
            return self.add_atmost(*clause)
        if self.is_on:
            self._note(clause)
        elif len(clause) > 1:
            self._helping_clauses.append(clause)
        return self._tell("add_clause", clause, no_return)

    def append_formula(self, formula: Any, no_return: bool = True) -> None:
        for clause in formula:
            self.add_clause(clause)

    def add_atmost(self, lits: Any, k: Any, weights: Any = (), no_return: bool = True) -> Any:
        """The user's are encoded, as most solvers take none, and the others only some."""
        if not self.is_on:
            self._helping_atmosts.append((lits, k, weights))
            return self._tell("add_atmost", lits, k, weights, no_return)
        entry = [list(lits), k, copy.copy(weights) or None]
        constraint, highest = from_atmost(entry, "the constraint")
        self.atmosts.append(entry)
        self._encode(constraint, max(highest, self._pool.top))
        return None

    def _encode(self, constraint: Constraint, variables: int) -> None:
        encoding = encoded(Run(1), Flat(), variables, [constraint], ints())
        self._pool.top = encoding.variables
        for clause in encoding.formula:
            self._helping_clauses.append(clause)
            self._tell("add_clause", clause.tolist())
