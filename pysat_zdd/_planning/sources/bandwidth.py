"""Orders that keep neighbours in the interaction graph close together."""

from __future__ import annotations

import sys

from ..._base.flat import ints
from ..._binding.elimination import Goal
from ..._running.portfolio import Supply
from .. import effort
from ..problem import Problem


def plans(problem: Problem) -> Supply:
    formula, run = problem.formula, problem.run
    if problem.takes_any_method and problem.task.goal == Goal.DECIDE:
        yield None  # importing networkx takes longer than the next round's arguments do
        while run.referee and run.elapsed() < effort.IMPORT_AFTER and "networkx" not in sys.modules:
            yield None
    if not run.load("networkx"):
        return
    from ..structure import graph as graphs

    if graph := graphs.graph_of(graphs.scopes(formula, run), run):
        band = ints(graphs.bandwidth_order(graph, run))
        graph.clear()  # it refers to itself, and would wait for the garbage collector
        yield problem.plan(
            "bandwidth", band, problem.by_degree.elimination if problem.kept else None
        )
