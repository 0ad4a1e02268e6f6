"""Counts by summing the variables out one by one, which needs no BDD of all models."""

from __future__ import annotations

from ..._base.fields import replace
from ..._base.flat import ints
from ..._binding.elimination import Eliminate, Engine, Goal
from ..._binding.graph import Ordered
from ..._running.portfolio import Plan, Supply
from .. import effort
from ..problem import Problem


def plans(problem: Problem) -> Supply:
    if problem.task.goal not in (Goal.COUNT, Goal.COMPILE):
        return
    if problem.defined:
        kept = {*problem.kept, *problem.defined}
        task = replace(problem.task, frozen=ints(kept))
        problem = Problem(problem.run, task, problem.orders, kept=kept)
    yield _summing(problem, "degree", problem.by_degree)
    if problem.by_degree.width <= effort.WIDEST_FILLED:
        yield None
        by_fill = problem.greedy(by_fill=True)
        weight = effort.NARROW_WEIGHT if by_fill.width <= effort.NARROW else 1
        yield _summing(problem, "fill", by_fill, weight)


def _summing(problem: Problem, cost: str, order: Ordered, weight: int = 1) -> Plan[Eliminate]:
    name, engine = f"numbers, by minimum {cost}", Engine.NUMBER_BUCKETS
    plan = problem.plan(name, order.elimination, weight=weight, engine=engine)
    # The width leaves out very long clauses, and so the constraints that those stand for.
    is_sure = order.width <= effort.NARROW and not problem.task.constraints
    return replace(plan, largest_step=2**order.width) if is_sure else plan
