"""Bucket elimination in orders that take the cheapest vertex of the interaction graph first."""

from __future__ import annotations

from ..._base.fields import replace
from ..._base.flat import ints
from ..._binding.elimination import Eliminate
from ..._binding.graph import Order, Ordered
from ..._problem.part import Part, Plan, plain_plan
from ..._schedule.pieces import Native
from .. import effort
from ..contest import Contest, by_contests


def order_task(part: Part, by_fill: bool = False, is_thorough: bool = False) -> Order:
    return Order(part.formula, by_fill, last=ints(part.kept), is_thorough=is_thorough)


async def ordered(contest: Contest, task: Order) -> Ordered:
    return contest.board.run.require(await Native(task, len(task.formula.literals)))


async def by_degree(contest: Contest) -> Ordered:
    part = contest.part
    part.by_degree = part.by_degree or await ordered(contest, order_task(part))
    return part.by_degree


def degree_plans(part: Part, orders: Ordered) -> list[Plan[Eliminate]]:
    if not part.kept:
        return [part.plan("minimum degree", orders.elimination)]
    return [
        part.plan("minimum-degree tree", orders.tree, orders.elimination),
        part.plan("minimum degree", orders.elimination, weight=effort.FALLBACK_WEIGHT),
    ]


async def enter_by_degree(contest: Contest) -> None:
    for plan in degree_plans(contest.part, await by_degree(contest)):
        await contest.enter(plan)


async def _enter_all(contest: Contest) -> None:
    part, board = contest.part, contest.board
    orders = part.orders
    if orders or part.has_one_plan:
        levels = orders.elimination if orders.diagram is None else orders.diagram
        plan = plain_plan(part.task, replace(orders, diagram=levels))
        if part.has_one_plan and (board.least_sent or not board.cluster):
            return await contest.run_to_end(plan, board.run.threads if orders else 1)
        await contest.enter(plan)
    if part.has_one_plan:
        return
    await enter_by_degree(contest)
    by_fill = await ordered(contest, order_task(part, by_fill=True))
    await contest.enter(part.plan("minimum-fill tree", by_fill.tree, by_fill.elimination))
    levels, weight = (await by_degree(contest)).elimination, effort.FALLBACK_WEIGHT
    for engine in part.other_engines:
        await contest.enter(part.plan("minimum degree", levels, weight=weight, engine=engine))


buckets = by_contests(_enter_all, takes_all=True)
