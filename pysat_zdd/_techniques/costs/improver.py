"""A CDCL solver that improves the best model. It is at home among structured hard clauses."""

from __future__ import annotations

from ..._problem.optimum import Optimum
from ..._schedule.process import Worker
from .improver_worker import in_worker
from .offering import offer

NAME = "improving-cdcl"


async def improver(seed: int, board: Optimum) -> None:
    given, costs, known = board.question.given, board.problem.costs, board.model
    arguments = given.formula, given.variables, costs.literals, costs.weights
    with Worker("the solver that improves", in_worker, *arguments, seed, known or board.hint) as it:
        reply = None
        while (report := await it.next(reply)) is not False:
            if report is not None and await offer(board, report, NAME):
                known = board.model
            reply, known = board.model if board.model is not known else None, board.model
    await board.raise_bound(costs.total + 1, NAME)
