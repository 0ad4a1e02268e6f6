"""Choose a lunar lander's instruments within its mass, power and data budgets, losing the least
science value. The budgets use PBEnc's adder encoding, and prerequisites are binary clauses."""

import random

from pysat.formula import WCNF
from pysat.pb import EncType, PBEnc

ANSWER = 1695
INSTRUMENTS = 60


def proposals():
    rng = random.Random(103)
    needs = [[rng.randint(20, 400) for _ in range(INSTRUMENTS)] for _ in range(3)]
    science = [sum(column) // 20 + rng.randint(1, 40) for column in zip(*needs, strict=True)]
    relies_on = [rng.sample(range(INSTRUMENTS), 2) for _ in range(INSTRUMENTS // 6)]
    return [(need, sum(need) * 2 // 5) for need in needs], science, relies_on


def build():
    budgets, science, relies_on = proposals()
    flown = list(range(1, INSTRUMENTS + 1))
    formula = WCNF()
    for literal, value in zip(flown, science, strict=True):
        formula.append([literal], weight=value)
    for need, limit in budgets:
        budget = PBEnc.leq(flown, need, limit, top_id=formula.nv, encoding=EncType.adder)
        formula.extend(budget.clauses)
    for instrument, support in relies_on:
        formula.append([-flown[instrument], flown[support]])
    return formula


def natural(m):
    budgets, science, relies_on = proposals()
    flown = [m.new_bool_var("") for _ in science]
    for need, limit in budgets:
        m.add(sum(amount * chosen for amount, chosen in zip(need, flown, strict=True)) <= limit)
    for instrument, support in relies_on:
        m.add_implication(flown[instrument], flown[support])
    m.minimize(sum(value * (1 - chosen) for value, chosen in zip(science, flown, strict=True)))
