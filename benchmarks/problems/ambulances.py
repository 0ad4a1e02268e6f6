"""Place 10 ambulances on 100 sites so that the fewest people are out of reach.

WCNF; soft clauses that are not units.
"""

import math
import random

from pysat.card import CardEnc, EncType
from pysat.formula import WCNF

ANSWER = 761  # the least cost; CP-SAT 9.15 proves it on natural()
SITES, DISTRICTS, FLEET, REACH = 100, 250, 10, 15


def districts():
    rng = random.Random(11)

    def point():
        return (rng.randrange(100), rng.randrange(100))

    sites = [point() for _ in range(SITES)]
    near = [
        [s for s in range(SITES) if math.dist(p, sites[s]) <= REACH]
        for p in [point() for _ in range(DISTRICTS)]
    ]
    return [(reach, rng.randint(1, 30)) for reach in near if reach]


def build():
    f = WCNF()
    f.extend(CardEnc.atmost(list(range(1, SITES + 1)), FLEET, encoding=EncType.totalizer).clauses)
    for reach, people in districts():
        f.append([s + 1 for s in reach], weight=people)
    return f


def natural(m):
    x, cost = [m.new_bool_var("") for _ in range(SITES)], 0
    m.add(sum(x) <= FLEET)
    for reach, people in districts():
        missed = m.new_bool_var("")
        m.add_bool_or([missed] + [x[s] for s in reach])
        cost += people * missed
    m.minimize(cost)
