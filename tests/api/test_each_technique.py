"""Each technique alone, on encodings that are now and then damaged, against MiniSat."""

import os
import random
from collections import Counter
from contextlib import suppress
from itertools import product

import pytest
from generators import (
    bounded_cost,
    oracle_for,
    packed_boxes,
    random_row,
    short_clauses,
    signed,
    table,
    written,
)
from insides import rest_the_partner
from oracles import pigeonhole, random_circuit, top

from pysat_zdd import LimitExceeded, ModelSet, Solver, count, solve
from pysat_zdd._calls import names
from pysat_zdd._techniques import effort

CASES = int(os.environ.get("PYSAT_ZDD_EXAMPLES") or 40)
FIRST = random.randrange(2**32) if "PYSAT_ZDD_EXAMPLES" in os.environ else 0


@pytest.fixture(autouse=True)
def small_formulas_count(monkeypatch):
    monkeypatch.setattr(effort, "NARROW", 9)
    monkeypatch.setattr(effort, "LEAST_MOVED", 0)
    monkeypatch.setattr("pysat_zdd._problem.effort.TRIVIAL_VARIABLES", 0)


def structured(rng, technique):
    """Clauses with what the technique looks for, so that it has something to say."""
    if technique == "circuits":
        clauses = random_circuit(rng, 6, 40) + [[x] for x in signed(rng, [44, 45, 46])]
    elif technique == "loads":
        clauses = packed_boxes(rng)[0]
    else:
        clauses = pigeonhole(5, rng.choice([5, 6, 6]))
        clauses += short_clauses(rng, 60, 4 if technique == "strays" else 0)
    return top(clauses), [], clauses


def problem(rng, technique, stated=None):
    stated = rng.choice([0, 0, 0.5, 1]) if stated is None else stated
    if technique in ("circuits", "grid", "strays", "loads") and rng.random() < 0.7:
        nv, rows, clauses = structured(rng, technique)
    elif technique == "minimum-sum" or (technique != "symmetry" and rng.random() < 0.5):
        nv, rows, clauses = bounded_cost(rng, may_be_huge=stated == 1)
    else:
        nv, rows, clauses = table(rng)
    return nv, *written(rng, nv, rows, clauses, rng.choice([0, 0.1, 0.4]), stated)


def assumptions(rng, nv, selectors):
    others = [rng.randint(1, nv) for _ in range(rng.choice([0, 0, 0, 1, 2, 3]))]
    return signed(rng, selectors, 0.1) + signed(rng, others)


def assert_right(oracle, assumed, status, model, core):
    assert status == oracle.solve(assumed)
    if status:
        assert oracle.solve(assumed + model)
    else:
        assert set(core) <= set(assumed) and not oracle.solve(core)


@pytest.mark.parametrize("technique", names.SOLVING)
def test_solve(tmp_path, technique):
    answers = Counter()
    for seed in range(FIRST, FIRST + CASES // (1 + 2 * (technique in names.CDCL))):
        rng = random.Random(seed)
        nv, plus, selectors = problem(rng, technique)
        assumed = assumptions(rng, nv, selectors)
        options = {"proof": tmp_path / "p.lrat"} if rng.random() < 0.2 else {}
        # Too little memory makes jobs fail at any stage.
        options["memory_limit"] = 2 ** rng.uniform(17, 24) if rng.random() < 0.15 else 2**27
        options |= {
            "threads": rng.choice([1, 2, 5]),
            "time_limit": 1 + 9 * (technique in names.CDCL),
        }
        result = solve(plus, assumptions=assumed, techniques=[technique], **options)
        answers[result.status] += 1
        if result.status is not None:
            with oracle_for(plus) as oracle:
                assert_right(oracle, assumed, result.status, result.model, result.core)
    assert answers[True] + answers[False] >= 3, answers


@pytest.mark.parametrize("technique", ["sums", "symmetry", "arguments", "minimum-sum"])
def test_a_solver_from_call_to_call(monkeypatch, technique):
    rest_the_partner(monkeypatch)
    plans = Counter()
    for seed in range(FIRST, FIRST + CASES // 2):
        rng = random.Random(seed)
        nv, plus, selectors = problem(rng, technique, stated=0)
        cut = rng.choice([len(plus.clauses), rng.randint(0, len(plus.clauses))])
        plus.clauses, later = plus.clauses[:cut], plus.clauses[cut:]
        name = rng.choice([None, "cadical195", "glucose4"])
        with Solver(name, plus.clauses, techniques=[technique]) as ours, oracle_for(plus) as oracle:
            for _ in range(4):
                status = ours.solve(assumed := assumptions(rng, nv, selectors))
                assert_right(oracle, assumed, status, ours.get_model(), ours.get_core() or [])
                plans[ours.get_plan().startswith("bdd") or "symmetry" in ours.get_plan()] += 1
                added, later = later or short_clauses(rng, rng.choice([nv, plus.nv]), 1), []
                ours.append_formula(added)
                oracle.append_formula(added)
    assert plans[True] >= 3, plans


@pytest.mark.parametrize(
    "technique", ["summing", "buckets", "bandwidth", "listing", "circuits", "cubes"]
)
@pytest.mark.parametrize("helpers", [[], ["constraints", "backbone", "definitions"]], ids=len)
def test_count(technique, helpers):
    answered = 0
    for seed in range(FIRST, FIRST + CASES // 2):
        rng = random.Random(seed)
        nv, stated = rng.randint(5, 9), rng.choice([0, 0, 0.5, 1])
        variables = list(range(1, nv + 1))
        rows = [random_row(rng, variables, rng.randint(4, nv), stated > 0) for _ in range(2)]
        clauses = short_clauses(rng, nv, rng.randint(0, nv))
        if technique == "circuits" or rng.random() < 0.3:
            rows, clauses = rows[: technique != "circuits"], random_circuit(rng, nv, 30)
            clauses.append(signed(rng, [nv + 29, nv + 30]))
        highest = max(nv, top(clauses))
        plus, _ = written(rng, highest, rows, clauses, rng.choice([0, 0.3, 0.6]), stated)
        shown = rng.choice([variables, variables, sorted(rng.sample(range(1, plus.nv + 1), 5))])
        with oracle_for(plus) as oracle:
            expected = list(filter(oracle.solve, product(*((-v, v) for v in shown))))
        options = {"techniques": [technique, *helpers], "threads": rng.choice([1, 3])}
        with suppress(LimitExceeded):
            assert count(plus, project=shown, time_limit=1, **options) == len(expected)
            answered += 1
            assert sorted(map(tuple, ModelSet(plus, shown, time_limit=1, **options))) == expected
    assert answered >= CASES // 8
