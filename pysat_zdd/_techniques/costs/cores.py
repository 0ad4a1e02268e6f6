"""Core-guided search, by PySAT's RC2. It raises the lower bound until a model meets it."""

from __future__ import annotations

from functools import partial

from ..._base.flat import Flat, Ints, ints, joined
from ..._problem.optimum import Optimum
from ..._schedule.process import Worker
from ..._schedule.technique import for_each
from . import effort
from .cores_worker import in_worker
from .offering import offer

NAME = "cores"


def quick_cores(board: Optimum) -> None:
    """A first try in this process, which spares an easy problem all the rest."""
    given, costs = board.question.given, board.problem.costs
    if max(len(given.formula.literals), given.variables) > effort.QUICK_LITERALS:
        return
    from ..._pysat.rc2 import briefly

    arguments = given.formula, given.variables, costs.literals, costs.weights
    bound, model = briefly(*arguments, effort.QUICK_SECONDS)
    if model is not None:
        board.take_model(ints(model), NAME)
    board.take_bound(costs.total + 1 if bound is None else bound, NAME)


async def cores(board: Optimum) -> None:
    """It starts again if units turn up, as it might never have found their cores."""
    await for_each(lambda: board.units, partial(_search, board))


async def _search(board: Optimum, units: Ints) -> None:
    given, costs = board.question.given, board.problem.costs
    formula = joined([given.formula, Flat(units, ints([1]) * len(units))], with_ids=False)
    arguments = formula, given.variables, costs.literals, costs.weights
    with Worker("RC2", in_worker, *arguments) as worker:
        is_last = False
        while not is_last:
            is_last, bound, model = await worker.next()
            if model is not None:
                await offer(board, ints(model), NAME)
            await board.raise_bound(costs.total + 1 if bound is None else bound, NAME)
