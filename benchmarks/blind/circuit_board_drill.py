"""Find the shortest closed path of a drill head over the holes of a circuit board.
Moves have bitwise at-most-ones, and order-encoded ranks rule out subtours."""

import itertools
import math
import random

from pysat.card import CardEnc, EncType
from pysat.formula import WCNF, IDPool

ANSWER = 608
HOLES = 32


def distances():
    rng = random.Random(106)
    spots = [(rng.randint(0, 160), rng.randint(0, 100)) for _ in range(HOLES)]
    pairs = itertools.permutations(range(HOLES), 2)
    return {(a, b): 1 + round(math.dist(spots[a], spots[b])) for a, b in pairs}


def build():
    distance = distances()
    pool = IDPool()
    formula = WCNF()
    move = {pair: pool.id(("move", pair)) for pair in distance}

    def rank_at_least(hole, rank):
        return pool.id(("rank", hole, rank))

    for hole in range(HOLES):
        others = [other for other in range(HOLES) if other != hole]
        for moves in ([move[hole, b] for b in others], [move[a, hole] for a in others]):
            formula.append(moves)
            formula.extend(CardEnc.atmost(moves, 1, vpool=pool, encoding=EncType.bitwise).clauses)
    for hole in range(1, HOLES):
        formula.append([rank_at_least(hole, 1)])
        formula.append([-rank_at_least(hole, HOLES)])
        for rank in range(1, HOLES):
            formula.append([-rank_at_least(hole, rank + 1), rank_at_least(hole, rank)])
    for (a, b), literal in move.items():
        formula.append([-literal], weight=distance[a, b])
        if a and b:
            for rank in range(1, HOLES):
                formula.append([-literal, -rank_at_least(a, rank), rank_at_least(b, rank + 1)])
    return formula


def natural(m):
    distance = distances()
    move = {pair: m.new_bool_var("") for pair in distance}
    m.add_circuit([(a, b, taken) for (a, b), taken in move.items()])
    m.minimize(sum(distance[pair] * taken for pair, taken in move.items()))
