"""How much analysis a formula gets, and which results are good enough."""

from __future__ import annotations

# With so few variables any order will do.
TRIVIAL_VARIABLES = 16
# About what importing networkx takes. It can't be interrupted, so a rival gets as long first.
NETWORKX_SECONDS = 0.25
# networkx can't be interrupted, and searches a graph of this size in a fraction of a second.
MAX_NODES, MAX_EDGES, BYTES_PER_EDGE = 40_000, 200_000, 600
# The variables of a longer clause are joined in a path, as a clique would be most of the graph.
MAX_CLIQUE = 70
# A narrower grid is easy under any good order.
SHORTEST_ROW = 5

# Shares of the budget: a grid is nearly always right when it is found, pruning gives the smallest
# projections, and a second engine on the same order seldom does better than the first.
GRID_WEIGHT, PRUNING_WEIGHT, FALLBACK_WEIGHT = 4, 8, 0.5

# The largest residual to list, and what each literal takes as Python's lists and ours.
MAX_LITERALS, BYTES_PER_LITERAL = 50_000_000, 100
# In literals; pruning a larger projection would take minutes.
MAX_PRUNED = 2_000_000
# A projection this many times the input is taken at once; else a smaller one has some more rounds.
ACCEPTED_GROWTH, PATIENCE = 4, 2
# In clauses; no other plan will make so many into few.
HOPELESS = 2**40

# A circuit's truth tables know their cost, and give up early if the budget is short of it. So a
# large share costs the other plans little.
TABLE_WEIGHT = 2
# In literals. Budgets grow with the formula but a gate's BDD should not, so a larger circuit gets a
# smaller share.
SMALL_CIRCUIT = 30_000
# The search for equal gates goes deeper in each round. The last takes up to half a minute.
SWEEP_DEPTHS = 6
