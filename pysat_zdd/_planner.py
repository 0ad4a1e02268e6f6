"""Proposes plans: an engine with a diagram order, an elimination order and groups.

No one heuristic wins, so the portfolio tries several. They come from the formula's structure
alone, and lazily, as an early plan often makes the analysis for the later ones needless.
"""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from ._flat import Flat, Ints, ints
from ._grid import cross, find_grid
from ._native import Kind, Task
from ._run import Run

ENGINE_OF = {
    Kind.ZDD_BUCKETS: "zdd",
    Kind.ORIGINAL: "zdd",
    Kind.NODE: "zdd",
    Kind.CLAUSE: "zdd",
    Kind.LOCAL: "local",
    Kind.BDD_BUCKETS: "bdd",
    Kind.BDD_DIRECT: "bdd-direct",
    Kind.BDD_FROM_ZDD: "bdd-from-zdd",
}
PAPER_STRATEGIES = {"original": Kind.ORIGINAL, "node": Kind.NODE, "clause": Kind.CLAUSE}

_IMPORT_SECONDS = 0.25  # about what networkx takes
_TRIVIAL = 16  # with so few variables any order will do


@dataclass(frozen=True)
class Orders:
    """The user's own; they override the planner's."""

    diagram: Ints | None = None
    elimination: Ints | None = None

    def __bool__(self) -> bool:
        return self.diagram is not None or self.elimination is not None


@dataclass(frozen=True)
class Plan:
    name: str
    kind: Kind
    levels: Ints | None = None
    order: Ints | None = None
    groups: Ints | None = None
    weight: float = 1  # its share of each budget

    def __str__(self) -> str:
        return f"{ENGINE_OF[self.kind]}: {self.name}"

    def applied_to(self, task: Task) -> Task:
        return replace(
            task, kind=self.kind, levels=self.levels, order=self.order, groups=self.groups
        )

    def overridden_by(self, orders: Orders) -> Plan:
        plan = self
        if orders.diagram is not None:
            plan = replace(plan, name=f"{plan.name}, given levels", levels=orders.diagram)
        if orders.elimination is not None:
            name = f"{plan.name}, given elimination"
            plan = replace(plan, name=name, order=orders.elimination, groups=None)
        return plan


def plain_plan(kind: Kind, orders: Orders) -> Plan:
    """The user's orders, or else the numbering, as in the paper."""
    return Plan("given orders" if orders else "numbering", kind, orders.diagram, orders.elimination)


def _grouped(
    name: str, kind: Kind, levels: list[int], groups: list[list[int]], weight: float
) -> Plan:
    order = ints(chain.from_iterable(groups))
    return Plan(name, kind, ints(levels), order, ints(map(len, groups)), weight)


def plans(
    formula: Flat,
    run: Run,
    kinds: Sequence[Kind],
    orders: Orders,
    kept: Collection[int] = (),
) -> Iterator[Plan]:
    """Plans for bucket elimination of all but the kept variables; the first kind leads."""
    if orders:
        both = orders.diagram if orders.diagram is not None else orders.elimination
        yield replace(plain_plan(kinds[0], orders), levels=both)
        if orders.diagram is not None and orders.elimination is not None:
            return
    proposed = False
    if len(formula.literals) > 2**16 or len(formula.variables()) > _TRIVIAL:
        for plan in _structural_plans(formula, run, kinds, kept):
            proposed = True
            yield plan.overridden_by(orders)
    if not proposed and not orders:
        yield plain_plan(kinds[0], orders)


def _structural_plans(
    formula: Flat, run: Run, kinds: Sequence[Kind], kept: Collection[int]
) -> Iterator[Plan]:
    lead = kinds[0]
    if not kept and (grid := find_grid(formula, run)):
        for by_columns in (True, False):
            name = "columns across rows" if by_columns else "rows across columns"
            yield _grouped(name, lead, *cross(grid, by_columns), weight=4)

    by_degree = greedy_orders(formula, run, Kind.MIN_DEGREE, kept)
    if kept:
        yield Plan("minimum-degree tree", lead, by_degree.tree, by_degree.elimination)
    yield Plan("minimum degree", lead, by_degree.elimination, weight=0.5 if kept else 1)

    with run.long_stretch(_IMPORT_SECONDS * ("networkx" not in sys.modules)):
        from . import _graph

    if graph := _graph.graph_of(_graph.scopes(formula, run), run):
        band = ints(_graph.bandwidth_order(graph, run))
        graph.clear()  # it refers to itself, and would wait for the garbage collector
        yield Plan("bandwidth", lead, band, by_degree.elimination if kept else None)
        if not kept and (swept := _graph.sweep(list(_graph.scopes(formula, run)), run)):
            yield _grouped("sweep", lead, *swept, weight=1)
    by_fill = greedy_orders(formula, run, Kind.MIN_FILL, kept)
    yield Plan("minimum-fill tree", lead, by_fill.tree, by_fill.elimination)
    for kind in kinds[1:]:
        yield Plan("minimum degree", kind, by_degree.elimination, weight=0.5)


class Greedy(NamedTuple):
    elimination: Ints
    tree: Ints  # depth first, so that separators come above what they separate
    width: int


def greedy_orders(formula: Flat, run: Run, kind: Kind, last: Collection[int] = ()) -> Greedy:
    outcome = run.require(run.execute(Task(kind, formula, keep=ints(last), threads=1)))
    return Greedy(outcome.variables, outcome.formula.literals, outcome.numbers[0])


def graph_plan(
    formula: Flat, run: Run, kind: Kind, orders: Orders, kept: Collection[int] = ()
) -> Plan:
    """The most likely plan, for engines that run only one."""
    return next(
        _structural_plans(formula, run, [kind], kept), plain_plan(kind, Orders())
    ).overridden_by(orders)
