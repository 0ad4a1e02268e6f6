"""Large neighbourhood search: most values of the best model stay, and the rest is solved."""

from __future__ import annotations

import random
from collections.abc import Awaitable, Callable
from typing import TypeAlias

from ..._base.flat import Ints, ints
from ..._binding.improving import Neighbourhood, Problem
from ..._problem.optimum import Optimum
from ..._problem.priced import Costs
from ..._schedule.pieces import Native
from ..._schedule.technique import until
from . import effort
from .offering import offer
from .values import changed

# For a problem and a cost: a model below that if it has found one, and whether it has seen all.
Search: TypeAlias = "Callable[[Problem, int], Awaitable[tuple[Ints | None, bool]]]"


async def around_the_best(
    name: str, search: Search, seed: int, board: Optimum, plain: Problem
) -> None:
    """The neighbourhoods grow while the search gets through them, and else they shrink."""
    await until(lambda: board.model is not None)
    dice, size, used = random.Random(seed), float(effort.FIRST_NEIGHBOURHOOD), plain.variables()
    while True:
        assert board.model is not None
        model = ints(x for x in board.model if abs(x) in used)
        near = board.run.require(
            await Native(Neighbourhood(plain, model, dice.getrandbits(63), int(size)))
        )
        paid = Costs(near.problem.costly, near.problem.costs).of(set(model))
        better, is_done = await search(near.problem, paid) if paid else (None, True)
        if better is not None:
            await offer(board, changed(model, better), name)
        if is_done and near.is_whole:
            return
        size = max(1, size * effort.NEIGHBOURHOOD_GROWTH ** (1 if is_done else -1))
