"""Order a shift's cars on an assembly line so that no option's station is overloaded.
Slots hold direct-encoded models, OR gates give the options, and windows are binomial clauses."""

import itertools
import random

from pysat.card import CardEnc, EncType
from pysat.formula import CNF, IDPool

ANSWER = False
CARS, MODELS, EXTRA_SUNROOFS = 80, 14, 1
STATIONS = [(2, 5), (1, 2), (2, 3), (1, 3)]  # At most so many of so many consecutive cars.


def orders():
    rng = random.Random(116)
    # Even models have the sunroof, which is option 0.
    options = [
        [model % 2 == 0] + [rng.random() < 0.6 * most / span for most, span in STATIONS[1:]]
        for model in range(MODELS)
    ]
    sunroofs = CARS * 2 // 5 + EXTRA_SUNROOFS
    cars = [rng.randrange(0 if car < sunroofs else 1, MODELS, 2) for car in range(CARS)]
    return options, [cars.count(model) for model in range(MODELS)]


def build():
    options, demand = orders()
    pool = IDPool()
    formula = CNF()
    built = [[pool.id(("built", slot, model)) for model in range(MODELS)] for slot in range(CARS)]
    for row in built:
        formula.extend(CardEnc.equals(row, 1, vpool=pool, encoding=EncType.pairwise).clauses)
    for model, count in enumerate(demand):
        formula.extend(CardEnc.equals([row[model] for row in built], count, vpool=pool).clauses)
    for option, (most, span) in enumerate(STATIONS):
        fitted = [pool.id(("fitted", slot, option)) for slot in range(CARS)]
        for gate, row in zip(fitted, built, strict=True):
            causes = [row[model] for model in range(MODELS) if options[model][option]]
            formula.append([-gate, *causes])
            formula.extend([-cause, gate] for cause in causes)
        for start in range(CARS - span + 1):
            for too_many in itertools.combinations(fitted[start : start + span], most + 1):
                formula.append([-gate for gate in too_many])
    return formula


def natural(m):
    options, demand = orders()
    built = [[m.new_bool_var("") for _ in range(MODELS)] for _ in range(CARS)]
    for row in built:
        m.add_exactly_one(row)
    for model, count in enumerate(demand):
        m.add(sum(row[model] for row in built) == count)
    for option, (most, span) in enumerate(STATIONS):
        models = [model for model in range(MODELS) if options[model][option]]
        fitted = [sum(row[model] for model in models) for row in built]
        for start in range(CARS - span + 1):
            m.add(sum(fitted[start : start + span]) <= most)
