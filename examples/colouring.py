"""Colour a graph with the fewest colours. The last call has to prove that one fewer won't do.

Here a clique shows that. On a random graph it takes the symmetry of the colours instead.

With a file name as its argument, this also draws the result; that needs matplotlib.
"""

import random
import sys
from itertools import combinations

import networkx as nx

from pysat_zdd import Solver  # was: from pysat.solvers import Solver

VERTICES, MOST = 48, 20

# Neighbours on a map, and 14 vertices that all clash with each other.
graph = nx.random_geometric_graph(VERTICES, 0.22, seed=4)
clique = list(combinations(random.Random(4).sample(range(VERTICES), 14), 2))
graph.add_edges_from(clique)


def has(vertex: int, colour: int) -> int:
    return vertex * MOST + colour + 1


with Solver() as solver:
    for vertex in graph:
        solver.add_clause([has(vertex, colour) for colour in range(MOST)])
    for a, b in graph.edges:
        solver.append_formula([-has(a, colour), -has(b, colour)] for colour in range(MOST))

    allowed = MOST
    while solver.solve():
        true = set(solver.get_model() or ())
        colour_of = {v: next(c for c in range(MOST) if has(v, c) in true) for v in graph}
        allowed -= 1
        solver.append_formula([-has(vertex, allowed)] for vertex in graph)
    print(f"{allowed + 1} colours, and no fewer ({solver.get_plan()})")

if len(sys.argv) > 1:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.2), layout="constrained")
    axes, places = figure.subplots(), nx.get_node_attributes(graph, "pos")
    nx.draw_networkx_edges(graph, places, ax=axes, edge_color="0.8")
    nx.draw_networkx_edges(graph, places, clique, ax=axes, edge_color="0.3", width=0.6)
    colours = [colour_of[vertex] for vertex in graph]
    nx.draw_networkx_nodes(
        graph, places, ax=axes, node_size=130, node_color=colours, cmap="tab20", edgecolors="0.2"
    )
    axes.set_axis_off()
    figure.savefig(sys.argv[1], dpi=100)
