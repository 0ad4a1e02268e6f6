"""The inequalities that a formula's runs of clauses encode."""

from __future__ import annotations

from collections.abc import Callable, Generator
from itertools import chain

from ..._base.flat import Ints
from ..._binding.constraints import Constraint, Constraints, Recover, RunsRead
from ..._running.workers import on_threads
from .. import effort
from ..problem import Problem


def readings(problem: Problem) -> Generator[None, None, RunsRead | None]:
    """It yields before it works harder, which it does if a fair part of the formula is in runs."""
    run, formula, known, work = problem.run, problem.formula, problem.known, 0
    while (read := run.execute(Recover(formula, work, known.constraints), silent=True)).finished:
        run.check()
        if not (read.unread_clauses and is_fair_part(read.covered + read.unread_clauses, problem)):
            return read
        if work >= effort.MOST_READING_WORK:
            return read
        if work or not is_fair_part(read.covered, problem):
            yield
        work = effort.READING_GROWTH * work or effort.FIRST_READING_WORK
    return None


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


def all_constraints(problem: Problem) -> Constraints | None:
    rounds = readings(problem)
    while True:
        try:
            next(rounds)
        except StopIteration as end:
            return with_weights(problem, end.value) if end.value else None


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
