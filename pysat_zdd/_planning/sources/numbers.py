"""Counts by summing the variables out one by one, which needs no BDD of all models."""

from __future__ import annotations

from ..._binding.elimination import Engine, Goal
from ..._running.portfolio import Supply
from .. import effort
from ..problem import Problem


def plans(problem: Problem) -> Supply:
    if problem.task.goal not in (Goal.COUNT, Goal.COMPILE):
        return
    by_degree = problem.by_degree
    name, engine = "numbers, by minimum", Engine.NUMBER_BUCKETS
    yield problem.plan(f"{name} degree", by_degree.elimination, engine=engine)
    if by_degree.width <= effort.WIDEST_FILLED:
        yield None
        by_fill = problem.greedy(by_fill=True)
        weight = effort.NARROW_WEIGHT if by_fill.width <= effort.NARROW else 1
        yield problem.plan(f"{name} fill", by_fill.elimination, weight=weight, engine=engine)
