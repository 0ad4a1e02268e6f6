"""Tools that find the cheapest model. `answer` is a proved optimum, and `cost` the best found."""

from importlib import import_module
from typing import Any

from pysat.formula import WCNF

import pysat_zdd

from .clock import UNSOLVED, Clock, Figures, formula

_MEMORY = 4 << 30


def figures(cost: Any, is_optimal: bool) -> Figures:
    return {"answer": cost, "cost": cost} if is_optimal else UNSOLVED | {"cost": cost}


def minimize(clock: Clock, source: str) -> Figures:
    given = formula(source)
    with clock.lenient():
        best = pysat_zdd.minimize(given, time_limit=clock.limit, memory_limit=_MEMORY)
    return figures(best.cost, best.is_optimal) | {"lower_bound": best.lower_bound}


def as_wcnf(given: Any) -> tuple[WCNF, int]:
    """With the constant that its costs lack. All the clauses of a plain CNF are soft."""
    if hasattr(given, "soft"):
        return given, 0
    from .linear import costs_of

    constant, costs = costs_of(given)
    if not costs:
        return given.weighted(), 0
    wcnf = WCNF()
    wcnf.extend(pysat_zdd.encode(given).clauses)
    wcnf.extend([[-x] for x in costs], weights=list(costs.values()))
    return wcnf, constant


def rc2(clock: Clock, source: str, is_ours: bool) -> Figures:
    """The same program with either import."""
    wcnf, constant = as_wcnf(formula(source))
    home = pysat_zdd if is_ours else import_module("pysat.examples.rc2")
    kind = home.RC2Stratified if max(wcnf.wght) > min(wcnf.wght) else home.RC2
    limit = {"time_limit": clock.limit} if is_ours else {}
    with (
        clock.lenient() if is_ours else clock,
        kind(wcnf, adapt=True, exhaust=True, minz=True) as maxsat,
    ):
        is_optimal = maxsat.compute(**limit) is not None
        return figures(maxsat.cost + constant if maxsat.model else None, is_optimal)


def tighten(clock: Clock, source: str, name: str | None = None) -> Figures:
    """A loop over a `Solver`, for soft clauses that each bound the cost one step lower."""
    wcnf, cost = formula(source), None
    kind = import_module("pysat.solvers").Solver if name else pysat_zdd.Solver
    with clock, kind(name, wcnf.hard) as solver:
        while cost != 0 and solver.solve():
            true = set(solver.get_model() or ())
            false = [clause for clause in wcnf.soft if true.isdisjoint(clause)]
            cost = len(false)
            solver.append_formula(false[-1:])
    return figures(cost, True)
