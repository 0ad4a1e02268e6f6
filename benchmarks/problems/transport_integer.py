"""Lorry loads from 6 depots to 8 shops within a budget, written with pysat.integer and clausified.

CNF.
"""

import random

from pysat.formula import IDPool
from pysat.integer import Integer, IntegerEngine

ANSWER = True  # and False with short=1; both from CP-SAT 9.15 on natural()
DEPOTS, SHOPS, MOST, BUDGET = 6, 8, 10, 183


def data():
    rng = random.Random(7)
    demand = [rng.randint(8, 16) for _ in range(SHOPS)]
    return (
        demand,
        sum(demand) // DEPOTS + 1,
        [[rng.randint(1, 9) for _ in range(SHOPS)] for _ in range(DEPOTS)],
    )


def build(short=0):
    """BUDGET is the least cost, so short=1 has no model."""
    (demand, supply, cost), pool = data(), IDPool()
    x = [
        [Integer(f"x{d}_{s}", 0, MOST, encoding="order", vpool=pool) for s in range(SHOPS)]
        for d in range(DEPOTS)
    ]
    engine = IntegerEngine([v for row in x for v in row], vpool=pool)
    for row in x:
        engine.add_linear(sum(row) <= supply)
    for s in range(SHOPS):
        engine.add_linear(sum(row[s] for row in x) >= demand[s])
    engine.add_linear(
        sum(cost[d][s] * x[d][s] for d in range(DEPOTS) for s in range(SHOPS)) <= BUDGET - short
    )
    return engine.clausify()


def natural(m, short=0):
    demand, supply, cost = data()
    x = [[m.new_int_var(0, MOST, "") for _ in range(SHOPS)] for _ in range(DEPOTS)]
    for row in x:
        m.add(sum(row) <= supply)
    for s in range(SHOPS):
        m.add(sum(row[s] for row in x) >= demand[s])
    total = sum(cost[d][s] * x[d][s] for d in range(DEPOTS) for s in range(SHOPS))
    m.add(total <= BUDGET - short)
