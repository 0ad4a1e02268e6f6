"""120 students rank 6 of 30 projects; projects and supervisors have places; least sum of ranks.

WCNF; CardEnc.
"""

import functools
import operator
import random

from pysat.card import CardEnc, EncType
from pysat.formula import WCNF, IDPool

ANSWER = 20  # the least cost; CP-SAT 9.15 proves it on natural()
STUDENTS, PROJECTS, PLACES, LOAD = 120, 30, 5, 13  # a supervisor has three projects


def choices():
    rng = random.Random(8)
    return [
        sorted(range(PROJECTS), key=lambda p: rng.random() * (1 + p * 7 % PROJECTS / 8))[:6]
        for _ in range(STUDENTS)
    ]


def build():
    pool, f, wants = IDPool(), WCNF(), choices()
    for s, ranked in enumerate(wants):
        f.extend(
            CardEnc.equals(
                [pool.id((s, p)) for p in ranked], 1, vpool=pool, encoding=EncType.pairwise
            ).clauses
        )
        for rank, p in enumerate(ranked[1:], 1):
            f.append([-pool.id((s, p))], weight=rank)
    takers = [[pool.id((s, p)) for s in range(STUDENTS) if p in wants[s]] for p in range(PROJECTS)]
    for p in range(PROJECTS):
        f.extend(CardEnc.atmost(takers[p], PLACES, vpool=pool).clauses)
    for p in range(0, PROJECTS, 3):
        f.extend(
            CardEnc.atmost(
                functools.reduce(operator.iadd, takers[p : p + 3], []), LOAD, vpool=pool
            ).clauses
        )
    return f


def natural(m):
    wants = choices()
    x = {(s, p): m.new_bool_var("") for s in range(STUDENTS) for p in wants[s]}
    for s in range(STUDENTS):
        m.add_exactly_one(x[s, p] for p in wants[s])
    for p in range(PROJECTS):
        m.add(sum(v for (_, q), v in x.items() if q == p) <= PLACES)
    for boss in range(PROJECTS // 3):
        m.add(sum(v for (_, q), v in x.items() if q // 3 == boss) <= LOAD)
    m.minimize(sum(wants[s].index(p) * v for (s, p), v in x.items()))
