"""Minimum and sum on diagrams: for the whole problem if it is narrow, and else for neighbourhoods.

Diagrams find the cheapest of all models at once, in time that grows with the problem's width and
hardly with its size.
"""

from __future__ import annotations

from functools import partial

from ..._base.flat import Flat, Ints, ints, joined
from ..._binding.elimination import Eliminate, Engine
from ..._binding.graph import Order
from ..._binding.improving import Problem
from ..._binding.jobs import Status
from ..._problem.optimum import Optimum
from ..._problem.priced import Costs
from ..._schedule.pieces import Native
from ..._schedule.technique import for_each, together
from ..effort import NARROW, WIDEST_PLANNED
from ..minimum_and_sum import MOST_ALLOWED
from . import effort
from .neighbourhoods import around_the_best
from .offering import offer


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


async def _in_neighbourhood(problem: Problem, below: int) -> tuple[Ints | None, bool]:
    if not (task := await _task_for(problem, effort.WIDEST_NEIGHBOURHOOD)):
        return None, False
    _allow(task, Costs(problem.costly, problem.costs), below)
    task.total_budget = effort.NEIGHBOURHOOD_WORK
    outcome = await Native(task)
    has_model = outcome.finished and outcome.status != Status.REFUTED
    return outcome.residual.literals if has_model else None, outcome.finished


async def neighbourhoods(seed: int, board: Optimum) -> None:
    search = partial(around_the_best, "neighbourhoods", _in_neighbourhood, seed, board)
    await for_each(lambda: board.plain, search)
