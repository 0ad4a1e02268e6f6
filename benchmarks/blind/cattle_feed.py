"""Mix the cheapest batch of cattle feed from whole sacks, with every nutrient inside its band.
Sack counts are order-encoded pysat.integer variables, and each further sack is a soft clause."""

import random

from pysat.formula import WCNF, IDPool
from pysat.integer import Integer, IntegerEngine

ANSWER = 997
INGREDIENTS, NUTRIENTS, MOST_SACKS = 20, 5, 8


def recipe():
    rng = random.Random(104)
    prices = [rng.randint(12, 55) for _ in range(INGREDIENTS)]
    last_batch = [rng.randint(1, MOST_SACKS - 1) for _ in range(INGREDIENTS)]
    bands = []
    for _ in range(NUTRIENTS):
        content = [rng.randint(1, 25) for _ in range(INGREDIENTS)]
        target = weighted(content, last_batch)
        bands.append((content, target * 97 // 100, target * 108 // 100))
    return prices, bands


def weighted(factors, amounts):
    return sum(factor * amount for factor, amount in zip(factors, amounts, strict=True))


def build():
    prices, bands = recipe()
    pool = IDPool()
    sacks = [
        Integer(f"sacks{kind}", 0, MOST_SACKS, encoding="order", vpool=pool)
        for kind in range(INGREDIENTS)
    ]
    engine = IntegerEngine(vars=sacks, vpool=pool)
    for content, least, most in bands:
        engine.add_linear(weighted(content, sacks) >= least)
        engine.add_linear(weighted(content, sacks) <= most)
    formula = WCNF()
    formula.extend(engine.clausify().clauses)
    for price, count in zip(prices, sacks, strict=True):
        for sack in range(1, MOST_SACKS + 1):
            formula.append([-count.ge(sack)], weight=price)
    return formula


def natural(m):
    prices, bands = recipe()
    sacks = [m.new_int_var(0, MOST_SACKS, "") for _ in prices]
    for content, least, most in bands:
        m.add_linear_constraint(weighted(content, sacks), least, most)
    m.minimize(weighted(prices, sacks))
