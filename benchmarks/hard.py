"""Unsatisfiable formulas without structure, on which a CDCL solver takes long."""

import random
from collections.abc import Callable
from functools import partial
from itertools import combinations

Clauses = list[list[int]]


def random_clauses(length: int, variables: int, count: int, seed: int = 1) -> Clauses:
    rng, all_of_them = random.Random(seed), range(1, variables + 1)
    return [[rng.choice((-v, v)) for v in rng.sample(all_of_them, length)] for _ in range(count)]


def not_all_equal(length: int, variables: int, count: int) -> Clauses:
    clauses = random_clauses(length, variables, count)
    return clauses + [[-x for x in clause] for clause in clauses]


def van_der_waerden(numbers: int, first: int, second: int) -> Clauses:
    """Two colours, neither with an arithmetic progression of its length."""
    return [
        [sign * (start + i * step) for i in range(length)]
        for sign, length in ((1, first), (-1, second))
        for step in range(1, numbers)
        for start in range(1, numbers - (length - 1) * step + 1)
    ]


def colouring(colours: int, vertices: int, edges: int) -> Clauses:
    """Of a random graph."""
    rows = [list(range(v * colours + 1, (v + 1) * colours + 1)) for v in range(vertices)]
    pairs = random.Random(1).sample(list(combinations(rows, 2)), edges)
    return rows + [[-x, -y] for a, b in pairs for x, y in zip(a, b, strict=True)]


FORMULAS: dict[str, Callable[[], Clauses]] = {
    "3-SAT, 310 variables": partial(random_clauses, 3, 310, 1390),
    "3-SAT, 330 variables": partial(random_clauses, 3, 330, 1520),
    "4-SAT, 110 variables": partial(random_clauses, 4, 110, 1130),
    "4-SAT, 120 variables": partial(random_clauses, 4, 120, 1320),
    "5-SAT, 70 variables": partial(random_clauses, 5, 70, 1560),
    "not-all-equal 4-SAT": partial(not_all_equal, 4, 125, 660),
    "van der Waerden 3, 12": partial(van_der_waerden, 135, 3, 12),
    "van der Waerden 5, 5": partial(van_der_waerden, 178, 5, 5),
    "3-colouring": partial(colouring, 3, 580, 1400),
    "4-colouring": partial(colouring, 4, 180, 800),
}
REPLAYED: dict[str, Callable[[], Clauses]] = {
    "3-SAT, 420 variables": partial(random_clauses, 3, 420, 1870),
    "van der Waerden 3, 13": partial(van_der_waerden, 160, 3, 13),
}
EASY = partial(random_clauses, 3, 230, 1030)
