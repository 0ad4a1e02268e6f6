"""Local search with penalties on clauses, inequalities and costs; see native/improving."""

from __future__ import annotations

from functools import partial

from ..._base.flat import Ints
from ..._binding.improving import Problem, Walk, new_walker
from ..._problem.optimum import Optimum
from ..._schedule.technique import for_each
from ..local_search import walking
from .offering import offer, urgency

NAME = "local-search"


async def local_search(seed: int, board: Optimum) -> None:
    await for_each(lambda: board.plain, partial(_walk, seed, board))


async def _walk(seed: int, board: Optimum, plain: Problem) -> None:
    walker, known = new_walker(board.run.memory), board.model
    start: Ints | None = known or board.hint
    while True:
        piece = walking(Walk(walker, plain, seed, start), urgency(board))
        walked = board.run.require(await piece)
        if walked.has_model and await offer(board, walked.model, NAME):
            known = board.model
        if walked.has_ended:
            return
        start, known = board.model if board.model is not known else None, board.model
