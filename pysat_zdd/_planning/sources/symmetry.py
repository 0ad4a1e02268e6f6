"""Finds the formula's symmetry for a CDCL solver, and plans for the ordered formula too."""

from __future__ import annotations

from ..._base.fields import replace
from ..._base.flat import Flat, ints
from ..._binding.constraints import Constraints
from ..._binding.elimination import Eliminate, Engine
from ..._binding.jobs import Status
from ..._binding.symmetry import OrderModels
from ..._running.ordered import SUFFIX
from ..._running.portfolio import Plan, Supply
from .. import effort
from ..constraints.symmetry import for_a_solver, searched
from ..problem import Problem, in_turns
from . import arguments, greedy


def after_first_plans(problem: Problem, constraints: Constraints) -> Supply:
    if wish := problem.symmetry:
        wish.waiting = search = plans(problem, constraints)
        yield None
        wish.waiting = None
        yield from search


def go_ahead(problem: Problem) -> Supply:
    """Its place among a part's sources says when the search on the whole formula begins."""
    if (wish := problem.symmetry) and (search := wish.waiting):
        wish.waiting = None
        next(search, None)  # it has no plan before its first pause
    yield from ()


def plans(problem: Problem, constraints: Constraints | None) -> Supply:
    if not (wish := problem.symmetry):
        return
    run, task = problem.run, OrderModels(problem.formula, constraints, ints(), wish.variables, 0)
    task.least_share, task.is_for_solver = effort.LEAST_MOVED, True
    task.is_provable = problem.needs_proof
    for ticks in effort.SYMMETRY_TICKS:
        if wish.is_met:
            return
        task.ticks = ticks
        best, found = searched(run, task, is_stated=bool(problem.stated))
        if not found.finished or found.formula or not found.is_cut_short:
            break
        yield from (None, None)
    if not (found.finished and found.formula):
        return
    ordered = for_a_solver(run, best, found, wish.assumptions)
    wish.is_met, problem.known.are_sums_first = True, False
    wish.take(ordered)
    if not (problem.needs_proof or problem.wants_core):
        yield None
        for plan in _on_ordered(problem, ordered.formula):
            yield plan and replace(
                plan,
                name=f"{plan.name}, {SUFFIX}",
                weight=plan.weight * effort.ORDERED_WEIGHT,
                only_refutes=True,
            )


def _on_ordered(problem: Problem, formula: Flat) -> Supply:
    units = Eliminate(formula, Engine.UNITS, threads=1)
    left = problem.run.execute(replace(units), silent=True)
    if left.status == Status.REFUTED:
        yield Plan("bdd", "unit propagation", units)
    elif left.status == Status.DONE and left.residual:
        rest = Problem(problem.run, replace(problem.task, formula=replace(left.residual, ids=None)))
        yield from in_turns([arguments.at_a_glance(rest), greedy.by_degree(rest)])
