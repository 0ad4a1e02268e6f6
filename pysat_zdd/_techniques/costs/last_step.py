"""The last step: is any model cheaper than the best? The techniques of `solve` work on that.

It is posed anew whenever the best model has changed, but no more often than its share allows.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..._base.fields import replace
from ..._problem.cache import Cache
from ..._problem.decision import Decision
from ..._problem.optimum import Optimum
from ..._schedule.technique import Work, for_each, until
from ..._schedule.threads import OnThread
from .offering import offer


async def pose(board: Optimum) -> None:
    cache = Cache(lasting_clauses=len(board.problem.clauses))
    while await _pose_once(board, cache):
        pass


async def _pose_once(board: Optimum, cache: Cache) -> bool:
    cost = board.cost
    given = await OnThread(partial(board.problem.stated, below=cost, for_a_proof=False))
    board.last_step = step = Decision(replace(board.question, given=given, cache=cache))
    await until(lambda: step.answer or board.cost < cost)
    if not (answer := step.answer):
        return True
    if answer.model is not None:
        return await offer(board, answer.model, answer.plan) or board.cost < cost
    await board.raise_bound(cost, answer.plan, answer.write)
    return False


async def on_last_step(technique: Callable[[Decision], Work], board: Optimum) -> None:
    await for_each(lambda: board.last_step, technique)
