"""Minimum and sum on diagrams: for the whole problem if it is narrow, and else for neighbourhoods.

A neighbourhood keeps most values of the best model. Diagrams find the cheapest of all its models at
once, in time that grows with its width and hardly with its size.
"""

from __future__ import annotations

import random
from functools import partial

from ..._base.flat import Flat, ints, joined
from ..._binding.elimination import Eliminate, Engine
from ..._binding.graph import Order
from ..._binding.improving import Neighbourhood, Problem
from ..._binding.jobs import Status
from ..._problem.optimum import Optimum
from ..._problem.priced import Costs
from ..._schedule.pieces import Native
from ..._schedule.technique import for_each, together, until
from ..effort import NARROW, WIDEST_PLANNED
from ..minimum_and_sum import MOST_ALLOWED
from . import effort
from .offering import offer
from .values import changed


async def _task_for(problem: Problem, widest: int) -> Eliminate | None:
    outline = joined([problem.formula, problem.constraints.literals], with_ids=False)
    if not (await Native(Order(outline, max_width=max(widest, WIDEST_PLANNED)))).finished:
        return None
    if not (order := await Native(Order(outline, by_fill=True, max_width=widest))).finished:
        return None
    # The job knows only the variables that its clauses have.
    others = Flat.of((it, -it) for it in problem.variables() - problem.formula.variables())
    task = Eliminate(joined([problem.formula, others], with_ids=False), Engine.NUMBER_BUCKETS)
    task.levels, task.constraints, task.full_trail = order.elimination, problem.constraints, True
    return task


def _allow(task: Eliminate, costs: Costs, below: int) -> int:
    """Sets the costs that the task may incur. It returns the divisor that they have had."""
    divisor = below // MOST_ALLOWED + 1
    task.costly, weights = costs.coarse(below, divisor)
    task.costs, task.allowed = ints(weights.tolist()), (below - 1) // divisor
    return divisor


async def whole(board: Optimum) -> None:
    await for_each(lambda: board.plain, partial(_whole, board))


async def _whole(board: Optimum, plain: Problem) -> None:
    if not (task := await _task_for(plain, NARROW)):
        return
    while True:
        # Diagrams drop what costs too much, so a much better model is worth a new start.
        outdated = board.cost - board.cost // effort.OUTDATING_PARTS
        await together([_to_the_end(board, task)], until=lambda: board.cost < outdated)  # noqa: B023
        if board.cost >= outdated:
            return


async def _to_the_end(board: Optimum, task: Eliminate) -> None:
    # It first tries to refute a cheaper model, which takes no memory for a way back to one.
    task.full_trail = board.model is None
    divisor = _allow(task, board.problem.costs, board.cost)
    found = board.run.require(await Native(task))
    if found.status != Status.REFUTED and not task.full_trail:
        task.full_trail = True
        divisor = _allow(task, board.problem.costs, board.cost)
        found = board.run.require(await Native(task))
    least = task.allowed + 1
    if found.status != Status.REFUTED:
        await offer(board, found.residual.literals, "minimum-sum")
        least = Costs(task.costly or ints(), task.costs or ()).of(set(found.residual.literals))
    await board.raise_bound(least * divisor, "minimum-sum")


async def around_the_best(seed: int, board: Optimum) -> None:
    await until(lambda: board.model is not None)
    await for_each(lambda: board.plain, partial(_around_the_best, random.Random(seed), board))


async def _around_the_best(dice: random.Random, board: Optimum, plain: Problem) -> None:
    size, used = float(effort.FIRST_NEIGHBOURHOOD), plain.variables()
    while True:
        assert board.model is not None
        model = ints(x for x in board.model if abs(x) in used)
        near = board.run.require(
            await Native(Neighbourhood(plain, model, dice.getrandbits(63), int(size)))
        )
        costs, found = Costs(near.problem.costly, near.problem.costs), None
        if not (paid := costs.of(set(model))):
            found = True
        elif task := await _task_for(near.problem, effort.WIDEST_NEIGHBOURHOOD):
            _allow(task, costs, paid)
            task.total_budget = effort.NEIGHBOURHOOD_WORK
            outcome = await Native(task)
            if (found := outcome.finished) and outcome.status != Status.REFUTED:
                await offer(board, changed(model, outcome.residual.literals), "neighbourhoods")
        if found and near.is_whole:
            return
        size = max(1, size * effort.NEIGHBOURHOOD_GROWTH ** (1 if found else -1))
