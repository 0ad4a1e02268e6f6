"""The worker process of the CDCL solver that improves models.

As in Polosat (Nadel, 2020), the solver's phases are those of the current model, but cheap wherever
there is a cost. Each move forbids one cost that the model pays, and so gives a model close by. The
other kind of move also assumes that no new cost is paid, and gives that up only where a core says.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import compress
from typing import Literal

from ..._base.flat import Flat, Ints, ints
from ..._pysat import names
from ..._schedule.worker import Talk
from . import effort


class _Improver:
    def __init__(
        self, formula: Flat, variables: int, costly: Sequence[int], costs: Sequence[int], seed: int
    ) -> None:
        from ..._pysat.cdcl import Cdcl

        self._solver = Cdcl.named(names.KEEPS_PHASES)
        self._solver.load(formula)
        self._costs, self._dice = dict(zip(costly, costs, strict=True)), random.Random(seed)
        self._cheap, self._places = [-x for x in costly], [abs(x) - 1 for x in costly]
        self._solver.backend.set_phases([-variables, *self._cheap] if variables else [])
        self.model: list[int] = []
        self._paid: list[int] = []
        self.cost = sum(costs) + 1
        self._work, self._conflicts = 0, effort.CONFLICTS_PER_TRY

    @property
    def work(self) -> int:
        return self._work + self._solver.counts()["propagations"]

    def start(self, hint: Sequence[int]) -> bool:
        """From as much of the hint as is easy to keep. False if there is no model."""
        wanted = list(hint)
        self._solver.backend.set_phases(wanted)
        for _ in range(effort.REPAIRS * bool(wanted)):
            if (status := self._solver.search(wanted, effort.CONFLICTS_PER_TRY)) is not False:
                break
            core = set(self._solver.answer(False) or ())
            wanted = [x for x in wanted if x not in core]
        else:
            status = None
        if not (status or self.model or self._solver.search([], -1)):
            return False
        self._consider()
        return True

    def _consider(self) -> bool:
        """Moves to the solver's model unless that costs more. True if it costs less."""
        if (model := self._solver.answer(True)) is None:
            return False
        self._work += len(model)
        values = map(model.__getitem__, self._places)
        paid = list(filter(self._costs.__contains__, values))
        before, cost = self.cost, sum(map(self._costs.__getitem__, paid))
        if cost <= before:
            self.model, self._paid, self.cost = model, paid, cost
            self._solver.backend.set_phases(model + self._cheap)
        return cost < before

    def _unpaid(self) -> list[int]:
        values = list(map(self.model.__getitem__, self._places))
        return list(compress(values, map(int.__eq__, values, self._cheap)))

    def _by_phases(self, target: int) -> None:
        self._solver.search([-target], self._conflicts)

    def _by_cores(self, target: int) -> None:
        kept, budget = self._unpaid(), 2 * self._costs[target]
        self._dice.shuffle(kept)
        for _ in range(effort.REPAIRS):
            self._work += len(kept)
            if self._solver.search([-target, *kept], self._conflicts) is not False:
                return
            if not (core := [x for x in self._solver.answer(False) or () if x != -target]):
                return
            given_up = min(core, key=lambda x: self._costs[-x] * self._dice.randint(8, 16))
            if (budget := budget - self._costs[-given_up]) < 0:
                return
            kept.remove(given_up)

    def moves(self) -> Iterator[None]:
        """The kind of move that has done less work since its last success comes next."""
        in_vain: dict[Callable[[int], None], float] = {self._by_phases: 0, self._by_cores: 0}
        while True:
            targets = sorted(self._paid, key=lambda x: -self._costs[x] * self._dice.randint(8, 16))
            cost = self.cost
            for target in targets:
                if self.model[abs(target) - 1] != target:
                    continue
                move, before = min(in_vain, key=in_vain.__getitem__), self.work
                move(target)
                is_better = self._consider()
                least = min(in_vain.values())
                in_vain[move] = least - 1 if is_better else in_vain[move] + self.work - before + 1
                self._work += 1000
                yield
            if self.cost == cost:
                self._conflicts = min(self._conflicts + self._conflicts // 2, effort.MOST_CONFLICTS)
            self._work += 1000
            yield


def in_worker(
    talk: Talk,
    formula: Flat,
    variables: int,
    costly: Sequence[int],
    costs: Sequence[int],
    seed: int,
    hint: Ints,
) -> Literal[False]:
    """It talks as `exchange_models` expects, and returns only if there is no model."""
    improver = _Improver(formula, variables, costly, costs, seed)
    if not improver.start(hint):
        return False
    reported, due = improver.cost + 1, 0
    for _ in improver.moves():
        if improver.work < due:
            continue
        better = talk(ints(improver.model) if improver.cost < reported else None)
        if better:
            improver.start(better)
        reported, due = improver.cost, improver.work + effort.PROPAGATIONS_PER_REPORT
    raise AssertionError
