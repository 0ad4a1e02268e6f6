"""Meeting in the middle, for problems with weighted equations; see native/improving/halves.cpp."""

from __future__ import annotations

from functools import partial

from ..._base.flat import Ints
from ..._binding.improving import Halves, Problem
from ..._problem.optimum import Optimum
from ..._problem.priced import Costs
from ..._schedule.pieces import Native
from ..._schedule.technique import for_each, together
from . import effort
from .neighbourhoods import around_the_best
from .offering import offer

NAME = "halves"


async def halves(board: Optimum) -> None:
    await for_each(lambda: board.plain, partial(_search, board))


async def _search(board: Optimum, plain: Problem) -> None:
    if max(plain.constraints.weights, default=1) == 1:
        return
    if board.run.require(await Native(Halves(plain, 1, 0))).has_weighted_equation:
        near = around_the_best(NAME, _in_neighbourhood, 0, board, plain)
        is_small = len(plain.variables()) <= effort.MOST_HALVED
        await together([near, _whole(board, plain)] if is_small else [near])


async def _whole(board: Optimum, plain: Problem) -> None:
    for work in effort.HALVES_ROUNDS:
        least = (board.cost - 1) // board.divisor + 1
        met = board.run.require(await Native(Halves(plain, least, work)))
        if met.has_model:
            await offer(board, met.model, NAME)
            least = Costs(plain.costly, plain.costs).of(set(met.model))
        if met.is_exhausted:
            return await board.raise_bound(least * board.divisor, NAME)


async def _in_neighbourhood(problem: Problem, below: int) -> tuple[Ints | None, bool]:
    if len(problem.variables()) > effort.MOST_HALVED:
        return None, False
    met = await Native(Halves(problem, below, effort.HALVES_ROUNDS[0]))
    return met.model if met.has_model else None, met.is_exhausted
