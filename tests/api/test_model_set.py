"""Counts, marginals, samples, optima and lists of models, against brute force."""

import json
import math
import pickle
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from itertools import islice, product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import (
    CORPUS,
    all_models,
    assert_model,
    formulas,
    pigeonhole,
    random_clauses,
    satisfiable,
    top,
    weight_of,
)
from pysat.card import CardEnc, ITotalizer
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF, CNFPlus
from pysat.pb import PBEnc

from pysat_zdd import InputError, LimitExceeded, ModelSet, Solver, count, solve
from pysat_zdd._base.flat import Flat, ints
from pysat_zdd._binding.elimination import Eliminate, Engine
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques.counting.backbone import fixed_literals

seeds = st.integers(0, 2**32)


@pytest.fixture(params=["buckets", "summing"])
def either_plan(request, monkeypatch):
    """Without it, the first that finishes on so small a formula would always be the same."""
    monkeypatch.setattr("pysat_zdd._problem.effort.TRIVIAL_VARIABLES", 0)
    return {"techniques": [request.param]}


def question(clauses, seed):
    rng, nv = random.Random(seed), top(clauses)
    shown = sorted(rng.sample(range(1, nv + 1), rng.choice([nv, rng.randint(0, nv)])))
    assumed = [rng.choice((-v, v)) for v in rng.choices(shown, k=rng.randint(0, 2) * bool(shown))]
    values = [0, 1, 3, -2, Fraction(2, 7), Decimal("0.125"), 10**30]
    weights = {x: rng.choice(values) for v in shown for x in (v, -v) if rng.random() < 0.5}
    return shown, assumed, weights, all_models(clauses, nv, shown, assumed)


@settings(max_examples=2 * settings().max_examples)
@given(formulas(11), seeds)
def test_every_query(either_plan, any_tables, clauses, seed):
    shown, assumed, weights, expected = question(clauses, seed)
    models = pickle.loads(pickle.dumps(ModelSet(clauses, project=shown, **either_plan)))
    assert models.variables == shown and models.count() == count(clauses, project=shown)
    assert sorted(map(tuple, models.enumerate(assumed))) == expected
    assert models.count(assumed) == len(expected)
    total = sum(weight_of(it, weights) for it in expected)
    assert models.count(assumed, weights) == total
    if total:
        parts = {v: sum(weight_of(it, weights) for it in expected if v in it) for v in shown}
        assert models.marginals(assumed, weights) == {v: it / total for v, it in parts.items()}
    costs = {it: sum(Fraction(weights.get(x, 0)) for x in it) for it in expected}
    if cheapest := models.minimize(weights, assumed):
        assert cheapest[0] == costs[tuple(cheapest[1])] == min(costs.values())
        assert set(map(tuple, models.sample(20, seed, assumed))) <= set(expected)
    assert bool(cheapest) == bool(expected)


@given(formulas(11), seeds, st.booleans())
def test_floats_are_right_to_twelve_digits(either_plan, clauses, seed, has_negative):
    rng, nv = random.Random(seed), top(clauses)
    literals = [x for v in range(1, nv + 1) for x in (v, -v)]
    weights = {x: rng.uniform(-has_negative, 1) * 10.0 ** rng.randint(-200, 200) for x in literals}
    expected = sum(weight_of(it, weights) for it in all_models(clauses, nv, range(1, nv + 1)))
    total = count(clauses, weights=weights, **either_plan)
    assert isinstance(total, Decimal) or not weights
    assert abs(Fraction(total) - expected) <= abs(expected) / 10**12


@given(formulas(11), seeds)
def test_the_backbone_changes_no_count(monkeypatch, clauses, seed):
    monkeypatch.setattr("pysat_zdd._techniques.effort.SMALLEST_FOR_GLANCE", 0)
    shown, _, _, _ = question(clauses, seed)
    expected = all_models(clauses, top(clauses), shown)
    assert count(clauses, project=shown) == len(expected)
    assert sorted(map(tuple, ModelSet(clauses, shown))) == expected


def test_the_backbone_has_what_propagation_misses():
    clauses = [[*it, 50] for it in pigeonhole(4)] + [[-50, -70, 90], [-50, -70, -90]]
    part = Eliminate(Flat.of(clauses), Engine.BDD_BUCKETS)
    assert sorted(fixed_literals(Run(), part)) == [-70, 50]


def test_floats_never_underflow():
    clauses = [[v, v + 1] for v in range(1, 4000, 2)]
    total = count(clauses, weights={x: 0.001 for v in range(1, 4001) for x in (v, -v)})
    assert abs(Fraction(total) / (3 * Fraction(0.001) ** 2) ** 2000 - 1) < 1e-12


@pytest.mark.parametrize("weights", [None, {1: 3, -2: Fraction(1, 2)}, {1: 3.0, -2: 0.5}])
def test_samples_are_as_likely_as_their_weights(either_plan, weights):
    clauses = random_clauses(random.Random(3), 8, 14)
    models, draws = ModelSet(clauses, **either_plan), 40_000
    shares = {it: weight_of(it, weights or {}) for it in all_models(clauses, 8, range(1, 9))}
    means = {it: draws * share / sum(shares.values()) for it, share in shares.items()}
    samples = models.sample(draws, seed=1, weights=weights)
    seen, freedom = Counter(map(tuple, samples)), len(means) - 1
    assert set(seen) == set(means) and freedom > 20
    chi_squared = sum((seen[it] - mean) ** 2 / mean for it, mean in means.items())
    assert abs(chi_squared - freedom) < 4 * math.sqrt(2 * freedom)
    for variable, share in models.marginals(weights=weights).items():
        hits, mean = sum(variable in it for it in samples), draws * float(share)
        assert (hits - mean) ** 2 <= 16 * mean * (1 - float(share))


def test_a_close_draw_is_settled_by_all_digits():
    """About four in two million draws are too close to a third for floating point."""
    samples = ModelSet([[1, -1]]).sample(2_000_000, seed=2, weights={1: 10**40, -1: 2 * 10**40})
    rounded = ModelSet([[1, -1]]).sample(2_000_000, seed=2, weights={1: 1.0, -1: 2.0})
    assert samples == rounded


def grid(side):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side), 1)
    return [[-a, -b] for a, b in graph.edges]


def test_a_seed_gives_the_same_samples_on_any_threads(either_plan, tiny_tables):
    sets = [ModelSet(grid(7), threads=threads, **either_plan) for threads in (1, 3)]
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(lambda it: it.sample(50, seed=7), 2 * sets)
    assert others == 3 * [first] != 3 * [sets[0].sample(50)]
    assert sets[0].count() == 1_280_128_950  # OEIS A006506


def test_a_tree_is_narrow_though_its_bdd_is_wide(either_plan):
    tree = nx.convert_node_labels_to_integers(nx.balanced_tree(2, 5), 1)
    without = with_root = 1
    for _ in range(5):
        without, with_root = (without + with_root) ** 2, without**2
    assert count([[-a, -b] for a, b in tree.edges], **either_plan) == without + with_root


def test_models_come_lazily_and_across_batches():
    assert len(list(islice(ModelSet([list(range(1, 501))]), 3))) == 3
    assert len(set(map(tuple, ModelSet(pigeonhole(7, 7))))) == 5040


def test_constraints_are_over_their_own_variables():
    plus = CNFPlus()
    plus.append([[1, 2, 3, 4], 5, [2, 3, 3, 1]], is_atmost=True)
    weights = {1: 2, 2: 3, 3: 3, 4: 1}
    choices = product(*((-v, v) for v in weights))
    expected = [list(it) for it in choices if sum(weights.get(x, 0) for x in it) <= 5]
    assert sorted(ModelSet(plus)) == expected


@pytest.mark.parametrize(
    ("ask", "error", "cause"),
    [
        (lambda it: it.count([3]), InputError, "variable 3, which the models are not over"),
        (lambda it: it.count(weights={9: 1}), InputError, "the formula has only 3"),
        (lambda it: it.count(weights={1: math.nan}), InputError, "must be finite"),
        (lambda it: it.count(weights={1: "1"}), TypeError, "must be a number"),
        (lambda it: it.count(weights=[1]), TypeError, "must map literals"),
        (lambda it: it.minimize({3: 1}), InputError, "costs has the variable 3"),
        (lambda it: it.sample(weights={1: -1}), InputError, "negative weight"),
        (lambda it: it.sample(assumptions=[-1, -2]), InputError, "no model under the assumptions"),
        (lambda it: it.marginals([1], {1: 0}), InputError, "the weighted count is 0"),
        (lambda it: it.sample(10**15), LimitExceeded, "out of memory"),
    ],
)
def test_bad_questions(ask, error, cause):
    with pytest.raises(error, match=cause):
        ask(ModelSet([[1, 2], [-2, 3]], project=[1, 2]))


@given(seeds)
def test_a_damaged_pickle_raises_or_answers(seed):
    rng, models = random.Random(seed), ModelSet(grid(3))
    models._network = ints(models._network)
    models._network[rng.randrange(len(models._network))] = rng.choice([-1, 2**31 - 1, 3, 40])
    try:
        assert all(len(it) == 9 for it in [*models.sample(5), *islice(models, 99)])
    except InputError as error:
        assert "damaged" in str(error) or "no model" in str(error)


def test_limits_hold():
    with pytest.raises(LimitExceeded, match="time"):
        ModelSet(random_clauses(random.Random(1), 300, 700), time_limit=0.3)


NAMED = "c 1 Gps\nc 2 Sharp screen\nc p weight 1 1/4 0\np cnf 2 1\n-1 2 0\n"


def test_the_commands(cli):
    assert cli("count - --exact", NAMED)[1] == "7/4\n"
    assert cli("count - --competition --project 1", NAMED)[1].splitlines()[:2] == [
        "s SATISFIABLE",
        "c s type pwmc",
    ]
    lines = cli("count chain.cnf --competition")[1].splitlines()
    assert lines[1:] == ["c s type mc", "c s log10-estimate 1", "c s exact arb int 10"]
    assert "s UNSATISFIABLE" in cli("count holes.cnf --competition")[1]
    assert "s SATISFIABLE" in cli("count - --competition", "c p weight 1 0 0\n1 0")[1]
    assert cli("marginals - --exact", NAMED)[1] == "Gps\t1/7\nSharp screen\t4/7\n"
    assert cli("enumerate - --assumptions Gps", NAMED)[1] == "Gps,Sharp screen\n"
    assert cli("enumerate chain.cnf -n 3")[1].count(" 0\n") == 3
    assert len(json.loads(cli("sample chain.cnf -n 4 --seed 1 --json")[1])["models"]) == 4
    assert "no model" in cli("sample holes.cnf")[2]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("c p weight 2 x 0", "expected a literal and a weight"),
        ("c p weight 2 1/0 0", "expected a literal and a weight"),
        ("c p weight 3 0.5 0", "variables are 1 to 2"),
        ("c p weight 2 1.5 0", "the literal -2 needs a weight"),
        ("c p weight 1 0.3 0", "another weight"),
    ],
)
def test_a_bad_weight_is_named_with_its_line(cli, tmp_path, line, cause):
    (tmp_path / "w.cnf").write_text(f"{NAMED}{line}\n")
    code, out, error = cli("count w.cnf")
    assert (code, out) == (1, "") and cause in error and f"w.cnf, line 6: '{line}'" in error


@pytest.mark.skipif(not CORPUS.is_dir(), reason="../shared/corpus is absent")
@pytest.mark.parametrize(
    ("name", "logarithm"),
    [("mc2021_track2_003", -209.99117789), ("mc2022_track4_112", -9.28734485)],
)
def test_known_weighted_counts(cli, name, logarithm):
    lines = cli(f"count {CORPUS}/counting/{name}.cnf.xz --competition")[1].splitlines()
    assert float(lines[2].split()[-1]) == pytest.approx(logarithm, abs=1e-7)


@given(seeds, st.booleans())
def test_a_narrow_formula_with_one_bound(any_tables, seed, has_weights):
    rng, variables = random.Random(seed), list(range(1, 37))
    covers = [[-x for x in it] for it in grid(6) if rng.random() < 0.8] + [[3, -3]]
    weights = [rng.randint(1, 1 + 4 * has_weights) for _ in variables]
    problem = WCNF()
    problem.extend(covers)
    problem.extend([[-v] for v in variables], weights)
    with RC2(problem) as oracle:
        least = oracle.compute() and oracle.cost
    for bound in (least - 1, least):
        encoding = (
            PBEnc.leq(variables, weights, bound)
            if has_weights
            else CardEnc.atmost(variables, bound)
        )
        clauses = covers + encoding.clauses
        result = solve(clauses, engine="bdd", techniques=["minimum-sum"])
        assert result.status == satisfiable(clauses) == (bound == least)
        assert result.stats.plan.endswith("minimum and sum")


def test_a_solver_gets_its_core_and_model_by_minimum_and_sum():
    covers = [[a + 1, b + 1] for a, b in nx.Graph(nx.circulant_graph(201, [1, 2])).edges]
    counter = ITotalizer(random.Random(1).sample(range(1, 202), 201), ubound=140)
    with Solver(None, covers + counter.cnf.clauses, techniques=["minimum-sum"]) as solver:
        assert solver.solve([-counter.rhs[133]]) is False
        assert solver.get_core() == [-counter.rhs[133]] and "minimum and sum" in solver.get_plan()
        assert solver.solve([-counter.rhs[134]])
        assert_model(solver.get_model(), covers, counter.top_id)
