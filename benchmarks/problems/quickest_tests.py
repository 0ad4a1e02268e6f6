"""The quickest of 500 tests that cover 200 branches: weighted set cover.

WCNF; plain clauses, no encoder.
"""

import random

from pysat.formula import WCNF

ANSWER = 758  # the least cost; CP-SAT 9.15 proves it on natural()
TESTS, BRANCHES = 500, 200


def data():
    rng = random.Random(10)
    return [rng.sample(range(TESTS), rng.randint(6, 16)) for _ in range(BRANCHES)], [
        rng.randint(5, 60) for _ in range(TESTS)
    ]


def build():
    (covers, seconds), f = data(), WCNF()
    f.extend([t + 1 for t in tests] for tests in covers)
    for t, w in enumerate(seconds):
        f.append([-(t + 1)], weight=w)
    return f


def natural(m):
    covers, seconds = data()
    x = [m.new_bool_var("") for _ in seconds]
    for tests in covers:
        m.add_bool_or(x[t] for t in tests)
    m.minimize(sum(w * v for w, v in zip(seconds, x, strict=False)))
