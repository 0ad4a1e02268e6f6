"""Orders that eliminate the cheapest vertex of the interaction graph again and again."""

from __future__ import annotations

from ..._binding.elimination import Goal
from ..._binding.graph import Order
from ..._running.portfolio import Supply
from .. import effort
from ..problem import Problem


def is_narrow(problem: Problem) -> bool:
    """Only an argument gives a small core, and only a small formula's order is quickly found."""
    if not problem.takes_any_method or problem.task.goal != Goal.DECIDE or problem.wants_core:
        return False
    if len(problem.formula.literals) not in effort.NARROW_LITERALS:
        return False
    ordered = problem.run.execute(Order(problem.formula, max_width=effort.NARROW))
    if ordered.finished:
        problem.by_degree = ordered
    return ordered.finished


def by_degree(problem: Problem) -> Supply:
    orders = problem.by_degree
    if problem.kept:
        yield problem.plan("minimum-degree tree", orders.tree, orders.elimination)
    weight = effort.FALLBACK_WEIGHT if problem.kept else 1
    yield problem.plan("minimum degree", orders.elimination, weight=weight)


def by_fill(problem: Problem) -> Supply:
    orders = problem.greedy(by_fill=True)
    yield problem.plan("minimum-fill tree", orders.tree, orders.elimination)


def on_other_engines(problem: Problem) -> Supply:
    for engine in problem.other_engines:
        levels = problem.by_degree.elimination
        yield problem.plan("minimum degree", levels, weight=effort.FALLBACK_WEIGHT, engine=engine)
