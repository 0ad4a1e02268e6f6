"""A roster in which the contracts exactly meet the demand.

CNF; a hand-written sequential counter, and holidays as units.
"""

import itertools
import random

from ..labels import LabelledCNF

ANSWER = True  # and False with short=1; both from CP-SAT 9.15 on natural()
NURSES, DAYS, NEED, MOST, NIGHTS = 28, 28, (7, 7, 4), 18, 4


def holidays():
    rng = random.Random(2)
    return [
        (n, d)
        for n in range(NURSES)
        for first in [rng.randrange(DAYS - 2)]
        for d in range(first, first + 3)
    ]


def build(short=0):
    """With short=1 the last nurse works a day less, and there is no roster."""
    f, fresh = LabelledCNF(), itertools.count(1)
    x = [[[next(fresh) for _ in range(3)] for _ in range(DAYS)] for _ in range(NURSES)]

    def at_most(lits, k):  # the textbook counter: r[i][j] if more than j of the first i + 1 hold
        r = [[next(fresh) for _ in range(k)] for _ in lits]
        for i, lit in enumerate(lits):
            f.append([-lit, r[i][0]])
        for i in range(1, len(lits)):
            for j in range(k):
                f.append([-r[i - 1][j], r[i][j]])
        for i in range(1, len(lits)):
            for j in range(1, k):
                f.append([-lits[i], -r[i - 1][j - 1], r[i][j]])
        for i in range(1, len(lits)):
            f.append([-lits[i], -r[i - 1][k - 1]])

    works = [[next(fresh) for _ in range(DAYS)] for _ in range(NURSES)]
    for n in range(NURSES):
        f.begin(None)
        for d in range(DAYS):
            f.extend([-a, -b] for a, b in itertools.combinations(x[n][d], 2))
            f.extend([-a, works[n][d]] for a in x[n][d])
            f.append([-works[n][d]] + x[n][d])
            if d:
                f.extend([-x[n][d - 1][s], -x[n][d][t]] for s in range(3) for t in range(s))
            if d >= 5:
                f.append([-w for w in works[n][d - 5 : d + 1]])
            if d >= 2:
                f.append([works[n][d - 2], -works[n][d - 1], works[n][d]])
        f.begin(f"contract of nurse {n}")
        at_most(works[n], MOST - (short if n == NURSES - 1 else 0))
        at_most([day[2] for day in x[n]], NIGHTS)
    for d in range(DAYS):
        for s in range(3):
            f.begin(f"cover of shift {s} on day {d}")
            at_most([-x[n][d][s] for n in range(NURSES)], NURSES - NEED[s])
    for n, d in holidays():
        f.begin(f"holiday of nurse {n}")
        f.append([-works[n][d]])
    return f


def natural(m, short=0):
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
        m.add(sum(works[n, d] for d in range(DAYS)) <= MOST - (short if n == NURSES - 1 else 0))
        m.add(sum(x[n, d, 2] for d in range(DAYS)) <= NIGHTS)
    for d in range(DAYS):
        for s in range(3):
            m.add(sum(x[n, d, s] for n in range(NURSES)) >= NEED[s])
    for key in holidays():
        m.add(works[key] == 0)
