"""Job shop, 15 jobs on 5 machines (the shape of Lawrence's la06-10), in the order encoding.

WCNF. The soft clauses are a ladder, so a loop can tighten them one by one: the cost is the makespan
less LOW.
"""

import itertools
import random

from pysat.formula import WCNF, IDPool

ANSWER = 50  # the least cost; CP-SAT 9.15 proves it on natural()
LADDER = True
JOBS, MACHINES, LOW, HORIZON = 15, 5, 100, 240


def jobs():
    rng = random.Random(4)
    return [
        [(k, rng.randint(1, 19)) for k in rng.sample(range(MACHINES), MACHINES)]
        for _ in range(JOBS)
    ]


def build():
    pool, f, data = IDPool(), WCNF(), jobs()

    def by(op, t):
        return pool.id((op, t))  # op starts at t or earlier

    length = {(j, i): p for j, job in enumerate(data) for i, (_, p) in enumerate(job)}

    def before(a, b, unless=()):
        f.append([*unless, -by(b, length[a] - 1)])
        f.extend([*unless, -by(b, t), by(a, t - length[a])] for t in range(length[a], HORIZON + 1))

    for op in [*length, "end"]:
        f.extend([-by(op, t), by(op, t + 1)] for t in range(HORIZON))
        f.append([by(op, HORIZON)])
    for j, i in length:
        before((j, i), (j, i + 1) if i + 1 < MACHINES else "end")
    for a, b in itertools.combinations(length, 2):
        if data[a[0]][a[1]][0] == data[b[0]][b[1]][0]:
            first = pool.id(("first", a, b))
            before(a, b, [-first])
            before(b, a, [first])
    for t in range(LOW, HORIZON):
        f.append([by("end", t)], weight=1)
    return f


def natural(m):
    end, machines = m.new_int_var(LOW, HORIZON, ""), [[] for _ in range(MACHINES)]
    for job in jobs():
        ready = 0
        for k, p in job:
            start = m.new_int_var(0, HORIZON, "")
            m.add(start >= ready)
            machines[k].append(m.new_fixed_size_interval_var(start, p, ""))
            ready = start + p
        m.add(end >= ready)
    for intervals in machines:
        m.add_no_overlap(intervals)
    m.minimize(end - LOW)
