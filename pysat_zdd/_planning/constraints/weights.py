"""Weights for encodings: an earlier one's, those that its tables show, or else fitted ones."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial

from ..._base.flat import Ints
from ..._binding.constraint import Constraint
from ..._binding.constraints import ReadWeights, RunsRead, Weigh, Weighed
from ..._binding.jobs import run_inline
from ..._running.workers import on_threads
from .. import effort
from ..problem import Problem


def weighed(problem: Problem, read: RunsRead) -> list[Constraint] | None:
    """None without HiGHS, if it takes that."""
    run, weighing = problem.run, _Weighing(read, problem.known.weights)
    for may_fit in (False, True):
        if not weighing.waiting:
            break
        if may_fit and not run.load("highspy"):
            return None
        run.is_promising = True
        on_threads(run, [partial(weighing.go_on, may_fit)])
    return weighing.done


def _tried(automaton: Ints, weights: Ints) -> tuple[Ints, Weighed]:
    return weights, run_inline(Weigh(automaton, weights))


def _candidates(automaton: Ints, likely: list[Ints]) -> Iterator[Ints]:
    yield from reversed(likely)
    if weights := run_inline(ReadWeights(automaton)).weights:
        yield weights


class _Weighing:
    def __init__(self, read: RunsRead, earlier: dict[int, list[Ints]]) -> None:
        self.waiting = deque(zip(read.unweighed, read.automata, strict=True))
        self.done: list[Constraint] = []
        self._earlier = earlier

    def go_on(self, may_fit: bool, may_go_on: Callable[[], bool]) -> None:
        """Unless it may, it stops at the first that takes a linear program."""
        while self.waiting and may_go_on():
            given, automaton = self.waiting[0]
            # Bins, machines and nurses mostly share their weights, and so do a solver's calls.
            likely = self._earlier.setdefault(automaton[0], [])
            tries = map(partial(_tried, automaton), _candidates(automaton, likely))
            if not (result := next((it for it in tries if it[1].describes), None)):
                if not may_fit:
                    return
                from .fitting import fitted

                result = fitted(automaton, may_go_on)
            is_second_half = self.done and self.done[-1].support == given.support
            if is_second_half and likely and not result[1].describes:
                result = _tried(automaton, likely[-1])
            weights, found = result
            likely[:] = [*(it for it in likely[-effort.LIKELY_WEIGHTS :] if it != weights), weights]
            self._keep(given, weights, found)
            self.waiting.popleft()

    def _keep(self, given: Constraint, weights: Ints, found: Weighed) -> None:
        if (bound := sum(weights) - found.heaviest) > 0 and found.finished:
            all_weights = [*weights, *[bound] * (len(given.literals) - len(weights))]
            terms = [it for it in zip(given.literals, all_weights, strict=True) if it[1]]
            is_exact = given.is_exact and found.describes
            literals, kept = zip(*terms, strict=True)
            self.done.append(
                given._replace(literals=literals, weights=kept, bound=bound, is_exact=is_exact)
            )
