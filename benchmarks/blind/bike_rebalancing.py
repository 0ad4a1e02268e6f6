"""Move shared bikes from full docks to empty ones overnight over the least total distance.
Each shipment is a unary integer, and a hand-written totalizer adds them up at each dock."""

import itertools
import random

from pysat.formula import WCNF, IDPool

ANSWER = 1986
FULL_DOCKS, EMPTY_DOCKS, VAN_LOAD = 12, 14, 6


def city():
    rng = random.Random(108)
    full = [(rng.randint(0, 30), rng.randint(0, 40)) for _ in range(FULL_DOCKS)]
    empty = [(rng.randint(10, 50), rng.randint(0, 40)) for _ in range(EMPTY_DOCKS)]
    distance = [[1 + abs(x - u) + abs(y - v) for u, v in empty] for x, y in full]
    wanted = [rng.randint(4, 11) for _ in empty]
    spare = [sum(wanted) // FULL_DOCKS + rng.randint(1, 3) for _ in full]
    return distance, spare, wanted


def total(formula, pool, numbers):
    if len(numbers) == 1:
        return numbers[0]
    left = total(formula, pool, numbers[: len(numbers) // 2])
    right = total(formula, pool, numbers[len(numbers) // 2 :])
    result = [pool.id() for _ in left + right]
    for i, j in itertools.product(range(len(left) + 1), range(len(right) + 1)):
        if i + j:
            reached = ([-left[i - 1]] if i else []) + ([-right[j - 1]] if j else [])
            formula.append([*reached, result[i + j - 1]])
        if i + j < len(result):
            formula.append([*left[i : i + 1], *right[j : j + 1], -result[i + j]])
    return result


def build():
    distance, spare, wanted = city()
    pool = IDPool()
    formula = WCNF()
    moved = [[[pool.id() for _ in range(VAN_LOAD)] for _ in wanted] for _ in spare]
    for source, row in enumerate(moved):
        for target, bikes in enumerate(row):
            formula.extend([fewer, -more] for fewer, more in itertools.pairwise(bikes))
            for bike in bikes:
                formula.append([-bike], weight=distance[source][target])
        formula.append([-total(formula, pool, row)[spare[source]]])
    for target, need in enumerate(wanted):
        formula.append([total(formula, pool, [row[target] for row in moved])[need - 1]])
    return formula


def natural(m):
    distance, spare, wanted = city()
    moved = [[m.new_int_var(0, VAN_LOAD, "") for _ in wanted] for _ in spare]
    for row, limit in zip(moved, spare, strict=True):
        m.add(sum(row) <= limit)
    for target, need in enumerate(wanted):
        m.add(sum(row[target] for row in moved) >= need)
    routes = itertools.product(range(FULL_DOCKS), range(EMPTY_DOCKS))
    m.minimize(sum(distance[a][b] * moved[a][b] for a, b in routes))
