"""Capacitated warehouses: 12 sites, 40 customers, opening and transport costs.

WCNF; PBEnc with top_id.
"""

import math
import random

from pysat.formula import WCNF
from pysat.pb import PBEnc

ANSWER = 1508  # the least cost; CP-SAT 9.15 proves it on natural()
SITES, CUSTOMERS, CAPACITY = 12, 40, 140


def data():
    rng = random.Random(9)
    places = [(rng.randrange(100), rng.randrange(100)) for _ in range(SITES + CUSTOMERS)]
    far = [[1 + int(math.dist(c, s)) for s in places[:SITES]] for c in places[SITES:]]
    return (
        far,
        [rng.randint(5, 25) for _ in range(CUSTOMERS)],
        [rng.randint(100, 200) for _ in range(SITES)],
    )


def build():
    (far, demand, rent), f = data(), WCNF()

    def serves(c, s):
        return SITES * (c + 1) + s + 1  # s + 1 says that site s is open

    for c in range(CUSTOMERS):
        f.append([serves(c, s) for s in range(SITES)])
        for s in range(SITES):
            f.append([-serves(c, s), s + 1])
            f.append([-serves(c, s)], weight=far[c][s])
    for s in range(SITES):
        f.extend(
            PBEnc.leq(
                [serves(c, s) for c in range(CUSTOMERS)], demand, CAPACITY, top_id=f.nv
            ).clauses
        )
        f.append([-(s + 1)], weight=rent[s])
    return f


def natural(m):
    far, demand, rent = data()
    x = [[m.new_bool_var("") for _ in rent] for _ in demand]
    opened = [m.new_bool_var("") for _ in rent]
    for row in x:
        m.add_bool_or(row)
        for a, b in zip(row, opened, strict=False):
            m.add_implication(a, b)
    for s in range(SITES):
        m.add(sum(d * row[s] for d, row in zip(demand, x, strict=False)) <= CAPACITY)
    m.minimize(
        sum(r * o for r, o in zip(rent, opened, strict=False))
        + sum(w * v for ws, row in zip(far, x, strict=False) for w, v in zip(ws, row, strict=False))
    )
