"""Where the models are few, a CDCL solver finds them one by one, however wide the formula is."""

from __future__ import annotations

from functools import partial

from ..._base.flat import ints
from ..._binding.elimination import Eliminate, Goal
from ..._problem import networks
from ..._problem.part import Part
from ..._problem.tally import Tally
from ..._schedule.pieces import Inline
from ..._schedule.run import Run
from .. import effort
from ..contest import on_each_part
from .oracle import Oracle


async def listing(board: Tally) -> None:
    await on_each_part(board, _list_models)


async def _list_models(board: Tally, part: Part) -> None:
    if len(part.task.formula.literals) > effort.LARGEST_FOR_ORACLE:
        return
    listed = await Inline(partial(Listing, board.run, part.task, set(part.kept)))
    work = effort.LISTING_WORK
    while not await Inline(partial(listed.ends_within, work), effort.LISTING_WORK, listed.memory):
        if not listed.is_open:
            return
        work += effort.LISTING_WORK
    network = ints()
    if listed.models and board.goal == Goal.COMPILE:
        network = networks.of_models(board.run, listed.variables, listed.models)
    board.settle(part, len(listed.models) or None, network)


class Listing:
    """Each model is a string of bits, for the `variables` in their order."""

    def __init__(self, run: Run, part: Eliminate, counted: set[int]) -> None:
        self._oracle = Oracle(run, part, "listing the models")
        self._counted = self._oracle.numbers_of(counted)
        self.variables = [self._oracle.names[it - 1] for it in self._counted]
        self.models: list[bytes] = []
        values = min(effort.MOST_LISTED_VALUES, run.memory // effort.BYTES_PER_LISTED_VALUE)
        self._most = min(effort.MOST_LISTED, values // (1 + len(self._counted)))

    @property
    def memory(self) -> int:
        return self._oracle.bytes

    @property
    def is_open(self) -> bool:
        return len(self.models) <= self._most

    def ends_within(self, work: int) -> bool:
        """Goes on until it has done that much in all."""
        oracle = self._oracle
        # The clauses that rule out the earlier models slow down each later call.
        while self.is_open and oracle.work() + len(self.models) ** 2 // effort.CROWDING < work:
            if (status := oracle.ask([])) is False:
                return True
            if status:
                model = oracle.model()
                others = [-model[it - 1] for it in self._counted]
                self.models.append(bytes([x < 0 for x in others]))
                oracle.solver.add_clause(others)
        return False
