"""Counts by summing the variables out one by one, which needs no BDD of all models."""

from __future__ import annotations

from ..._base.fields import replace
from ..._base.flat import ints
from ..._binding.elimination import Engine, Goal
from ..._running.portfolio import Supply
from .. import effort
from ..problem import Problem


def plans(problem: Problem) -> Supply:
    if problem.task.goal not in (Goal.COUNT, Goal.COMPILE):
        return
    if problem.defined:
        kept = {*problem.kept, *problem.defined}
        task = replace(problem.task, frozen=ints(kept))
        problem = Problem(problem.run, task, problem.orders, kept=kept)
    by_degree = problem.by_degree
    name, engine = "numbers, by minimum", Engine.NUMBER_BUCKETS
    yield problem.plan(f"{name} degree", by_degree.elimination, engine=engine)
    if by_degree.width <= effort.WIDEST_FILLED:
        yield None
        by_fill = problem.greedy(by_fill=True, is_thorough=True)
        plan = problem.plan(f"{name} fill", by_fill.elimination, engine=engine)
        # The width leaves out very long clauses, and so the constraints that those stand for.
        if by_fill.width <= effort.NARROW and not problem.task.constraints:
            plan = replace(plan, weight=effort.NARROW_WEIGHT, most_work=by_fill.entries)
        yield plan
