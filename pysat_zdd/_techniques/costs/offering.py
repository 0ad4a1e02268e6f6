"""How a technique hands in a model."""

from __future__ import annotations

from ..._base.flat import Ints
from ..._problem.optimum import Optimum
from ..._schedule.technique import progress
from ..completion import completed


async def offer(board: Optimum, values: Ints, finder: str) -> bool:
    """The values may leave out the variables of encodings. True if they are the best so far."""
    is_better = board.take_model(values, finder)
    if is_better is None and (more := await completed(board.problem.clauses, values)) is not None:
        is_better = board.take_model(values + more, finder)
    if is_better:
        await progress()
    return bool(is_better)
