"""A ward's four-week roster with sequence rules and weighted wishes.

WCNF; an IDPool interleaved with CardEnc.
"""

import random

from pysat.card import CardEnc
from pysat.formula import WCNF, IDPool

ANSWER = 95  # the least cost; CP-SAT 9.15 proves it on natural()
NURSES, DAYS, NEED = 24, 28, (6, 6, 3)  # early, late, night


def wishes():
    rng = random.Random(1)
    popular = [d for d in range(DAYS) for _ in range(3 if d % 7 > 3 else 1)]
    off = {(n, rng.choice(popular)): rng.randint(1, 5) for n in range(NURSES) for _ in range(10)}
    on = {
        (n, rng.randrange(DAYS), rng.choice((0, 0, 1))): rng.randint(1, 3)
        for n in range(NURSES)
        for _ in range(6)
    }
    return off, on


def build():
    pool, f = IDPool(), WCNF()

    def x(n, d, s):
        return pool.id(("x", n, d, s))

    def works(n, d):
        return pool.id(("works", n, d))

    for n in range(NURSES):
        for d in range(DAYS):
            f.extend(
                CardEnc.equals(
                    [x(n, d, s) for s in range(3)] + [-works(n, d)], 1, vpool=pool
                ).clauses
            )
            if d:
                f.extend(
                    [-x(n, d - 1, s), -x(n, d, t)] for s in range(3) for t in range(s)
                )  # rotate forwards
            if d >= 5:
                f.append([-works(n, e) for e in range(d - 5, d + 1)])  # at most five days in a row
            if d >= 2:
                f.append([works(n, d - 2), -works(n, d - 1), works(n, d)])  # no single working day
        f.extend(CardEnc.atmost([works(n, d) for d in range(DAYS)], 18, vpool=pool).clauses)
        f.extend(CardEnc.atmost([x(n, d, 2) for d in range(DAYS)], 4, vpool=pool).clauses)
    for d in range(DAYS):
        for s in range(3):
            f.extend(
                CardEnc.atleast([x(n, d, s) for n in range(NURSES)], NEED[s], vpool=pool).clauses
            )
    off, on = wishes()
    for (n, d), w in off.items():
        f.append([-works(n, d)], weight=w)
    for key, w in on.items():
        f.append([x(*key)], weight=w)
    return f


def natural(m):  # m is a CP-SAT CpModel
    x = {
        (n, d, s): m.new_bool_var("") for n in range(NURSES) for d in range(DAYS) for s in range(3)
    }
    works = {(n, d): m.new_bool_var("") for n in range(NURSES) for d in range(DAYS)}
    for n, d in works:
        m.add_exactly_one([x[n, d, s] for s in range(3)] + [~works[n, d]])
        for s in range(3 if d else 0):
            for t in range(s):
                m.add_bool_or(~x[n, d - 1, s], ~x[n, d, t])
        if d >= 5:
            m.add_bool_or(~works[n, e] for e in range(d - 5, d + 1))
        if d >= 2:
            m.add_bool_or(works[n, d - 2], ~works[n, d - 1], works[n, d])
    for n in range(NURSES):
        m.add(sum(works[n, d] for d in range(DAYS)) <= 18)
        m.add(sum(x[n, d, 2] for d in range(DAYS)) <= 4)
    for d in range(DAYS):
        for s in range(3):
            m.add(sum(x[n, d, s] for n in range(NURSES)) >= NEED[s])
    off, on = wishes()
    m.minimize(
        sum(w * works[k] for k, w in off.items()) + sum(w * (1 - x[k]) for k, w in on.items())
    )
