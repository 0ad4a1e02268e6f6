"""Cover every trip of a tram timetable exactly once with legal duties and the drivers on hand.
Trips use sequential-counter equalities, and a sorting network caps the number of duties."""

import random

from pysat.card import CardEnc, EncType
from pysat.formula import CNF, IDPool

ANSWER = False
TRIPS, DUTIES, DRIVERS = 120, 480, 21


def legal_duties():
    rng = random.Random(113)
    duties = []
    while len(duties) < DUTIES:
        trips = [len(duties) % TRIPS]
        for _ in range(rng.choice([0, 1, 2, 3, 4, 4, 5])):
            trips.append(trips[-1] + rng.randint(2, 9))
        duties.append({trip % TRIPS for trip in trips})
    return duties


def build():
    duties = legal_duties()
    pool = IDPool(start_from=DUTIES + 1)
    formula = CNF()
    for trip in range(TRIPS):
        covering = [number for number, duty in enumerate(duties, 1) if trip in duty]
        formula.extend(CardEnc.equals(covering, 1, vpool=pool).clauses)
    worked = list(range(1, DUTIES + 1))
    formula.extend(CardEnc.atmost(worked, DRIVERS, vpool=pool, encoding=EncType.sortnetwrk).clauses)
    return formula


def natural(m):
    duties = legal_duties()
    worked = [m.new_bool_var("") for _ in duties]
    for trip in range(TRIPS):
        m.add_exactly_one(worked[number] for number, duty in enumerate(duties) if trip in duty)
    m.add(sum(worked) <= DRIVERS)
