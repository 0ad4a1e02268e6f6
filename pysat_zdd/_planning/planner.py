"""Proposes plans: an engine with a diagram order, an elimination order and groups.

No one heuristic wins, so the portfolio tries several. They come from the formula's structure
alone, and lazily, as an early plan often makes the analysis for the later ones needless.
"""

from __future__ import annotations

from functools import partial
from typing import cast

from .._base.fields import replace
from .._binding.arguments import Closeness
from .._binding.elimination import Eliminate
from .._running.portfolio import Plan, Supply
from . import effort
from .problem import Problem, Source, in_turns, plain_plan
from .sources import (
    arguments,
    bandwidth,
    circuits,
    greedy,
    numbers,
    parts,
    rows_and_columns,
    symmetry,
)

_arguments_on_a_part = partial(parts.before_units, source=partial(arguments.plans, first=1))
_grid = partial(rows_and_columns.plans, may_reencode=True)

SOURCES: list[Source] = [
    arguments.plans,
    circuits.plans,
    partial(_arguments_on_a_part, closeness=Closeness.TWO_NEAR),
    partial(_arguments_on_a_part, closeness=Closeness.ALL_NEAR),
    symmetry.go_ahead,
    _grid,
    numbers.plans,
    greedy.by_degree,
    bandwidth.plans,
    greedy.by_fill,
    greedy.on_other_engines,
    partial(parts.of_short_cycles, sources=[_grid, greedy.by_degree, bandwidth.plans]),
]


def _sources_for(problem: Problem) -> list[Source]:
    """Where buckets are sure to be small, they cost less than a search that finds nothing."""
    if not greedy.is_narrow(problem):
        return SOURCES
    others = [source for source in SOURCES if source is not greedy.by_degree]
    return [arguments.at_a_glance, greedy.by_degree, *others]


def _from_sources(problem: Problem) -> Supply:
    return in_turns([source(problem) for source in _sources_for(problem)])


def plans(problem: Problem) -> Supply:
    formula, orders = problem.formula, problem.orders
    if orders:
        levels = orders.diagram if orders.diagram is not None else orders.elimination
        yield plain_plan(problem.task, replace(orders, diagram=levels))
        if orders.diagram is not None and orders.elimination is not None:
            return
    if not formula.has_at_most(effort.TRIVIAL_VARIABLES):
        yield from _from_sources(problem)
    elif not orders:
        yield plain_plan(problem.task, orders)


def likeliest_plan(problem: Problem) -> Plan[Eliminate]:
    """For engines that run only one."""
    return cast("Plan[Eliminate]", next(_from_sources(replace(problem, only_orders=True))))
