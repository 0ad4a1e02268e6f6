"""Weights for encodings: an earlier one's, those that its tables show, or else fitted ones."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from .._base.flat import Ints
from .._binding.constraint import Constraint
from .._binding.constraints import ReadWeights, RunsRead, Weigh, Weighed
from .._binding.jobs import run_inline
from .._schedule.run import Run
from . import effort


def weighed(read: RunsRead, earlier: dict[int, list[Ints]], run: Run) -> list[Constraint]:
    """`earlier` has weights that have fitted before, by their number. It gets the new ones."""
    constraints = []
    halves = zip(read.unweighed, read.automata, strict=True)  # an equation has two
    for _, group in groupby(halves, lambda half: half[0].support):
        run.check()
        given, automata = map(list, zip(*group, strict=True))
        # Bins, machines and nurses mostly share their weights, and so do a solver's calls.
        likely = earlier.setdefault(automata[0][0], [])
        results = _without_a_program(automata, likely) or _by_a_program(automata, run)
        for unweighed, (weights, found) in zip(given, results, strict=True):
            likely[:] = [*(it for it in likely[-effort.LIKELY_WEIGHTS :] if it != weights), weights]
            if found.finished and sum(weights) > found.heaviest:
                constraints.append(_with_weights(unweighed, weights, found))
    return constraints


def _with_weights(given: Constraint, weights: Ints, found: Weighed) -> Constraint:
    bound = sum(weights) - found.heaviest
    selectors = [bound] * (len(given.literals) - len(weights))
    terms = [it for it in zip(given.literals, [*weights, *selectors], strict=True) if it[1]]
    literals, kept = zip(*terms, strict=True)
    is_exact = given.is_exact and found.describes
    return given._replace(literals=literals, weights=kept, bound=bound, is_exact=is_exact)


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


def _by_a_program(automata: list[Ints], run: Run) -> list[tuple[Ints, Weighed]]:
    """A second half keeps the first's weights, unless its own describe it and those don't."""
    from .fitting import fitted

    results = [fitted(automata[0], run)]
    for automaton in automata[1:]:
        shared = _tried(automaton, results[0][0])
        if shared[1].describes or _are_right(shared[0], [results[0][1], shared[1]]):
            results.append(shared)
        else:
            results.append(own if (own := fitted(automaton, run))[1].describes else shared)
    return results
