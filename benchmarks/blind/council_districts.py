"""Ask whether equal council districts of nearby precincts can hand one party a number of seats.
District sizes, majorities and the seat total all use a hand-written sequential counter."""

import math
import random

from pysat.formula import CNF, IDPool

ANSWER = False
DISTRICTS, SIZE, SEATS, SPARE_SUPPORT = 12, 15, 9, -1
NEAREST_HALLS = 5


def town():
    rng = random.Random(114)
    halls = [(rng.random(), rng.random()) for _ in range(DISTRICTS)]
    reachable = []
    for precinct in range(DISTRICTS * SIZE):
        spot = [rng.gauss(centre, 0.06) for centre in halls[precinct % DISTRICTS]]
        by_distance = sorted((math.dist(spot, hall), d) for d, hall in enumerate(halls))
        reachable.append([district for _, district in by_distance[:NEAREST_HALLS]])
    majority = SIZE // 2 + 1
    supporters = set(rng.sample(range(len(reachable)), SEATS * majority + SPARE_SUPPORT))
    return reachable, supporters, majority


def counter(formula, pool, literals, limit):
    true = pool.id("true")
    reached = [true] + [-true] * limit
    for literal in literals:
        following = [true] + [pool.id() for _ in range(limit)]
        for level in range(1, limit + 1):
            formula.append([-reached[level], following[level]])
            formula.append([-literal, -reached[level - 1], following[level]])
            formula.append([-following[level], reached[level], literal])
            formula.append([-following[level], reached[level - 1]])
        reached = following
    return reached


def build():
    reachable, supporters, majority = town()
    pool = IDPool()
    formula = CNF()
    formula.append([pool.id("true")])

    def exactly(literals, count):
        at_least = counter(formula, pool, literals, count + 1)
        formula.extend([[at_least[count]], [-at_least[count + 1]]])

    for precinct, districts in enumerate(reachable):
        exactly([pool.id((precinct, district)) for district in districts], 1)
    won = []
    for district in range(DISTRICTS):
        nearby = [precinct for precinct, options in enumerate(reachable) if district in options]
        exactly([pool.id((precinct, district)) for precinct in nearby], SIZE)
        votes = [pool.id((precinct, district)) for precinct in nearby if precinct in supporters]
        won.append(counter(formula, pool, votes, majority)[majority])
    formula.append([counter(formula, pool, won, SEATS)[SEATS]])
    return formula


def natural(m):
    reachable, supporters, majority = town()
    joins = [{district: m.new_bool_var("") for district in options} for options in reachable]
    for choices in joins:
        m.add_exactly_one(choices.values())
    won = [m.new_bool_var("") for _ in range(DISTRICTS)]
    for district, seat in enumerate(won):
        m.add(sum(choices.get(district, 0) for choices in joins) == SIZE)
        votes = sum(joins[precinct].get(district, 0) for precinct in sorted(supporters))
        m.add(votes >= majority * seat)
    m.add(sum(won) >= SEATS)
