"""CDCL solvers that improve the best model. They are at home among structured hard clauses."""

from __future__ import annotations

from ..._problem.optimum import Optimum
from ..._schedule.process import Worker
from ..._schedule.technique import until
from . import improver_worker, tightening_worker
from .offering import exchange_models


async def improver(seed: int, board: Optimum) -> None:
    given, costs, start = board.question.given, board.problem.costs, board.model or board.hint
    arguments = given.formula, given.variables, costs.literals, costs.weights, seed, start
    with Worker("the solver that improves", improver_worker.in_worker, *arguments) as worker:
        await exchange_models(board, worker, "improving-cdcl")
    await board.raise_bound(costs.total + 1, "improving-cdcl")


async def tightener(seed: int, board: Optimum) -> None:
    await until(lambda: board.model is not None)
    given, costs = board.question.given, board.problem.costs
    weights = dict(zip(costs.literals, costs.weights, strict=True))
    arguments = given.formula, given.variables, weights, seed, board.model
    with Worker("the solver that tightens", tightening_worker.in_worker, *arguments) as worker:
        await exchange_models(board, worker, "tightening-cdcl")
