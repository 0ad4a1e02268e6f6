"""The inequalities that a formula's runs of clauses encode."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from ..._base.fields import replace
from ..._base.flat import Flat, ints
from ..._binding.constraints import Constraints, LeaveOut, Recover, RunsRead
from ..._binding.jobs import run_inline
from .. import effort
from ..problem import Problem
from .weights import weighed


def without(formula: Flat, support: Iterable[int] = ()) -> Flat:
    """Tautologies go too, as supports don't count them."""
    return replace(run_inline(LeaveOut(formula, ints(support))).formula, ids=None)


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
    found = read.found
    if read.unweighed:
        if (more := weighed(problem, read)) is None:
            return None
        found = Constraints.of(chain(found, more))
    if problem.known.is_kept:
        problem.known.keep(found, read.clauses)
    return found


def all_constraints(problem: Problem, scale: float = 1) -> Constraints | None:
    """With the first round's work, times the user's effort."""
    read = reading(problem, int(scale * effort.FIRST_READING_WORK))
    return with_weights(problem, read) if read else None
