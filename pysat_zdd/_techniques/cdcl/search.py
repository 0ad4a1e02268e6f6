"""One search of a CDCL solver. A worker process imports this, so it imports little."""

from __future__ import annotations

import os
from collections.abc import Iterable

from ..._base import machine
from ..._base.fields import dataclass, replace
from ..._base.flat import Flat, Ints, ints, joined
from ..._binding.graph import Renumber
from ..._binding.jobs import Status, run_inline
from ..._binding.worker import RunKissat
from ..._pysat import names
from ..._schedule.worker import Talk
from .. import effort

# A seed picks one: only long runs between restarts, only short ones, or false as the first value.
_CADICAL_WAYS = ({"stabilizeonly": 1}, {"stabilize": 0}, {"phase": 0})


@dataclass(frozen=True)
class Request:
    solver: str
    formula: Flat
    variables: int  # none is higher
    assumed: int = 0  # so many of its last clauses are assumptions
    seed: int = 0  # unless it is 0, the variables are shuffled
    proof_file: int = 0  # unless it is 0, the descriptor that gets the solver's steps


@dataclass(frozen=True)
class Found:
    model: Ints | None
    core: Ints | None = None  # None if any assumption may be needed
    variables: Ints | None = None  # that the solver's 1, 2, ... stand for, if not themselves


class Loaded:
    """One of PySAT's solvers, with the clauses of a request."""

    def __init__(self, request: Request) -> None:
        from ..._pysat.cdcl import Cdcl

        formula, self._variables = renumbered(request)
        count = request.assumed * names.takes_assumptions(request.solver)
        self.assumed = formula.literals[len(formula.literals) - count :].tolist()
        self.solver = Cdcl.named(request.solver, with_proof=bool(request.proof_file))
        if not machine.has_addresses_for(effort.SOLVER_ADDRESSES):  # it would abort
            raise MemoryError
        if request.seed and request.solver == names.BEST_CADICAL:
            self.solver.backend.configure(_CADICAL_WAYS[request.seed // 3 % len(_CADICAL_WAYS)])
        if request.proof_file:
            self.solver.log_proof_to(request.proof_file)
        self.solver.load(Flat(formula.literals, formula.sizes[: len(formula) - count]))

    def take_units(self, units: Iterable[int]) -> None:
        if self._variables is not None:
            numbers = {variable: i for i, variable in enumerate(self._variables, 1)}
            units = (numbers[abs(x)] * (x // abs(x)) for x in units if abs(x) in numbers)
        self.solver.load([x] for x in units)

    def units_from(self, first: int) -> Ints:
        """Those that propagation shows among some variables. Probing would disturb a CaDiCaL."""
        count, propagate = self.solver.backend.nof_vars(), self.solver.without_handler("propagate")
        if not (propagate and self.solver.is_minisat):
            return ints()
        probed = (1 + (first + i) % count for i in range(min(count, effort.PROBED_VARIABLES)))
        failed = (x for it in probed for x in (it, -it) if not propagate([x], 0, 0)[0])
        return named((-x for x in failed), self._variables)

    def found(self, status: bool) -> Found:
        self.solver.flush_proof()
        has_literals = status or self.assumed
        literals = (
            named(self.solver.answer(status) or (), self._variables) if has_literals else None
        )
        return Found(literals, None, None) if status else Found(None, literals, self._variables)


def at_sight(formula: Flat) -> Found | None:
    """Some solvers crash on a formula without variables."""
    if not formula:
        return Found(ints())
    return Found(None, ints()) if 0 in formula.sizes else None


def briefly(request: Request, conflicts: int) -> Found | None:
    """In this process. None if the conflicts are used up."""
    if found := at_sight(request.formula):
        return found
    loaded = Loaded(request)
    status = loaded.solver.search(loaded.assumed, conflicts)
    return None if status is None else loaded.found(status)


_never_freed: list[Loaded] = []  # a worker ends next, and its answer would wait for the freeing


def in_worker(_: object, request: Request) -> Found:
    if found := at_sight(request.formula) or (
        request.solver == names.KISSAT and _by_kissat(request)
    ):
        return found
    _never_freed.append(loaded := Loaded(request))
    status = loaded.solver.search(loaded.assumed, -1)
    if status is None:
        raise RuntimeError("it has stopped without an answer")
    return loaded.found(status)


def exchanging_in_worker(talk: Talk, request: Request) -> Found:
    """Between its slices it reports units, and gets others."""
    if found := at_sight(request.formula):
        return found
    _never_freed.append(loaded := Loaded(request))
    conflicts, probed = float(effort.FIRST_EXCHANGE), 0
    while (status := loaded.solver.search([], int(min(conflicts, 2**30)))) is None:
        loaded.take_units(talk(loaded.units_from(probed)))
        conflicts, probed = conflicts * effort.EXCHANGE_GROWTH, probed + effort.PROBED_VARIABLES
    return loaded.found(status)


def seeded_in_worker(talk: Talk, shared: Request, own: tuple[str, int, Ints]) -> Found:
    """On a cluster. It gets a solver's name, a seed and the units that are known by then."""
    solver, seed, units = own
    formula = joined([shared.formula, Flat(units, ints([1]) * len(units))], with_ids=False)
    return in_worker(talk, replace(shared, solver=solver, seed=seed, formula=formula))


def renumbered(request: Request) -> tuple[Flat, Ints | None]:
    """A solver's memory follows the highest variable, and its search the order of the numbers."""
    formula, seed = request.formula, request.seed
    if not seed and request.variables <= 2 * len(formula.literals) + 1000:
        return formula, None
    dense = run_inline(Renumber(formula))
    literals, variables = dense.literals, dense.names
    if seed:
        import random

        numbers = random.Random(seed).sample(range(1, len(variables) + 1), len(variables))
        by_literal = [0, *numbers, *(-it for it in reversed(numbers))]
        literals = ints(map(by_literal.__getitem__, literals))
        variables = ints(variable for _, variable in sorted(zip(numbers, variables, strict=True)))
    return Flat(literals, formula.sizes), variables


def named(literals: Iterable[int], variables: Ints | None) -> Ints:
    if variables is None:
        return ints(literals)
    known = (x for x in literals if abs(x) <= len(variables))
    return ints(variables[x - 1] if x > 0 else -variables[-x - 1] for x in known)


def _by_kissat(request: Request) -> Found | None:
    """Through its C interface, without an object for each literal. PySAT may not export that."""
    from ..._pysat.cdcl import LIBRARY

    formula, variables = renumbered(request)
    if not (found := run_inline(RunKissat(formula, os.fsencode(LIBRARY)))).finished:
        return None
    return Found(named(found.model, variables) if found.status == Status.DONE else None)


def extended(formula: Flat, values: Ints) -> Ints | None:
    """A model with these values, which leave open only the variables of encodings."""
    whole = Flat(formula.literals + values, formula.sizes + ints([1]) * len(values))
    request = Request(names.QUICKEST, whole, max(whole.variables(), default=0))
    found = briefly(request, effort.EXTENDING_CONFLICTS)
    return found.model if found else None
