"""The variables that others define (Lagniez, Lonca and Marquis, IJCAI 2016).

By Padoa's theorem, a variable is defined if two models that agree on the others can't differ on it.
It makes no difference to the count whether such a variable is counted or hidden.
"""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Container
from functools import partial

from ..._base.fields import replace
from ..._binding.elimination import Eliminate
from ..._problem.tally import Tally
from ..._schedule.pieces import Inline
from ..._schedule.run import Run
from .. import effort
from .oracle import Oracle


async def definitions(board: Tally) -> None:
    """Once they are hidden, simplification may remove them, and sums may take them in any order."""
    for part in board.open_parts:
        subject = board.subject_of(part)
        find = partial(defined_variables, board.run, part.task, subject.counted, subject.pinned)
        with contextlib.suppress(MemoryError):
            if defined := await Inline(find):
                hidden = replace(subject, counted=subject.counted - defined, defined=defined)
                await board.rewrite(part, hidden)


def defined_variables(
    run: Run, part: Eliminate, counted: set[int], pinned: Container[int]
) -> set[int]:
    """The counted ones that are left define them all. None is pinned."""
    if len(part.formula.literals) > effort.LARGEST_FOR_DEFINITIONS:
        return set()
    oracle = Oracle(run, part, "looking for defined variables", has_copy=True)
    oracle.conflicts = min(oracle.conflicts, effort.DEFINING_CONFLICTS)
    names, copy, agrees = oracle.names, oracle.variables, 2 * oracle.variables
    solver, uses, defined = oracle.solver, Counter(map(abs, part.formula.literals)), list[int]()
    for v in range(1, len(names) + 1):
        solver.add_clause([-agrees - v, -v, copy + v])
        solver.add_clause([-agrees - v, v, -copy - v])

    # A circuit's inputs are used most and come first, so they are tried last, and mostly stay.
    waiting = sorted(oracle.numbers_of(counted), key=lambda v: (-uses[names[v - 1]], v))
    solver.load([agrees + v] for v in waiting if names[v - 1] in pinned)
    waiting = [v for v in waiting if names[v - 1] not in pinned]
    hard_calls = 0
    while waiting:
        v, status = waiting.pop(), None
        if hard_calls < effort.DEFINING_HARD_CALLS and oracle.work() < effort.DEFINING_WORK // 2:
            status = oracle.ask([*(agrees + it for it in waiting), v, -copy - v])
        hard_calls += status is None
        if status is False:
            defined.append(v)
        else:
            solver.add_clause([agrees + v])
    solver.load([agrees + v] for v in defined)

    hidden = [v for v in range(len(names), 0, -1) if names[v - 1] not in counted]
    hard_calls = 0
    while hidden and hard_calls < effort.DEFINING_HARD_CALLS:
        if oracle.work() > effort.DEFINING_WORK:
            break
        v = hidden.pop()
        if status := oracle.ask([v, -copy - v]):
            model = oracle.model()
            hidden = [it for it in hidden if (model[it - 1] > 0) == (model[copy + it - 1] > 0)]
        elif status is None:
            hard_calls += 1
        else:
            defined.append(v)
            solver.add_clause([agrees + v])
    return {names[v - 1] for v in defined}
