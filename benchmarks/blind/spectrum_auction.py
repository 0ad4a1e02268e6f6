"""Pick the winning package bids of a spectrum auction so that the least bid value is turned down.
Each licence and each bidder has a ladder at-most-one, and each bid is a weighted soft clause."""

import random

from pysat.card import CardEnc, EncType
from pysat.formula import WCNF, IDPool

ANSWER = 20462
LICENCES, BIDDERS, BIDS_EACH = 60, 50, 4


def auction():
    rng = random.Random(101)
    worth = [rng.randint(10, 60) for _ in range(LICENCES)]
    prices = []
    rivals = [[] for _ in range(LICENCES + BIDDERS)]
    for bid in range(BIDDERS * BIDS_EACH):
        package = rng.sample(range(LICENCES), rng.randint(2, 4))
        prices.append(round(sum(worth[lot] for lot in package) * rng.uniform(0.7, 1.4)))
        for lot in package:
            rivals[lot].append(bid)
        rivals[LICENCES + bid // BIDS_EACH].append(bid)
    return prices, [group for group in rivals if len(group) > 1]


def build():
    prices, rivals = auction()
    pool = IDPool()
    formula = WCNF()
    for group in rivals:
        wins = [pool.id(f"bid{bid}") for bid in group]
        formula.extend(CardEnc.atmost(wins, 1, vpool=pool, encoding=EncType.ladder).clauses)
    for bid, price in enumerate(prices):
        formula.append([pool.id(f"bid{bid}")], weight=price)
    return formula


def natural(m):
    prices, rivals = auction()
    wins = [m.new_bool_var("") for _ in prices]
    for group in rivals:
        m.add_at_most_one(wins[bid] for bid in group)
    m.minimize(sum(price * (1 - won) for price, won in zip(prices, wins, strict=True)))
