"""Commit an island grid's generators through a day at the least running and start-up cost.
PBEnc covers each period's load, and an AND gate marks each start and enforces the least run."""

import math
import random

from pysat.formula import WCNF, IDPool
from pysat.pb import PBEnc

ANSWER = 5028
UNITS, PERIODS, LEAST_RUN = 12, 8, 3


def grid():
    rng = random.Random(105)
    output = [rng.randint(8, 60) for _ in range(UNITS)]
    running = [round(megawatts * rng.uniform(1.5, 3.5)) for megawatts in output]
    starting = [rng.randint(15, 80) for _ in range(UNITS)]
    shape = [0.35 + 0.4 * math.sin(math.pi * period / PERIODS) for period in range(PERIODS)]
    load = [int(sum(output) * share * rng.uniform(0.9, 1.1)) for share in shape]
    return output, running, starting, load


def build():
    output, running, starting, load = grid()
    pool = IDPool()
    formula = WCNF()
    for unit in range(UNITS):
        formula.append([-pool.id(("on", unit, -1))])
    for period, demand in enumerate(load):
        online = [pool.id(("on", unit, period)) for unit in range(UNITS)]
        formula.extend(PBEnc.atleast(online, output, demand, vpool=pool).clauses)
        for unit, now in enumerate(online):
            before = pool.id(("on", unit, period - 1))
            start = pool.id(("start", unit, period))
            formula.extend([[-start, now], [-start, -before], [start, -now, before]])
            for later in range(period + 1, min(PERIODS, period + LEAST_RUN)):
                formula.append([-start, pool.id(("on", unit, later))])
            formula.append([-now], weight=running[unit])
            formula.append([-start], weight=starting[unit])
    return formula


def natural(m):
    output, running, starting, load = grid()
    online = [[m.new_bool_var("") for _ in load] for _ in output]
    costs = []
    for period, demand in enumerate(load):
        m.add(sum(output[unit] * online[unit][period] for unit in range(UNITS)) >= demand)
        for unit, row in enumerate(online):
            start = m.new_bool_var("")
            m.add(start >= row[period] - (row[period - 1] if period else 0))
            for later in row[period : period + LEAST_RUN]:
                m.add_implication(start, later)
            costs.append(running[unit] * row[period] + starting[unit] * start)
    m.minimize(sum(costs))
