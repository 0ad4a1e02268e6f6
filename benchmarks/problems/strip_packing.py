"""Lowest strip for 20 rectangles, in the order encoding of Soh et al.

WCNF; a ladder: the cost is the height.
"""

import itertools
import random

from pysat.formula import WCNF, IDPool

ANSWER = 19  # the least cost; CP-SAT 9.15 proves it on natural()
LADDER = True
COUNT, WIDTH, HEIGHT = 20, 20, 40


def rectangles():
    rng = random.Random(5)
    return [(rng.randint(2, 7), rng.randint(2, 7)) for _ in range(COUNT)]


def build():
    pool, f, size = IDPool(), WCNF(), rectangles()

    def by(i, axis, t):
        return pool.id((i, axis, t))  # the coordinate is at most t

    room = WIDTH, HEIGHT
    for i, axis in itertools.product(range(COUNT), (0, 1)):
        f.extend([-by(i, axis, t), by(i, axis, t + 1)] for t in range(room[axis]))
        f.append([by(i, axis, room[axis] - size[i][axis])])
    for pair in itertools.combinations(range(COUNT), 2):
        sides = []
        for (i, j), axis in itertools.product((pair, pair[::-1]), (0, 1)):
            side, s = pool.id(("before", i, j, axis)), size[i][axis]
            sides.append(side)
            f.append([-side, -by(j, axis, s - 1)])
            f.extend([-side, -by(j, axis, t), by(i, axis, t - s)] for t in range(s, room[axis] + 1))
        f.append(sides)
    for h in range(HEIGHT):
        fits = pool.id(("height", h))
        f.extend(
            [-fits, by(i, 1, h - size[i][1])] if h >= size[i][1] else [-fits] for i in range(COUNT)
        )
        f.append([-fits, pool.id(("height", h + 1))])
        f.append([fits], weight=1)
    return f


def natural(m):
    top, xs, ys = m.new_int_var(0, HEIGHT, ""), [], []
    for w, h in rectangles():
        x, y = m.new_int_var(0, WIDTH - w, ""), m.new_int_var(0, HEIGHT - h, "")
        xs.append(m.new_fixed_size_interval_var(x, w, ""))
        ys.append(m.new_fixed_size_interval_var(y, h, ""))
        m.add(top >= y + h)
    m.add_no_overlap_2d(xs, ys)
    m.minimize(top)
