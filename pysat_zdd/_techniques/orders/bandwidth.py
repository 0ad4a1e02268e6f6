"""Bucket elimination in an order that keeps neighbours in the interaction graph close together."""

from __future__ import annotations

from functools import partial

from ..._base.flat import Flat, Ints, ints
from ..._schedule.run import Run
from ..._schedule.threads import OnThread
from ..contest import Contest, by_contests
from .greedy import by_degree


def _order(formula: Flat, run: Run) -> Ints | None:
    from . import graph as graphs  # networkx is slow to import

    if not (graph := graphs.graph_of(graphs.scopes(formula, run), run)):
        return None
    order = ints(graphs.bandwidth_order(graph, run))
    graph.clear()  # it refers to itself, and would wait for the garbage collector
    return order


async def enter_by_bandwidth(contest: Contest) -> None:
    part = contest.part
    if levels := await OnThread(partial(_order, part.formula), len(part.formula.literals)):
        order = (await by_degree(contest)).elimination if part.kept else None
        await contest.enter(part.plan("bandwidth", levels, order))


bandwidth = by_contests(enter_by_bandwidth)
