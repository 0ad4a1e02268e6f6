"""Exact model counting, from the BDD of the models."""

from __future__ import annotations

import warnings

from .._base import checks
from .._base.checks import Clauses, Numbers
from .._base.errors import AnnotationWarning
from .._formats.annotations import Annotated, warn_of_unknown
from .._planning.calls.counting import count_models
from .._planning.constraints.stated import encoded, parsed
from .._running.run import Progress, Run
from .options import checked_orders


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
    orders = checked_orders(diagram_order, elimination_order)
    shown = None if project is None else set(checks.variables(project, "project"))
    flat, nv, constraints = parsed(formula)
    if shown is not None:
        warn_of_unknown(shown, nv, "the projection has", stacklevel=2)
    elif Annotated.of(formula).has_shown:
        message = (
            "the comments show variables ('c p show' or 'c ind'), but all variables are counted: "
            "pass those as project=[...], or project=range(1, cnf.nv + 1) for all"
        )
        warnings.warn(message, AnnotationWarning, stacklevel=2)
    with run.memory_errors():
        given = encoded(run, flat, max([nv, *(shown or ())]) if constraints else nv, constraints)
        if shown is None and given.variables > nv:
            shown = set(range(1, nv + 1))
        return count_models(run, given.formula, given.variables, shown, orders)
