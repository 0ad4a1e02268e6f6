"""Split a clinical trial's patients into equal arms whose baseline measurements nearly match.
Arms are one-hot, their sizes use modulo totalizers, and the bands use PBEnc's BDD encoding."""

import itertools
import random

from pysat import card, pb
from pysat.formula import CNF, IDPool

ANSWER = True
PATIENTS, ARMS, MEASUREMENTS, TOLERANCE = 48, 3, 6, 3


def bands():
    rng = random.Random(115)
    result = []
    for _ in range(MEASUREMENTS):
        scores = [rng.randint(1, 20) for _ in range(PATIENTS)]
        share = round(sum(scores) / ARMS)
        result.append((scores, share - TOLERANCE, share + TOLERANCE))
    return result


def build():
    pool = IDPool()
    formula = CNF()
    member = [[pool.id((arm, patient)) for patient in range(PATIENTS)] for arm in range(ARMS)]
    for choices in zip(*member, strict=True):
        formula.append(list(choices))
        formula.extend([-a, -b] for a, b in itertools.combinations(choices, 2))
    for arm in member:
        size = PATIENTS // ARMS
        formula.extend(card.CardEnc.equals(arm, size, vpool=pool, encoding=card.EncType.mtotalizer))
        for scores, least, most in bands():
            formula.extend(pb.PBEnc.geq(arm, scores, least, vpool=pool, encoding=pb.EncType.bdd))
            formula.extend(pb.PBEnc.leq(arm, scores, most, vpool=pool, encoding=pb.EncType.bdd))
    return formula


def natural(m):
    member = [[m.new_bool_var("") for _ in range(PATIENTS)] for _ in range(ARMS)]
    for choices in zip(*member, strict=True):
        m.add_exactly_one(choices)
    for arm in member:
        m.add(sum(arm) == PATIENTS // ARMS)
        for scores, least, most in bands():
            total = sum(score * chosen for score, chosen in zip(scores, arm, strict=True))
            m.add_linear_constraint(total, least, most)
