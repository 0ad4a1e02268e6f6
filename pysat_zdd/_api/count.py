"""Exact model counting, with and without weights."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import ExitStack
from typing import TYPE_CHECKING

from .._base import checks
from .._base.checks import Clauses, Numbers
from .._calls import names
from .._calls.counting import Counting, count_models
from .._schedule.run import Progress, Run
from .counted import Counted
from .options import check_executor, checked_orders, connected

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from decimal import Decimal
    from fractions import Fraction

    from .weights import Weights


def count(
    formula: Clauses,
    *,
    project: Numbers | None = None,
    weights: Weights | None = None,
    assumptions: Numbers | None = None,
    exact: bool = False,
    techniques: Iterable[str] | None = None,
    diagram_order: Numbers | None = None,
    elimination_order: Numbers | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> int | Fraction | Decimal:
    """Counts the models exactly. It raises `LimitExceeded` at a limit.

    Without `project` and `weights`, it honours the shown variables, the weights and the multiplier
    in the formula's comments. The options that are not listed here are those of `solve`.

    Args:
        formula: Any formula without soft clauses. A variable that is in no clause doubles the
            count.
        project: Count the distinct values of these variables only.
        weights: A number for some literals; any other weighs 1. A model then counts as the product
            of its literals' weights. The result is an exact `Fraction`, or a `Decimal` if any
            weight is a float or comes from a file.
        exact: Whether the result is a `Fraction` even then.

    Examples:
        >>> count([[1, 2], [-2, 3]]), count([[1, 2], [-2, 3]], project=[1, 3])
        (4, 3)
        >>> count([[1, 2]], weights={1: 0.25, -1: 0.75})
        Decimal('1.25')
    """
    run = Run(threads, time_limit, memory_limit, progress)
    orders = checked_orders(diagram_order, elimination_order)
    chosen = names.chosen_of(techniques, names.COUNTING)
    check_executor(executor)
    with run.memory_errors(), ExitStack() as files:
        counted = Counted.of(
            run, formula, project, weights, checks.flag(exact, "exact"), assumptions
        )
        counting = Counting(run, counted.given, orders, chosen, connected(executor, run, files))
        total: int | Fraction | Decimal
        if counted.weights is None:
            total = count_models(counting, counted.shown)
        else:
            from .model_set import weighted_count

            total = weighted_count(counting, counted, counted.weights)
        if counted.multiplier == 1:
            return total
        from .weights import multiplied

        return multiplied(total, counted.multiplier, exact)
