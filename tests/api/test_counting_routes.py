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
from pysat_zdd._base.fields import replace
from pysat_zdd._base.flat import Flat
from pysat_zdd._binding.elimination import Eliminate, Engine
from pysat_zdd._calls import counting
from pysat_zdd._problem import effort as parts_effort
from pysat_zdd._problem.tally import Tally
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques import effort
from pysat_zdd._techniques.counting.definitions import defined_variables

seeds = st.integers(0, 2**32)
either_way = pytest.mark.parametrize("technique", ["buckets", "summing"])


@pytest.fixture
def simplifying_first(monkeypatch):
    """On so small a formula the first round of plans would leave nothing to simplify."""
    table = counting._table
    monkeypatch.setattr(
        counting, "_table", lambda size: [replace(it, after=0) for it in table(size)]
    )
    monkeypatch.setattr(parts_effort, "TRIVIAL_VARIABLES", 0)


def assert_counts(formula, shown, expected, rng, techniques):
    assert count(formula, project=shown, techniques=techniques) == len(expected)
    assert sorted(map(tuple, ModelSet(formula, shown, techniques=techniques))) == expected
    weights = {}
    for v in shown:
        same = rng.choice([0, Fraction(1, 2), 3])
        weights |= rng.choice([{}, {v: same, -v: same}, {v: rng.randint(-2, 5), -v: same}])
    total = sum(weight_of(it, weights) for it in expected)
    assert count(formula, project=shown, weights=weights, techniques=techniques) == total


def some_of(rng, nv):
    return sorted(rng.sample(range(1, nv + 1), rng.choice([nv, rng.randint(0, nv)])))


@given(formulas(11), seeds)
def test_listing(clauses, seed):
    rng = random.Random(seed)
    shown = some_of(rng, top(clauses))
    assert_counts(clauses, shown, all_models(clauses, top(clauses), shown), rng, ["listing"])


@either_way
@given(formulas(11), seeds)
def test_the_backbone_changes_no_count(simplifying_first, technique, clauses, seed):
    rng = random.Random(seed)
    shown = some_of(rng, top(clauses))
    expected = all_models(clauses, top(clauses), shown)
    assert_counts(clauses, shown, expected, rng, ["backbone", technique])


def test_listing_gives_up_where_models_are_many(monkeypatch):
    monkeypatch.setattr(effort, "MOST_LISTED", 100)
    with pytest.raises(LimitExceeded):
        count(random_clauses(random.Random(1), 30, 40), techniques=["listing"])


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


@either_way
@given(seeds)
def test_defined_variables_change_no_count(simplifying_first, technique, seed):
    rng = random.Random(seed)
    clauses, shown = with_wide_gates(rng, 6, 5), some_of(rng, 11)
    expected = all_models(clauses, 11, shown)
    weights = {v: rng.randint(2, 3) for v in shown if rng.random() < 0.3}
    weights |= {-v: 2 for v in shown if rng.random() < 0.5}
    options = {"project": shown, "techniques": ["definitions", technique]}
    for given_weights in None, weights:
        total = count([*clauses, [11, -11]], weights=given_weights, **options)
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


@pytest.fixture(params=["buckets", "summing", "listing", "definitions summing"])
def techniques(request, simplifying_first):
    return ["constraints", *request.param.split()]


@pytest.fixture
def bounded_subjects(monkeypatch):
    """Those in which inequalities have taken the place of encodings."""
    found, start = [], Tally.start_with

    async def noted(board, subject):
        found.extend([subject] * board.has_inequalities)
        await start(board, subject)

    monkeypatch.setattr(Tally, "start_with", noted)
    return found


def test_true_constraints(techniques, bounded_subjects, any_tables):
    for seed in range(40):
        rng = random.Random(seed)
        clauses = random_bounds(rng, 9)
        shown = some_of(rng, 9) + [top(clauses)] * (seed % 5 == 0 and top(clauses) > 9)
        with Solver(bootstrap_with=clauses) as oracle:
            expected = list(filter(oracle.solve, product(*((-v, v) for v in shown))))
        assert_counts([[9, -9], *clauses], shown, expected, rng, techniques)
    assert sum(map(bool, bounded_subjects)) > 60


@given(seeds)
def test_stated_constraints(techniques, seed):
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
    assert_counts(plus, shown, sorted(expected), rng, techniques)


def test_an_encoding_stays_if_its_variables_are_counted(bounded_subjects):
    clauses = [[1, 2, 12], *CardEnc.atmost(range(1, 13), 4).clauses]
    count(clauses, project=[*range(1, 13), 20])
    assert not bounded_subjects
    count(clauses, project=range(1, 13))
    (bounded,) = bounded_subjects
    assert len(bounded.formula) == 1 and [it.bound for it in bounded.constraints] == [8]


def test_stated_and_encoded_constraints_are_used_together(bounded_subjects):
    plus = CNFPlus()
    plus.extend([[1, 2, 12], *CardEnc.atmost(range(1, 13), 4).clauses])
    plus.append([list(range(-12, 0)), 9], is_atmost=True)
    expected = sum(math.comb(12, k) - math.comb(9, k) for k in (3, 4))
    assert count(plus, project=range(1, 13)) == expected
    assert sorted(it.bound for it in bounded_subjects[0].constraints) == [3, 8]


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


def test_a_constraint_that_never_holds(techniques, bounded_subjects):
    plus = CNFPlus()
    plus.append([[1], -1], is_atmost=True)
    plus.append([list(range(2, 13)), 4], is_atmost=True)
    assert count(plus, techniques=techniques) == ModelSet(plus).count() == 0 and any(
        bounded_subjects
    )
