"""The inequalities that a formula's runs of clauses encode."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain
from operator import neg

from ..._base.flat import Flat, Ints
from ..._binding.constraint import Constraint
from ..._binding.constraints import Constraints, Recover, RunsRead
from ..._running.workers import on_threads
from .. import effort
from ..problem import Problem


def without_tautologies(formula: Flat) -> Iterator[Ints]:
    """The clauses that supports count."""
    return (it for it in formula if set(it).isdisjoint(map(neg, it)))


def reading(problem: Problem, work: int = 0) -> RunsRead | None:
    read = problem.run.execute(
        Recover(problem.formula, work, problem.known.constraints), silent=True
    )
    problem.run.check()
    return read if read.finished else None


def readings(problem: Problem, first: RunsRead) -> Iterator[RunsRead]:
    """Each with more work than the last, as long as that may read a fair part of the formula."""
    read, work = first, effort.FIRST_READING_WORK
    while read.unread_clauses and is_fair_part(read.covered + read.unread_clauses, problem):
        if not (better := reading(problem, work)):
            return
        yield (read := better)
        if work >= effort.MOST_READING_WORK:
            return
        work *= effort.READING_GROWTH


def is_fair_part(clauses: int, problem: Problem) -> bool:
    return clauses * effort.CLAUSES_PER_ENCODED >= len(problem.formula)


def with_weights(problem: Problem, read: RunsRead) -> Constraints | None:
    """None without HiGHS, if it takes that."""
    if read.unweighed and not problem.run.load("highspy"):
        return None
    found = (
        Constraints.of(chain(read.found, _weighed(problem, read))) if read.unweighed else read.found
    )
    if problem.known.is_kept:
        problem.known.keep(found, read.clauses)
    return found


def all_constraints(problem: Problem, scale: float = 1) -> Constraints | None:
    """With the first round's work, times the user's effort."""
    read = reading(problem, int(scale * effort.FIRST_READING_WORK))
    return with_weights(problem, read) if read else None


def _weighed(problem: Problem, read: RunsRead) -> list[Constraint]:
    from .weights import fitted, tried

    weighed: list[Constraint] = []

    def weigh_all(may_go_on: Callable[[], bool]) -> None:
        for given, automaton in zip(read.unweighed, read.automata, strict=True):
            size = automaton[0]
            # Bins, machines and nurses mostly share their weights, and so do a solver's calls.
            likely: list[Ints] = problem.known.weights.setdefault(size, [])
            weights, found = fitted(automaton, likely[::-1], may_go_on)
            if (
                found.heaviest >= found.lightest
                and likely
                and weighed
                and weighed[-1].support == given.support
            ):
                weights, found = tried(automaton, likely[-1])  # an equation's other half
            likely[:] = [*(it for it in likely[-effort.LIKELY_WEIGHTS :] if it != weights), weights]
            if (bound := sum(weights) - found.heaviest) > 0 and found.finished:
                all_weights = [*weights, *[bound] * (len(given.literals) - size)]
                terms = [it for it in zip(given.literals, all_weights, strict=True) if it[1]]
                is_exact = given.is_exact and found.heaviest < found.lightest
                literals, kept = zip(*terms, strict=True)
                weighed.append(
                    given._replace(literals=literals, weights=kept, bound=bound, is_exact=is_exact)
                )

    problem.run.is_promising = True
    on_threads(problem.run, [weigh_all])
    return weighed
