"""Counts by summing the variables out one by one, which needs no BDD of all models."""

from __future__ import annotations

from ..._base.fields import replace
from ..._base.flat import ints
from ..._binding.elimination import Engine
from ..._problem.part import Part
from .. import effort
from ..contest import Contest, by_contests
from ..orders.greedy import by_degree, order_task, ordered

_NAME = "numbers, by minimum"


async def _enter_sums(contest: Contest) -> None:
    part = contest.part
    if part.defined:
        kept = {*part.kept, *part.defined}
        part = Part(replace(part.task, frozen=ints(kept)), part.orders, (), kept, (), part.outline)
        orders = await ordered(contest, order_task(part))
    else:
        orders = await by_degree(contest)
    # Each sum rebuilds what is left of the diagram of a bound on most of the variables.
    weight = 1 if part.outline is None else effort.SUMMING_BOUND_WEIGHT
    engine = Engine.NUMBER_BUCKETS
    await contest.enter(
        part.plan(f"{_NAME} degree", orders.elimination, None, None, weight, engine)
    )
    if orders.width > effort.WIDEST_FILLED:
        return
    await contest.next_round()
    by_fill = await ordered(contest, order_task(part, by_fill=True, is_thorough=True))
    plan = part.plan(f"{_NAME} fill", by_fill.elimination, None, None, weight, engine)
    # The width leaves out very long clauses, and so the constraints that those stand for.
    if by_fill.width <= effort.NARROW and not part.task.constraints:
        plan = replace(plan, weight=effort.NARROW_WEIGHT, most_work=by_fill.entries)
    await contest.enter(plan)


summing = by_contests(_enter_sums)
