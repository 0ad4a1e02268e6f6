"""How a technique hands in a model."""

from __future__ import annotations

from ..._base.flat import Ints
from ..._problem.optimum import Optimum
from ..._schedule.process import Worker
from ..._schedule.technique import progress, until
from ..completion import completed
from . import effort


def urgency(board: Optimum) -> float:
    """The promise of a search for models."""
    return effort.BEFORE_FIRST_MODEL if board.model is None else 1


async def offer(board: Optimum, values: Ints, finder: str) -> bool:
    """The values may leave out the variables of encodings. True if they are the best so far."""
    is_better = board.take_model(values, finder)
    if is_better is None and (more := await completed(board.problem.clauses, values)) is not None:
        is_better = board.take_model(values + more, finder)
    if is_better:
        await progress()
    return bool(is_better)


async def exchange_models(board: Optimum, worker: Worker, finder: str) -> None:
    """The worker has the best model so far. It reports a better one or None, and gets the same.
    It reports True to wait for a better one, and False at its end."""
    known, reply = board.model, None
    while True:
        piece = worker.next(reply)
        piece.promise = urgency(board)
        if (report := await piece) is False:
            return
        if report is True:
            await until(lambda: board.model is not known)  # noqa: B023
        elif report is not None and await offer(board, report, finder):
            known = board.model
        reply, known = board.model if board.model is not known else None, board.model
