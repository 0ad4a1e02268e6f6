"""The worker process that runs HiGHS's integer programming."""

from __future__ import annotations

import random
from typing import Literal

from ..._base.flat import Ints, ints
from ..._binding.improving import Neighbourhood, Problem
from ..._binding.jobs import run_inline
from ..._schedule.worker import Talk, stopwatch
from . import effort
from .values import changed


class _Search:
    def __init__(self, talk: Talk, problem: Problem, seed: int) -> None:
        self._talk, self._problem, self._dice = talk, problem, random.Random(seed)
        self._costs = dict(zip(problem.costly, problem.costs, strict=True))
        self._used = problem.variables()
        self.model: Ints | None = None
        self._size = float(effort.FIRST_NEIGHBOURHOOD)

    def _cost(self, model: Ints) -> int:
        return sum(self._costs.get(x, 0) for x in model)

    def take(self, model: Ints | None) -> bool:
        """Unless it costs more. True if it costs less."""
        if model is None:
            return False
        gain = 1 if self.model is None else self._cost(self.model) - self._cost(model)
        if gain >= 0:
            self.model = ints(x for x in model if abs(x) in self._used)
        return gain > 0

    def report(self, model: Ints | None) -> None:
        self.take(self._talk(model if self.take(model) else None))

    def whole(self) -> bool:
        """True if it seems that no model is cheaper."""
        from .integer_program import IntegerProgram

        program = IntegerProgram(self._problem, self._dice.getrandbits(30))
        return program.solve(self.model, effort.WHOLE_NODES, self.report)

    def neighbourhood(self, model: Ints) -> tuple[Ints | None, bool]:
        """The best model of one, and whether it seems that none at all is cheaper."""
        from .integer_program import IntegerProgram

        seed = self._dice.getrandbits(30)
        near = run_inline(Neighbourhood(self._problem, model, seed, int(self._size)))
        program = IntegerProgram(near.problem, seed)
        is_solved = program.solve(model, effort.NEIGHBOURHOOD_NODES, is_small=True)
        is_easy = is_solved and program.pivots < effort.NEIGHBOURHOOD_PIVOTS
        growth = effort.NEIGHBOURHOOD_GROWTH ** (1 if is_easy else -1)
        self._size = max(1, min(self._size * growth, len(model)))
        return program.best and changed(model, program.best), is_solved and near.is_whole


def in_worker(talk: Talk, problem: Problem, seed: int, model: Ints | None) -> Literal[False]:
    """It talks as `exchange_models` expects."""
    search = _Search(talk, problem, seed)
    search.take(model)
    if not seed and problem.size <= effort.LARGEST_MIP and search.whole():
        return False
    if search.model is None:
        search.take(talk(True))
    is_done = False
    while search.model is not None and not is_done:
        better, is_done = search.neighbourhood(search.model)
        search.report(better)
    return False


def on_a_cluster(talk: Talk, problem: Problem, request: tuple[int, Ints]) -> None:
    """Each task searches around a model for a while, and reports the best that it has."""
    search = _Search(talk, problem, request[0])
    while True:
        search.take(request[1])
        seconds = stopwatch()
        while search.model is not None and seconds() < effort.NEIGHBOURHOOD_SECONDS:
            search.take(search.neighbourhood(search.model)[0])
        request = talk(search.model)
