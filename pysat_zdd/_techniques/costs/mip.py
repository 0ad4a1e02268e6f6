"""HiGHS's integer programming, for the whole problem and then for neighbourhoods of the best model.

It works in floating point, so it only suggests models. Its bounds are never used.
"""

from __future__ import annotations

from functools import partial

from ..._base.flat import Ints
from ..._binding.improving import Problem
from ..._problem.optimum import Optimum
from ..._schedule.process import Worker
from ..._schedule.technique import for_each, until
from .mip_worker import in_worker, on_a_cluster
from .offering import exchange_models, offer

NAME = "mip"


async def mip(seed: int, board: Optimum) -> None:
    meaning = board.meaning
    await until(lambda: meaning.is_mostly_read or (board.plain and not meaning.is_worth_using))
    await for_each(lambda: board.plain, partial(_search, seed, board))


async def _search(seed: int, board: Optimum, plain: Problem) -> None:
    with Worker("HiGHS", in_worker, plain, seed, board.model) as worker:
        await exchange_models(board, worker, NAME)


class _Neighbourhoods:
    """The agenda of a cluster: each task starts from the best model so far."""

    promise = 1

    def __init__(self, board: Optimum) -> None:
        self._board, self._seed = board, board.run.threads

    def has_work(self) -> bool:
        return self._board.model is not None

    def next_request(self, crew_size: int) -> tuple[int, Ints | None]:
        self._seed += 1
        return self._seed, self._board.model

    async def take(self, request: object, report: Ints) -> None:
        await offer(self._board, report, NAME)


async def mip_on_the_cluster(board: Optimum) -> None:
    from ..._schedule.crew import Crew, Trade

    async def search(plain: Problem) -> None:
        crew = Crew(Trade("HiGHS", on_a_cluster), plain, 0, board.cluster)
        crew.slots = lambda size: (size + 1) // 2  # the others are for raising the lower bound
        await crew.work(_Neighbourhoods(board), until=bool)

    await for_each(lambda: board.plain, search)
