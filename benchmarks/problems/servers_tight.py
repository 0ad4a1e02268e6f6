"""60 virtual machines onto 10 servers, 98.5% full in cores and in memory, with replicas kept apart.

CNF; PBEnc.
"""

import random

from pysat.card import CardEnc
from pysat.formula import CNF, IDPool
from pysat.pb import PBEnc

ANSWER = True  # CP-SAT 9.15 on natural()
MACHINES, SERVERS, FULL = 60, 10, 0.985


def data():
    rng = random.Random(13)
    needs = [
        [rng.randint(1, 16) for _ in range(MACHINES)],
        [rng.randint(2, 64) for _ in range(MACHINES)],
    ]
    return [(need, int(sum(need) / SERVERS / FULL) + 1) for need in needs]


def build():
    pool, f = IDPool(), CNF()
    for v in range(MACHINES):
        f.extend(CardEnc.equals([pool.id((v, s)) for s in range(SERVERS)], 1, vpool=pool).clauses)
    for s in range(SERVERS):
        here = [pool.id((v, s)) for v in range(MACHINES)]
        for need, capacity in data():
            f.extend(PBEnc.atmost(here, need, capacity, vpool=pool).clauses)
        f.extend([-here[v], -here[v + 1]] for v in range(0, MACHINES // 2, 2))
    return f


def natural(m):
    x = [[m.new_bool_var("") for _ in range(SERVERS)] for _ in range(MACHINES)]
    for row in x:
        m.add_exactly_one(row)
    for s in range(SERVERS):
        for need, capacity in data():
            m.add(sum(n * row[s] for n, row in zip(need, x, strict=False)) <= capacity)
        for v in range(0, MACHINES // 2, 2):
            m.add_bool_or(~x[v][s], ~x[v + 1][s])
