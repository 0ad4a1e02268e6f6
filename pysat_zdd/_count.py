"""Exact model counting, from the BDD of the models."""

from __future__ import annotations

import math
import warnings

from . import _arguments
from ._annotations import Annotated, warn_of_unknown
from ._arguments import Clauses, Numbers
from ._errors import AnnotationWarning
from ._flat import ints
from ._native import Goal, Kind, Status, Task
from ._planner import Orders, plans
from ._portfolio import Contest, components, settle_all
from ._run import Progress, Run


def count(
    formula: Clauses,
    *,
    project: Numbers | None = None,
    diagram_order: Numbers | None = None,
    elimination_order: Numbers | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> int:
    """The number of models over 1..nv, or of their distinct restrictions to `project`.

    Raises `LimitExceeded` where the BDD is out of reach.

    >>> count([[1, 2], [-2, 3]]), count([[1, 2], [-2, 3]], project=[1, 3])
    (4, 3)
    """
    run = Run(threads, time_limit, memory_limit, progress)
    orders = Orders(
        _arguments.order(diagram_order, "diagram_order"),
        _arguments.order(elimination_order, "elimination_order"),
    )
    shown = None if project is None else set(_arguments.variables(project, "project"))
    flat, nv = _arguments.flatten(formula)
    if shown is not None:
        warn_of_unknown(shown, nv, "the projection has", stacklevel=2)
    elif Annotated.of(formula).has_shown:
        message = (
            "the comments show variables ('c p show' or 'c ind'), but all variables are counted: "
            "pass those as project=[...], or project=range(1, cnf.nv + 1) for all"
        )
        warnings.warn(message, AnnotationWarning, stacklevel=2)

    with run.memory_errors():
        task = Task(Kind.LOCAL, flat, Goal.COUNT, threads=1)
        task.keep, task.invert_keep = ints(shown or ()), shown is None
        simplified = run.require(run.execute(task))
        if simplified.status == Status.REFUTED:
            return 0
        # Each counted variable that is gone was fixed, or defined by other counted ones.
        bound = simplified.formula.variables().union(simplified.variables)
        free = nv - len(bound) if shown is None else len(shown - bound)

        contests = []
        for part in components(simplified.formula):
            kept = part.variables() if shown is None else part.variables() & shown
            counting = Task(Kind.BDD_BUCKETS, part, Goal.COUNT, keep=ints(kept))
            contests.append(Contest(run, counting, plans(part, run, [counting.kind], orders, kept)))
        winners = settle_all(run, contests)
        if winners[0].outcome.status == Status.REFUTED:
            return 0
        return math.prod(int(winner.outcome.text, 16) for winner in winners) << free
