"""The worker process of the CDCL solver that improves models under a bound on their cost.

As in LinSBPS (Demirović and Stuckey, 2019), the solver's phases are those of the best model, and
large weights are rounded until the cost has come down. So it only suggests, and proves no bound.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from typing import NoReturn

from ..._base.flat import Flat, Ints, ints
from ..._pysat import names
from ..._schedule.worker import Talk
from . import effort
from .totalizer import totalizer


class _Tightener:
    def __init__(self, formula: Flat, variables: int, costs: dict[int, int], seed: int) -> None:
        self._formula, self._variables, self._costs = formula, variables, costs
        self._dice = random.Random(seed)
        self._kept = 0.5  # the part of the unpaid costs that a local try forbids

    def take(self, model: Sequence[int]) -> None:
        self.model = list(model)
        self._paid = list(filter(self._costs.__contains__, model))
        self.cost = sum(map(self._costs.__getitem__, self._paid))

    def tries(self) -> Iterator[None]:
        """With weights that are rounded to suit the present cost. It ends if it can't go on."""
        from ..._pysat.cdcl import Cdcl

        unit = self.cost // max(effort.FINEST_BOUND, 2 * len(self._paid)) + 1
        rounded = {x: (it + unit // 2) // unit for x, it in self._costs.items() if it <= self.cost}
        self._weights = {x: it for x, it in rounded.items() if it}
        self._limit = self._weight_of(self.model)
        terms, first = [(it, x) for x, it in self._weights.items()], self._variables + 1
        if not (encoding := totalizer(terms, self._limit + 1, first, effort.LARGEST_TOTALIZER)):
            return
        self._sums, clauses = encoding
        self._solver = Cdcl.named(names.KEEPS_PHASES)
        self._solver.load(self._formula)
        self._solver.load([*clauses, *([-x] for x in self._costs if x not in rounded)])
        self._solver.backend.set_phases([-self._variables, *{-it[-1] for it in clauses}])
        while self._limit and self._try([], self._limit, effort.CONFLICTS_UNDER_BOUND) is not False:
            self._try_locally([], self._limit)
            if self._paid:  # an equal model without this cost leads out of a valley
                self._try_locally([-self._dice.choice(self._paid)], self._limit + 1)
            yield

    def _weight_of(self, model: list[int]) -> int:
        return sum(map(self._weights.__getitem__, filter(self._weights.__contains__, model)))

    def _try(self, assumed: list[int], below: int, conflicts: int) -> bool | None:
        self._solver.backend.set_phases(self.model)
        bound = [-x for total, x in self._sums.items() if total >= below]
        if status := self._solver.search(bound + assumed, conflicts):
            found = (self._solver.answer(True) or [])[: self._variables]
            self._limit = min(self._limit, self._weight_of(found))
            if sum(self._costs.get(x, 0) for x in found) <= self.cost:
                self.take(found)
        return status

    def _try_locally(self, assumed: list[int], below: int) -> None:
        unpaid = [-x for x in self._costs if self.model[abs(x) - 1] != x]
        kept = self._dice.sample(unpaid, int(self._kept * len(unpaid)))
        status = self._try(assumed + kept, below, effort.CONFLICTS_UNDER_BOUND // 4)
        if status is False:
            self._kept *= 0.9
        elif status is None:
            self._kept = min(0.95, 1.1 * self._kept + 0.01)

    def follow(self, model: Ints) -> None:
        self.take(model)
        self._limit = min(self._limit, self._weight_of(self.model))


def in_worker(
    talk: Talk, formula: Flat, variables: int, costs: dict[int, int], seed: int, model: Ints
) -> NoReturn:
    """It talks as `exchange_models` expects."""
    search = _Tightener(formula, variables, costs, seed)
    search.take(model)
    while True:
        known = search.cost
        outdated = known * effort.OUTDATING_PERCENT // 100
        for _ in search.tries():
            if better := talk(ints(search.model) if search.cost < known else None):
                search.follow(better)
            if (known := search.cost) <= outdated:
                break
        else:
            if search.cost < known and (better := talk(ints(search.model))):
                search.take(better)
            while search.cost > outdated:
                search.take(talk(True))
