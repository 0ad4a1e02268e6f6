"""Each way to all models, with the others shut, against brute force."""

import math
import random
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import all_models, formulas, random_clauses, top, weight_of
from pysat.card import CardEnc, EncType
from pysat.formula import CNFPlus
from pysat.pb import EncType as WeightedType
from pysat.pb import PBEnc
from pysat.solvers import Solver

from pysat_zdd import LimitExceeded, ModelSet, count
from pysat_zdd._base.flat import Flat
from pysat_zdd._binding.elimination import Eliminate, Engine
from pysat_zdd._planning import effort, planner
from pysat_zdd._planning.counting import route, stages
from pysat_zdd._planning.counting.definitions import defined_variables
from pysat_zdd._planning.counting.subject import Subject
from pysat_zdd._planning.counting.true_constraints import with_true_constraints
from pysat_zdd._planning.sources import greedy, numbers
from pysat_zdd._running.run import Run

seeds = st.integers(0, 2**32)
either_source = pytest.mark.parametrize("source", [greedy.by_degree, numbers.plans])


@pytest.fixture(autouse=True)
def no_circuits(monkeypatch):
    monkeypatch.setattr(route, "for_circuit", lambda *_: iter(()))


def assert_counts(formula, shown, expected, rng):
    assert count(formula, project=shown) == len(expected)
    assert sorted(map(tuple, ModelSet(formula, shown))) == expected
    weights = {}
    for v in shown:
        same = rng.choice([0, Fraction(1, 2), 3])
        weights |= rng.choice([{}, {v: same, -v: same}, {v: rng.randint(-2, 5), -v: same}])
    total = sum(weight_of(it, weights) for it in expected)
    assert count(formula, project=shown, weights=weights) == total


def some_of(rng, nv):
    return sorted(rng.sample(range(1, nv + 1), rng.choice([nv, rng.randint(0, nv)])))


@given(formulas(11), seeds)
def test_listing(monkeypatch, clauses, seed):
    monkeypatch.setattr(planner, "plans", lambda _: iter(()))
    rng = random.Random(seed)
    shown = some_of(rng, top(clauses))
    assert_counts(clauses, shown, all_models(clauses, top(clauses), shown), rng)


def test_listing_gives_up_where_models_are_many(monkeypatch):
    monkeypatch.setattr(planner, "plans", lambda _: iter(()))
    monkeypatch.setattr(effort, "MOST_LISTED", 100)
    with pytest.raises(LimitExceeded):
        count(random_clauses(random.Random(1), 30, 40))


def test_a_wide_formula_with_few_models():
    side = 11
    cells = {(r, c): 1 + r * side + c for r, c in product(range(side), repeat=2)}
    clauses = [[cells[r, c] for c in range(side)] for r in range(side)]
    for (r, c), (s, d) in combinations(cells, 2):
        if r == s or c == d or abs(r - s) == abs(c - d):
            clauses.append([-cells[r, c], -cells[s, d]])
    assert count(clauses) == ModelSet(clauses).count() == 2680  # OEIS A000170


def with_wide_gates(rng, inputs, gates):
    """Truth tables of four variables, spelled out. Local elimination leaves most of them."""
    clauses = random_clauses(rng, inputs, rng.randint(0, 4))
    for output in range(inputs + 1, inputs + gates + 1):
        rows = product(*((-v, v) for v in rng.sample(range(1, output), 4)))
        clauses += ([*it, rng.choice((-output, output))] for it in rows if rng.random() < 0.99)
    return clauses


@either_source
@given(seeds)
def test_defined_variables_change_no_count(monkeypatch, source, seed):
    hide, state = route.Route.hide_defined, {"has_looked": False}

    def only_after_the_look(problem):
        while not state["has_looked"]:
            yield None
        yield from source(problem)

    def look(self, pinned):
        state["has_looked"] = True
        hide(self, pinned)

    rng = random.Random(seed)
    clauses, shown = with_wide_gates(rng, 6, 5), some_of(rng, 11)
    expected = all_models(clauses, 11, shown)
    weights = {v: rng.randint(2, 3) for v in shown if rng.random() < 0.3}
    weights |= {-v: 2 for v in shown if rng.random() < 0.5}
    with monkeypatch.context() as patch:
        patch.setattr(planner, "plans", only_after_the_look)
        patch.setattr(route.Route, "hide_defined", look)
        patch.setattr(effort, "FIRST_LISTING_ROUND", math.inf)
        for given_weights in None, weights:
            state["has_looked"] = False
            total = count([*clauses, [11, -11]], project=shown, weights=given_weights)
            assert total == sum(weight_of(it, given_weights or {}) for it in expected)


def test_what_is_defined():
    parity = [list(it) for it in product((-1, 1), (-2, 2), (-3, 3)) if math.prod(it) > 0]
    part = Eliminate(Flat.of([*parity, [1, 4], [-5, 1], [-5, 2], [5, -1, -2]]), Engine.LOCAL)
    assert defined_variables(Run(), part, {1, 2, 3}, {1, 3}) == {2, 5}
    assert defined_variables(Run(), part, {1, 2, 3}, {1, 2, 3}) == {5}
    assert defined_variables(Run(), part, {1, 4}, set()) == set()


def random_bounds(rng, nv):
    clauses, highest = random_clauses(rng, nv, rng.randint(0, 6)), nv
    for _ in range(rng.randint(1, 3)):
        literals = [
            rng.choice((-v, v, v)) for v in rng.sample(range(1, nv + 1), rng.randint(7, nv))
        ]
        has_weights, is_equation = rng.random() < 0.5, rng.random() < 0.3
        weights = [rng.randint(1, 1 + 8 * has_weights) for _ in literals]
        most = rng.randint(2, sum(weights) - 2)
        if has_weights:
            kind = getattr(WeightedType, rng.choice(["bdd", "adder", "binmerge", "sortnetwrk"]))
            encode = PBEnc.equals if is_equation else PBEnc.leq
            cnf = encode(literals, weights, most, highest, encoding=kind)
        else:
            kinds = ["seqcounter", "totalizer", "cardnetwrk", "kmtotalizer", "sortnetwrk"]
            encode = CardEnc.equals if is_equation else CardEnc.atmost
            cnf = encode(literals, most, highest, encoding=getattr(EncType, rng.choice(kinds)))
        clauses, highest = clauses + cnf.clauses, max(highest, cnf.nv)
    return clauses


@pytest.fixture(params=["one BDD", "summing out", "listing", "after definitions"])
def bounded_subjects(request, monkeypatch):
    """Encodings go at once, and one kind of plan is left. Gives the subjects that had any."""
    found = []

    def at_once(run, subject, stated, at_a_glance=False):
        found.append(with_true_constraints(run, subject, stated))
        return found[-1]

    def late(problem):
        yield from [None] * 3
        yield from numbers.plans(problem)

    sources = {"one BDD": greedy.by_degree, "summing out": numbers.plans, "after definitions": late}
    monkeypatch.setattr(stages, "with_true_constraints", at_once)
    monkeypatch.setattr(planner, "plans", sources.get(request.param, lambda _: iter(())))
    if request.param != "listing":
        monkeypatch.setattr(effort, "FIRST_LISTING_ROUND", math.inf)
    return found


def test_true_constraints(bounded_subjects, any_tables):
    for seed in range(40):
        rng = random.Random(seed)
        clauses = random_bounds(rng, 9)
        shown = some_of(rng, 9) + [top(clauses)] * (seed % 5 == 0 and top(clauses) > 9)
        with Solver(bootstrap_with=clauses) as oracle:
            expected = list(filter(oracle.solve, product(*((-v, v) for v in shown))))
        assert_counts([[9, -9], *clauses], shown, expected, rng)
    assert sum(map(bool, bounded_subjects)) > 60


@given(seeds)
def test_stated_constraints(bounded_subjects, seed):
    rng, plus, bounds = random.Random(seed), CNFPlus(), []
    plus.extend([[9, -9], *random_clauses(rng, 9, rng.randint(0, 8))])
    for _ in range(rng.randint(1, 3)):
        literals = [rng.choice((-v, v)) for v in rng.sample(range(1, 10), rng.randint(1, 9))]
        weights = [rng.randint(1, rng.choice([1, 9, 2**30, 2**70])) for _ in literals]
        most = rng.randint(-1, sum(weights))
        plus.append([literals, most, weights], is_atmost=True)
        bounds.append((dict(zip(literals, weights, strict=True)), most))
    shown = some_of(rng, 9)
    expected = {
        tuple(x for x in model if abs(x) in shown)
        for model in all_models(plus.clauses, 9, range(1, 10))
        if all(sum(terms.get(x, 0) for x in model) <= most for terms, most in bounds)
    }
    assert_counts(plus, shown, sorted(expected), rng)


def test_an_encoding_stays_if_its_variables_are_counted():
    cnf = CardEnc.atmost(range(1, 13), 4)
    formula, inputs = Flat.of([[1, 2, 12], *cnf.clauses]), set(range(1, 13))
    bounded = with_true_constraints(Run(), Subject(formula, inputs), None)
    assert len(bounded.formula) == 1 and [it.bound for it in bounded.constraints] == [8]
    assert with_true_constraints(Run(), Subject(formula, inputs | {20}), None) is None


def test_two_budgets_in_adders():
    rng, items = random.Random(1), list(range(1, 61))
    sizes, prices = ([rng.randint(1, 9) for _ in items] for _ in range(2))
    first = PBEnc.leq(items, sizes, 90, 60, encoding=WeightedType.adder)
    second = PBEnc.leq(items, prices, 100, first.nv, encoding=WeightedType.binmerge)
    ways = {(0, 0): 1}
    for size, price in zip(sizes, prices, strict=True):
        for (a, b), before in list(ways.items()):
            if a + size <= 90 and b + price <= 100:
                ways[a + size, b + price] = ways.get((a + size, b + price), 0) + before
    assert count(first.clauses + second.clauses, project=items) == sum(ways.values())


def test_a_constraint_that_never_holds(bounded_subjects):
    plus = CNFPlus()
    plus.append([[1], -1], is_atmost=True)
    plus.append([list(range(2, 13)), 4], is_atmost=True)
    assert count(plus) == ModelSet(plus).count() == 0 and any(bounded_subjects)
