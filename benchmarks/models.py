"""Problems as a user would model them, each with its last bound one step too tight."""

import random
from collections.abc import Callable
from itertools import combinations
from typing import Any

import highspy
from pysat.card import CardEnc
from pysat.card import EncType as CardType
from pysat.pb import EncType as WeightedType
from pysat.pb import PBEnc

from .formulas import Clauses

Terms = dict[int, int]  # a weight for each literal
Model = tuple[list[tuple[Terms, int]], Terms]  # at-most constraints, and a cost

ENCODERS = [
    ("seqcounter", "best"),
    ("totalizer", "bdd"),
    ("cardnetwrk", "binmerge"),
    ("kmtotalizer", "adder"),
]


def grid(rows: int, columns: int, first: int = 1) -> list[list[int]]:
    return [[first + row * columns + column for column in range(columns)] for row in range(rows)]


def at_most(literals: Any, bound: int) -> tuple[Terms, int]:
    return dict.fromkeys(literals, 1), bound


def at_least(literals: Any, bound: int) -> tuple[Terms, int]:
    negated = [-x for x in literals]
    return at_most(negated, len(negated) - bound)


def prices(rng: random.Random, literals: Any, most: int) -> Terms:
    return {x: rng.randint(1, most) for x in literals}


def flat(rows: list[list[int]]) -> list[int]:
    return [x for row in rows for x in row]


def tasks_for_agents(rng: random.Random) -> Model:
    tasks = grid(18, 4)
    loads = [(prices(rng, agent, 12), 26) for agent in zip(*tasks, strict=True)]
    return [at_least(task, 1) for task in tasks] + loads, prices(rng, flat(tasks), 15)


def sensors(rng: random.Random) -> Model:
    sites = range(1, 91)
    return [at_least(rng.sample(sites, 8), 2) for _ in range(60)], prices(rng, sites, 9)


def shifts(rng: random.Random) -> Model:
    staff = grid(14, 10)
    rules = [at_most(days, 6) for days in staff]
    rules += [at_most(days[i : i + 4], 3) for days in staff for i in range(7)]
    rules += [at_least(day, rng.randint(5, 8)) for day in zip(*staff, strict=True)]
    return rules, prices(rng, flat(staff), 5)


def projects(rng: random.Random) -> Model:
    every = range(1, 41)
    needs = [at_most([a, -b], 1) for a, b in (rng.sample(every, 2) for _ in range(12))]
    budgets = [(prices(rng, every, 20), 150) for _ in range(3)]
    return needs + budgets, prices(rng, [-x for x in every], 12)


def guards(rng: random.Random) -> Model:
    spots = {i: (rng.random(), rng.random()) for i in range(1, 161)}
    near = [
        [j for j, (u, v) in spots.items() if (x - u) ** 2 + (y - v) ** 2 < 0.016]
        for x, y in spots.values()
    ]
    return [at_least(it, 1) for it in near], dict.fromkeys(spots, 1)


def lectures(rng: random.Random) -> Model:
    courses = grid(30, 8)
    rules = [at_least(slots, 1) for slots in courses]
    rules += [at_most(slot, 4) for slot in zip(*courses, strict=True)]
    for group in (rng.sample(courses, 5) for _ in range(8)):
        rules += [at_most(slot, 1) for slot in zip(*group, strict=True)]
    return rules, prices(rng, flat(courses), 6)


def room_mates(rng: random.Random) -> Model:
    pairs = dict(enumerate((it for it in combinations(range(41), 2) if rng.random() < 0.2), 1))
    people = [[x for x, pair in pairs.items() if person in pair] for person in range(41)]
    return [at_most(it, 1) for it in people], dict.fromkeys((-x for x in pairs), 1)


def depots(rng: random.Random) -> Model:
    shops, is_open = grid(20, 8), range(161, 169)
    rules = [at_least(shop, 1) for shop in shops] + [at_most(is_open, 3)]
    rules += [at_most([x, -y], 1) for shop in shops for x, y in zip(shop, is_open, strict=True)]
    return rules, prices(rng, flat(shops), 12)


def diet(rng: random.Random) -> Model:
    foods = range(1, 46)
    needs = [prices(rng, [-x for x in rng.sample(foods, 30)], 9) for _ in range(6)]
    return [(it, sum(it.values()) - 55) for it in needs], prices(rng, foods, 10)


def advertisements(rng: random.Random) -> Model:
    spans = {x: (start := rng.randrange(60), start + rng.randint(2, 9)) for x in range(1, 121)}
    airing = ([x for x, (a, b) in spans.items() if a <= minute < b] for minute in range(68))
    return [at_most(it, 2) for it in airing], prices(rng, [-x for x in spans], 4)


PROBLEMS: list[Callable[[random.Random], Model]] = [
    *(tasks_for_agents, sensors, shifts, projects, guards),
    *(lectures, room_mates, depots, diet, advertisements),
]


def optimum(model: Model) -> tuple[int, float]:
    """By HiGHS's own branch and cut, with its seconds."""
    rules, cost = model
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    highs.silent()
    chosen = [highs.addBinary() for _ in range(variables_of(model))]

    def total(terms: Terms) -> Any:
        return sum(w * (chosen[x - 1] if x > 0 else 1 - chosen[-x - 1]) for x, w in terms.items())

    for terms, bound in rules:
        if terms:
            highs.addConstr(total(terms) <= bound)
    highs.setOptionValue("mip_rel_gap", 0)
    highs.minimize(total(cost))
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError("the model has no optimum")
    return round(highs.getObjectiveValue()), highs.getRunTime()


def variables_of(model: Model) -> int:
    return max(abs(x) for terms in [model[1], *(it[0] for it in model[0])] for x in terms)


def clauses_of(model: Model, most: int, counter: str, adder: str) -> Clauses:
    clauses: Clauses = []
    highest = variables_of(model)
    for terms, bound in [*model[0], (model[1], most)]:
        literals, weights = list(terms), list(terms.values())
        if sum(weights) <= bound:
            continue
        if set(weights) == {1}:
            cnf = CardEnc.atmost(literals, bound, highest, encoding=getattr(CardType, counter))
        else:
            cnf = PBEnc.leq(
                literals, weights, bound, highest, encoding=getattr(WeightedType, adder)
            )
        clauses, highest = clauses + cnf.clauses, max(highest, cnf.nv)
    return clauses
