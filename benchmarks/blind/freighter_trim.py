"""Load containers into a freighter aircraft so that its nose-up moment reaches the trim target.
Positions are a direct encoding, and hand-written ripple-carry adders sum the binary moments."""

import itertools
import random

from pysat.formula import CNF, IDPool

ANSWER = True
CONTAINERS, TARGET_PERCENT = 18, 99


def manifest():
    rng = random.Random(111)
    masses = [rng.randint(8, 60) for _ in range(CONTAINERS)]
    arms = [3 + 2 * position for position in range(CONTAINERS)]
    moments = {
        (container, position): mass * arm
        for container, mass in enumerate(masses)
        for position, arm in enumerate(arms)
        if container == position or rng.random() < 0.6
    }
    heaviest_aft = sum(mass * arm for mass, arm in zip(sorted(masses), arms, strict=True))
    return moments, heaviest_aft * TARGET_PERCENT // 100


def add(formula, pool, left, right):
    zero = pool.id("zero")
    carry = zero
    result = []
    for a, b in itertools.zip_longest(left, right, fillvalue=zero):
        inputs = (a, b, carry)
        digit = pool.id()
        carry = pool.id()
        for signs in itertools.product((1, -1), repeat=3):
            differs = [-sign * bit for sign, bit in zip(signs, inputs, strict=True)]
            formula.append([*differs, digit if signs.count(1) % 2 else -digit])
        for first, second in itertools.combinations(inputs, 2):
            formula.extend([[-first, -second, carry], [first, second, -carry]])
        result.append(digit)
    return [*result, carry]


def build():
    moments, target = manifest()
    pool = IDPool()
    formula = CNF(from_clauses=[[-pool.id("zero")]])
    for side, index in itertools.product((0, 1), range(CONTAINERS)):
        choices = [pool.id(place) for place in moments if place[side] == index]
        formula.append(choices)
        formula.extend([-a, -b] for a, b in itertools.combinations(choices, 2))
    width = max(moments.values()).bit_length()
    numbers = [[pool.id() for _ in range(width)] for _ in range(CONTAINERS)]
    for place, moment in moments.items():
        for power, bit in enumerate(numbers[place[0]]):
            formula.append([-pool.id(place), bit if moment >> power & 1 else -bit])
    while len(numbers) > 1:
        numbers = [*numbers[2:], add(formula, pool, numbers[0], numbers[1])]
    total = numbers[0]
    for power, bit in enumerate(total):
        if target >> power & 1:
            higher = [total[i] for i in range(power + 1, len(total)) if not target >> i & 1]
            formula.append([bit, *higher])
    return formula


def natural(m):
    moments, target = manifest()
    loaded = {place: m.new_bool_var("") for place in moments}
    for side, index in itertools.product((0, 1), range(CONTAINERS)):
        m.add_exactly_one(loaded[place] for place in moments if place[side] == index)
    m.add(sum(moment * loaded[place] for place, moment in moments.items()) >= target)
