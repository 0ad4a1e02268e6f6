"""How a technique hands in a model."""

from __future__ import annotations

from ..._base.flat import Ints, ints
from ..._problem.optimum import Optimum
from ..._schedule.technique import progress
from ..completion import completed


async def offer(board: Optimum, values: Ints, finder: str) -> bool:
    """The values may leave out the variables of encodings. True if they are the best so far."""
    if not board.is_cheaper(values):
        return False
    if not board.take_model(values, finder):
        own = ints(x for x in values if abs(x) <= board.problem.variables)
        more = await completed(board.problem.clauses, own)
        if more is None or not board.take_model(own + more, finder):
            return False
    await progress()
    return True
