"""Sixteen nurses work at most 9 of 14 days, and each day has shifts of 4, 4 and 3. CNF; CardEnc.

The contract counts a "works" variable for each nurse and day.
"""

import itertools

from pysat.card import CardEnc

from ..labels import LabelledCNF

ANSWER = False  # the days need 154 shifts, and the nurses give at most 144
NURSES, DAYS, MOST, NEED = 16, 14, 9, (4, 4, 3)


def build():
    f, fresh = LabelledCNF(), itertools.count(1)
    x = [[[next(fresh) for _ in NEED] for _ in range(DAYS)] for _ in range(NURSES)]
    works = [[next(fresh) for _ in range(DAYS)] for _ in range(NURSES)]
    f.nv = works[-1][-1]
    for n in range(NURSES):
        f.begin(None)
        for shifts, day in zip(x[n], works[n], strict=False):
            f.extend([-a, -b] for a, b in itertools.combinations(shifts, 2))
            f.extend([-a, day] for a in shifts)
            f.append([-day, *shifts])
        f.begin(f"contract of nurse {n}")
        f.extend(CardEnc.atmost(works[n], MOST, top_id=f.nv))
    for d in range(DAYS):
        for s, need in enumerate(NEED):
            f.begin(f"cover of shift {s} on day {d}")
            f.extend(CardEnc.atleast([x[n][d][s] for n in range(NURSES)], need, top_id=f.nv))
    return f


def natural(m):  # m is a CP-SAT CpModel
    x = [[[m.new_bool_var("") for _ in NEED] for _ in range(DAYS)] for _ in range(NURSES)]
    for nurse in x:
        works = [m.new_bool_var("") for _ in range(DAYS)]
        for shifts, day in zip(nurse, works, strict=False):
            m.add(sum(shifts) == day)
        m.add(sum(works) <= MOST)
    for d in range(DAYS):
        for s, need in enumerate(NEED):
            m.add(sum(nurse[d][s] for nurse in x) >= need)
