"""Proposes plans: an engine with a diagram order, an elimination order and groups.

No one heuristic wins, so the portfolio tries several. They come from the formula's structure
alone, and lazily, as an early plan often makes the analysis for the later ones needless.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from .._running.portfolio import Plan
from . import effort
from .problem import Problem, Source, plain_plan
from .sources import bandwidth, greedy, rows_and_columns

SOURCES: list[Source] = [
    rows_and_columns.plans,
    greedy.by_degree,
    bandwidth.plans,
    greedy.by_fill,
    greedy.on_other_engines,
]


def _from_sources(problem: Problem) -> Iterator[Plan]:
    return chain.from_iterable(source(problem) for source in SOURCES)


def plans(problem: Problem) -> Iterator[Plan]:
    formula, orders = problem.formula, problem.orders
    if orders:
        levels = orders.diagram if orders.diagram is not None else orders.elimination
        yield plain_plan(problem.task, replace(orders, diagram=levels))
        if orders.diagram is not None and orders.elimination is not None:
            return
    if len(formula.literals) > 2**16 or len(formula.variables()) > effort.TRIVIAL_VARIABLES:
        yield from _from_sources(problem)
    elif not orders:
        yield plain_plan(problem.task, orders)


def likeliest_plan(problem: Problem) -> Plan:
    """For engines that run only one."""
    return next(_from_sources(problem))
