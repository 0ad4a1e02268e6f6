"""Meeting in the middle, against brute force and planted models."""

import random
from itertools import product

import pytest
from generators import AWKWARD_WEIGHTS, signed
from pysat.formula import CNFPlus

from pysat_zdd import minimize


def add_equation(plus, literals, weights, total):
    plus.append([literals, total, weights], is_atmost=True)
    plus.append([[-x for x in literals], sum(weights) - total, weights], is_atmost=True)


def weight_of(literals, weights, true):
    return sum(w for x, w in zip(literals, weights, strict=True) if x in true)


def holds(plus, true):
    return all(map(true.intersection, plus.clauses)) and all(
        weight_of(literals, weights, true) <= bound for literals, bound, weights in plus.atmosts
    )


def small_problem(rng):
    variables = range(1, rng.randint(7, 11))
    plus, planted = CNFPlus(), set(signed(rng, variables))
    for _ in range(rng.randint(1, 2)):
        literals = signed(rng, rng.sample(variables, rng.randint(5, len(variables))))
        weights = rng.choices(range(1, rng.choice([4, 9, 10**9])), k=len(literals))
        miss = rng.random() < 0.15
        add_equation(plus, literals, weights, weight_of(literals, weights, planted) + miss)
    plus.extend(signed(rng, rng.sample(variables, 3)) for _ in range(rng.randint(0, 3)))
    literals = signed(rng, rng.sample(variables, 5))
    plus.append([literals, rng.randint(4, 9), rng.choices([1, 2, 3], k=5)], is_atmost=True)
    prices = rng.choices(rng.choice([range(50), *AWKWARD_WEIGHTS[:3]]), k=len(variables))
    return plus, dict(zip(signed(rng, variables), prices, strict=True))


@pytest.mark.parametrize("scale", [1, 2**55 + 1])
def test_against_brute_force(scale):
    """Large costs are rounded for it, so that only its bounds must hold."""
    proved = 0
    for seed in range(120):
        plus, costs = small_problem(rng := random.Random(seed))
        costs = {x: it * scale + rng.randrange(scale) for x, it in costs.items()}
        every = map(set, product(*((x, -x) for x in costs)))
        all_costs = [weight_of(costs, costs.values(), it) for it in every if holds(plus, it)]
        best = minimize(plus, costs=costs, techniques="halves", threads=3, time_limit=20)
        assert best.status in (None, bool(all_costs)), seed
        if best:
            assert holds(plus, set(best.model)), seed
            assert best.lower_bound <= min(all_costs) <= best.cost, seed
        proved += best.status is False or (bool(best) and (best.is_optimal or scale > 1))
    assert proved > 80


def planted_equations(rng, variables, equations, heaviest):
    literals = list(range(1, variables + 1))
    plus, planted = CNFPlus(), set(rng.sample(literals, variables // 2))
    for _ in range(equations):
        weights = rng.choices(range(1, heaviest), k=variables)
        add_equation(plus, literals, weights, weight_of(literals, weights, planted))
    return plus, dict(zip(literals, rng.choices(range(1, 99), k=variables), strict=True)), planted


def test_dense_equations_are_solved_to_the_end():
    plus, costs, planted = planted_equations(random.Random(1), 36, 6, 100)
    best = minimize(plus, costs=costs, time_limit=60)
    assert best.is_optimal and holds(plus, set(best.model))
    assert best.cost <= weight_of(costs, costs.values(), planted)


def test_it_improves_a_model_of_a_problem_that_is_too_large():
    plus, costs, planted = planted_equations(random.Random(2), 400, 2, 1000)
    first = weight_of(costs, costs.values(), planted)
    hint = [x if x in planted else -x for x in costs]
    options = {"techniques": "halves", "hint": hint, "time_limit": 60}
    best = minimize(plus, costs=costs, callback=lambda it: it.cost < 0.8 * first, **options)
    assert best.cost < 0.8 * first and holds(plus, set(best.model))
