"""Orders from the variable-interaction graph, in which variables that share a clause are joined.

Importing networkx takes longer than many formulas do, so this module is imported on demand.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from itertools import combinations, islice, pairwise
from typing import Any, TypeAlias

import networkx as nx

from ..._base.flat import Flat
from ..._schedule.run import Run
from .. import effort

Graph: TypeAlias = "nx.Graph[int]"


def scopes(formula: Flat, run: Run) -> Iterator[tuple[int, ...]]:
    """The distinct sets of variables that the clauses have."""
    seen: set[tuple[int, ...]] = set()
    for position, clause in enumerate(formula):
        if position % 2048 == 0:
            run.check("analysing the graph")
        scope = tuple(sorted(set(map(abs, clause))))
        if scope not in seen:
            seen.add(scope)
            yield scope


def graph_of(cliques: Iterable[Collection[int]], run: Run) -> Graph | None:
    """None if it would be too large to analyse."""
    graph: Graph = nx.Graph()
    room = min(effort.MAX_EDGES, run.memory // 4 // effort.BYTES_PER_EDGE)
    edges: dict[tuple[int, int], None] = {}
    for clique in cliques:
        if len(clique) == 1:
            graph.add_nodes_from(clique)
        pairs = combinations(clique, 2) if len(clique) <= effort.MAX_CLIQUE else pairwise(clique)
        edges.update(dict.fromkeys(islice(pairs, room + 1)))
        if len(edges) > room:
            return None
    run.holds = len(edges) * effort.BYTES_PER_EDGE
    remaining = iter(edges)
    while batch := list(islice(remaining, 4096)):
        run.check("analysing the graph")
        graph.add_edges_from(batch)
        if len(graph) > effort.MAX_NODES:
            return None
    return graph


def bandwidth_order(graph: Graph, run: Run) -> list[int]:
    """Reverse Cuthill-McKee: neighbours end up close together."""
    order: list[int] = []
    for component in list(nx.connected_components(graph)):
        run.check()
        if len(component) <= 2:
            order += sorted(component)
            continue
        part = graph if len(component) == len(graph) else nx.Graph(graph.edges(sorted(component)))
        for position, variable in enumerate(nx.utils.cuthill_mckee_ordering(part)):
            if position % 512 == 0:
                run.check()
            order.append(variable)
    return order[::-1]


def describe(formula: Flat, run: Run) -> dict[str, Any]:
    """The graph's figures, for the stats command; empty if it is too large."""
    graph = graph_of(scopes(formula, run), run)
    if graph is None:
        return {}
    place = {variable: rank for rank, variable in enumerate(bandwidth_order(graph, run))}
    return {
        "edges": graph.number_of_edges(),
        "max_degree": max((len(graph[variable]) for variable in graph), default=0),
        "bandwidth": max((abs(place[a] - place[b]) for a, b in graph.edges), default=0),
    }
