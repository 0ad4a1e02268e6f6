"""Fewest bins. WCNF; pairwise at-most-ones, PBEnc, and the user's own symmetry breaking."""

import itertools
import random

from pysat.formula import WCNF, IDPool
from pysat.pb import PBEnc

ANSWER = 17  # the least cost; CP-SAT 9.15 proves it on natural()
ITEMS, CAPACITY = 50, 150


def sizes():
    rng = random.Random(3)
    size = sorted((rng.randint(20, 75) for _ in range(ITEMS)), reverse=True)
    return size, sum(size) // CAPACITY + 4


def build():
    (size, bins), pool, f = sizes(), IDPool(), WCNF()
    x = [[pool.id((i, b)) for b in range(bins)] for i in range(ITEMS)]
    used = [pool.id(b) for b in range(bins)]
    for i, row in enumerate(x):
        f.append(row)
        f.extend([-a, -b] for a, b in itertools.combinations(row, 2))
        f.extend([-row[b], used[b]] for b in range(bins))
        f.extend([-a] for a in row[i + 1 :])  # item i goes into one of the first i + 1 bins
    for b in range(bins):
        f.extend(PBEnc.atmost([row[b] for row in x], size, CAPACITY, vpool=pool).clauses)
        if b:
            f.append([-used[b], used[b - 1]])
        f.append([-used[b]], weight=1)
    return f


def natural(m):
    size, bins = sizes()
    x = [[m.new_bool_var("") for _ in range(bins)] for _ in size]
    used = [m.new_bool_var("") for _ in range(bins)]
    for i, row in enumerate(x):
        m.add_exactly_one(row)
        m.add(sum(row[i + 1 :]) == 0)
    for b in range(bins):
        m.add(sum(s * row[b] for s, row in zip(size, x, strict=False)) <= CAPACITY * used[b])
        if b:
            m.add_implication(used[b], used[b - 1])
    m.minimize(sum(used))
