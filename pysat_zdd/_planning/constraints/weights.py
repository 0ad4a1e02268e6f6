"""Weights for encodings: an earlier one's, those that its tables show, or else fitted ones."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby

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


def _candidates(automata: list[Ints], likely: list[Ints]) -> Iterator[Ints]:
    yield from reversed(likely)
    for automaton in automata:
        yield run_inline(ReadWeights(automaton)).weights


def _are_right(weights: Ints, found: list[Weighed]) -> bool:
    """Half an equation may reject more than its bound does, so it is enough if the two meet."""
    meet = len(found) == 2 and sum(it.heaviest for it in found) == sum(weights) > 0
    return all(it.finished for it in found) and (meet or all(it.describes for it in found))


def _without_a_program(automata: list[Ints], likely: list[Ints]) -> list[tuple[Ints, Weighed]]:
    for weights in _candidates(automata, likely):
        results = [_tried(automaton, weights) for automaton in automata]
        if _are_right(weights, [found for _, found in results]):
            return results
    return []


def _by_a_program(
    automata: list[Ints], may_go_on: Callable[[], bool]
) -> list[tuple[Ints, Weighed]]:
    """A second half keeps the first's weights, unless its own describe it and those don't."""
    from .fitting import fitted

    results = [fitted(automata[0], may_go_on)]
    for automaton in automata[1:]:
        shared = _tried(automaton, results[0][0])
        if shared[1].describes or _are_right(shared[0], [results[0][1], shared[1]]):
            results.append(shared)
        else:
            results.append(own if (own := fitted(automaton, may_go_on))[1].describes else shared)
    return results


class _Weighing:
    def __init__(self, read: RunsRead, earlier: dict[int, list[Ints]]) -> None:
        each = zip(read.unweighed, read.automata, strict=True)
        # An equation has two halves.
        self.waiting = deque(list(it) for _, it in groupby(each, lambda half: half[0].support))
        self.done: list[Constraint] = []
        self._earlier = earlier

    def go_on(self, may_fit: bool, may_go_on: Callable[[], bool]) -> None:
        """Unless it may, it stops at the first that takes a linear program."""
        while self.waiting and may_go_on():
            automata = [automaton for _, automaton in self.waiting[0]]
            # Bins, machines and nurses mostly share their weights, and so do a solver's calls.
            likely = self._earlier.setdefault(automata[0][0], [])
            results = _without_a_program(automata, likely)
            if not (results or may_fit):
                return
            results = results or _by_a_program(automata, may_go_on)
            for (given, _), (weights, found) in zip(self.waiting.popleft(), results, strict=True):
                others = (it for it in likely[-effort.LIKELY_WEIGHTS :] if it != weights)
                likely[:] = [*others, weights]
                self._keep(given, weights, found)

    def _keep(self, given: Constraint, weights: Ints, found: Weighed) -> None:
        if (bound := sum(weights) - found.heaviest) > 0 and found.finished:
            all_weights = [*weights, *[bound] * (len(given.literals) - len(weights))]
            terms = [it for it in zip(given.literals, all_weights, strict=True) if it[1]]
            is_exact = given.is_exact and found.describes
            literals, kept = zip(*terms, strict=True)
            self.done.append(
                given._replace(literals=literals, weights=kept, bound=bound, is_exact=is_exact)
            )
