"""Fewest slots for 60 exams with clashes, a hall of 300 seats and a few fixed dates.

WCNF; a ladder: the cost is the slots. The encodings come out of one loop over the slots, between
other clauses, with variables made on first use.
"""

import itertools
import random

from pysat.formula import WCNF, IDPool
from pysat.pb import PBEnc

ANSWER = 14  # the least cost; CP-SAT 9.15 proves it on natural()
LADDER = True
EXAMS, SLOTS, SEATS, FIXED = 60, 18, 300, {0: 0, 1: 3, 2: 3, 3: 7}


def data():
    rng = random.Random(12)
    clashes = [
        (a, b)
        for a, b in itertools.combinations(range(EXAMS), 2)
        if rng.random() < 0.2 and b not in FIXED
    ]
    return [rng.randint(15, 110) for _ in range(EXAMS)], clashes


def build():
    (size, clashes), pool, f = data(), IDPool(), WCNF()
    for s in range(SLOTS):
        f.extend([-pool.id((a, s)), -pool.id((b, s))] for a, b in clashes)
        f.extend(
            PBEnc.atmost([pool.id((e, s)) for e in range(EXAMS)], size, SEATS, vpool=pool).clauses
        )
        f.extend([-pool.id((e, s)), pool.id(s)] for e in range(EXAMS))
        if s:
            f.append([-pool.id(s), pool.id(s - 1)])
        f.append([-pool.id(s)], weight=1)
    for e in range(EXAMS):
        f.append(
            [pool.id((e, FIXED[e]))] if e in FIXED else [pool.id((e, s)) for s in range(SLOTS)]
        )
    return f


def natural(m):
    size, clashes = data()
    x = [[m.new_bool_var("") for _ in range(SLOTS)] for _ in size]
    used = [m.new_bool_var("") for _ in range(SLOTS)]
    for s in range(SLOTS):
        for a, b in clashes:
            m.add_bool_or(~x[a][s], ~x[b][s])
        m.add(sum(n * row[s] for n, row in zip(size, x, strict=False)) <= SEATS * used[s])
        if s:
            m.add_implication(used[s], used[s - 1])
    for e, row in enumerate(x):
        m.add_exactly_one(row)
        if e in FIXED:
            m.add(row[FIXED[e]] == 1)
    m.minimize(sum(used))
