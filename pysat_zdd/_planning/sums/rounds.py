"""Branch and cut, on inequalities together with the clauses that those don't stand for."""

from __future__ import annotations

import math
from collections.abc import Generator
from functools import partial

from ..._binding.arguments import Argument
from ..._binding.constraints import Constraints
from ..._running import effort as running_effort
from ..._running.workers import on_threads
from .. import effort
from ..problem import Problem


def by_branching(
    problem: Problem,
    constraints: Constraints,
    rounds: float = math.inf,
    share: float = effort.PROMISING_SHARE,
) -> Generator[None, None, Argument | None]:
    """It yields after each round's work, which grows as the plans' budgets do.

    A search that promises well gets `share` times as much.
    """
    run = problem.run
    if not run.load("highspy"):
        return None
    from .search import Search, Subtree
    from .subtrees import in_pieces

    whole = Subtree(problem.formula, constraints, problem.needs_proof)
    search, work = Search(run, whole, run.memory), effort.FIRST_SUM_WORK
    while True:
        start = search.work
        on_threads(run, [partial(search.advance, start + work)])
        if not search.has_ended and search.leaves * effort.CONFLICTS_PER_LEAF >= search.conflicts:
            run.is_promising = True
            on_threads(run, [partial(search.advance, start + int(work * share))])
        if search.has_ended:
            return search.finding(run).argument
        if not (rounds := rounds - 1):
            return None
        yield
        work *= running_effort.GROWTH
        if (
            search.work > effort.PIECE_WORK
            and search.conflicts
            and (problem.executor or run.threads > 1)
        ):
            break
    if not (splits := search.finding(run).splits):
        return None
    del search
    return (yield from in_pieces(run, whole, splits, effort.PIECE_WORK, problem.executor))
