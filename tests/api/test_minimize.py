"""`minimize` against brute force and MiniSat: as a whole, and each technique alone."""

import logging
import os
import pickle
import random
import subprocess
import threading
from fractions import Fraction
from itertools import product

import pytest
from generators import (
    all_costs,
    bounded_cost,
    cost_of,
    oracle_for,
    random_wcnf,
    signed,
    table,
    weights,
    written,
)
from oracles import outside_tool, pigeonhole
from pysat.card import CardEnc
from pysat.formula import CNF, WCNF, Atom, Formula, Implies, Neg, Or
from pysat.solvers import Minisat22

from pysat_zdd import (
    InputError,
    InputTypeError,
    LimitExceeded,
    check_proof,
    count,
    eliminate,
    encode,
    minimize,
    solve,
    write_dimacs,
)
from pysat_zdd._calls import names
from pysat_zdd._techniques.costs.totalizer import totalizer

CASES = int(os.environ.get("PYSAT_ZDD_EXAMPLES") or 25)
FIRST = random.randrange(2**32) if "PYSAT_ZDD_EXAMPLES" in os.environ else 0
COMPLETE = ["cores", "sums", "minimum-sum", "cdcl", "buckets"]
NEEDS_MODEL = ["neighbourhoods", "tightening-cdcl"]


def watched(formula, least, cost_of_model, **options):
    """Every result on the way is right. It stops at the optimum, which some can't prove."""
    seen = []

    def check(best):
        seen.append(best)
        if best.model is not None:
            assert cost_of_model(best.model) == best.cost >= least
        assert best.status is not False or least is None
        assert least is None or best.lower_bound <= least
        assert not best.is_optimal or best.cost == least
        return options.get("techniques") in names.IMPROVING and best.cost == least

    check(best := minimize(formula, callback=check, **options))
    costs = [it.cost for it in seen if it.cost is not None]
    assert costs == sorted(costs, reverse=True)
    return best


@pytest.mark.parametrize("technique", [None, *COMPLETE, *names.IMPROVING])
def test_against_brute_force(technique):
    answered = 0
    for seed in range(FIRST, FIRST + CASES * (8 if technique is None else 1)):
        rng = random.Random(seed)
        wcnf = random_wcnf(rng)
        assumed = signed(rng, rng.choices(range(1, wcnf.nv + 1), k=rng.choice([0, 0, 1, 2])))
        costs = all_costs(wcnf, assumed)
        least, hint = min(costs.values(), default=None), signed(rng, range(1, wcnf.nv + 3))
        if technique in NEEDS_MODEL and costs:
            hint = max(costs, key=costs.get)
        limit = 20 if technique not in names.IMPROVING else 0.05 if least is None else 1
        options = {"assumptions": assumed, "techniques": technique, "time_limit": limit}
        options |= {"hint": hint if technique in NEEDS_MODEL or seed % 2 else None}
        best = watched(wcnf, least, lambda it: costs.get(tuple(it)), threads=3, **options)  # noqa: B023
        is_answer = best.status is False if least is None else best.cost == least
        answered += is_answer
        # Weights past 2^40 are rounded for the linear programs, and past 2^30 for the diagrams.
        is_rounded = technique in ("sums", "minimum-sum") and max(wcnf.wght, default=0) > 2**30
        if technique not in names.IMPROVING and not is_rounded:
            assert is_answer and (best.is_optimal or least is None), seed
    assert answered > CASES // 2


def encoded_problem(rng):
    """Encodings, now and then damaged, with costs on inputs and at times on other variables."""
    nv, rows, clauses = table(rng) if rng.random() < 0.4 else bounded_cost(rng)
    plus, selectors = written(
        rng, nv, rows[:-1], clauses, rng.choice([0, 0.3]), rng.choice([0, 0.5])
    )
    variables = {*range(1, nv + 1), *rng.choices(range(1, plus.nv + 1), k=rng.choice([0, 0, 2]))}
    literals = signed(rng, sorted(variables), rng.choice([0, 0.5, 1]))
    costs = dict(zip(literals, weights(rng, len(literals)), strict=True))
    return plus, costs, selectors


def has_model_below(plus, costs, assumed, cost):
    bounded = plus.copy()
    bounded.atmosts = [*plus.atmosts, [list(costs), cost - 1, list(costs.values())]]
    with oracle_for(bounded) as oracle:
        return cost > 0 and oracle.solve(assumed)


@pytest.mark.parametrize("technique", [None, "sums", "minimum-sum", "symmetry", "local-search"])
def test_encodings_against_minisat(technique):
    answered = 0
    for seed in range(FIRST, FIRST + CASES):
        plus, costs, assumed = encoded_problem(random.Random(seed))
        limit, bounds = 0.1 if technique == "local-search" else 10, []
        options = {"assumptions": assumed, "techniques": technique, "time_limit": limit}
        best = minimize(plus, costs=costs, callback=bounds.append, **options)
        with oracle_for(plus) as oracle:
            assert best.status in (None, oracle.solve(assumed)), seed
            assert not best or oracle.solve(assumed + best.model)
        assert not best or best.cost == sum(costs.get(x, 0) for x in best.model)
        highest = max((it.lower_bound for it in bounds if it.lower_bound), default=0)
        assert not has_model_below(plus, costs, assumed, highest), seed
        answered += bool(best)
        assert technique not in (None, "sums") or best.is_optimal or best.status is False
    assert answered > 1


def cover(seed, sets=60, elements=90):
    rng, wcnf = random.Random(seed), WCNF()
    wcnf.extend(rng.sample(range(1, sets + 1), 4) for _ in range(elements))
    wcnf.extend(([-v] for v in range(1, sets + 1)), weights=rng.choices(range(1, 30), k=sets))
    return wcnf


@pytest.mark.parametrize("technique", names.IMPROVING)
def test_a_search_for_models_reaches_the_optimum(technique):
    wcnf = cover(1)
    least = minimize(wcnf, techniques="cores").cost
    options = {"techniques": technique, "hint": range(1, 61), "time_limit": 60}
    assert watched(wcnf, least, lambda it: cost_of(wcnf, it), **options).cost == least


@pytest.mark.parametrize("technique", [*COMPLETE, "halves", "loads", *names.IMPROVING])
def test_costs_beyond_the_range_of_floats(technique):
    wcnf = cover(3, 12, 12)
    wcnf.wght = [it * 10**400 + place for place, it in enumerate(wcnf.wght)]
    least = min(all_costs(wcnf, []).values())
    options = {"techniques": technique, "hint": range(1, 13), "time_limit": 1}
    assert watched(wcnf, least, lambda it: cost_of(wcnf, it), **options).cost >= least


@pytest.mark.parametrize("seed", range(20))
def test_the_totalizer_bounds_its_sum(seed):
    rng = random.Random(seed)
    terms = [(rng.choice([1, 1, 2, 3, 7, 40]), x) for x in signed(rng, range(1, seed % 8 + 1))]
    sums, clauses = totalizer(terms, ceiling := rng.randint(1, 20), 9, 1000)
    with Minisat22(bootstrap_with=clauses) as oracle:
        for values in product(*((x, -x) for _, x in terms)):
            below = rng.randint(1, ceiling)
            bound = [-x for total, x in sums.items() if total >= below]
            weight = sum(it for it, x in terms if x in values)
            assert oracle.solve([*values, *bound]) == (weight < below)
    assert len(terms) < 2 or totalizer(terms, ceiling, 9, 0) is None


def test_a_stop_at_any_moment_leaves_true_bounds():
    wcnf = cover(2, 150, 300)
    least = minimize(wcnf).cost
    for step in range(14):
        best = watched(wcnf, least, lambda it: cost_of(wcnf, it), time_limit=0.0002 * 1.9**step)
        assert best.is_optimal or best.stats.limit == "time"
    assert minimize(wcnf, time_limit=0).status is None


def test_the_root_of_branch_and_cut_gives_a_bound_before_the_end():
    bounds = []
    best = minimize(
        cover(3, 200, 500),
        techniques="sums",
        callback=lambda it: bounds.append(it) or it.lower_bound,
    )
    assert not best.is_optimal and best.stats.plan == "sums" and best.lower_bound > 0
    assert best.lower_bound <= minimize(cover(3, 200, 500), time_limit=1).cost


def test_the_last_step_refutes_by_symmetry():
    """Nine pigeons in the fewest holes."""
    holes, pigeons = 10, 9
    wcnf, used = WCNF(), range(holes * pigeons + 1, holes * (pigeons + 1) + 1)
    sits = [[p * holes + h + 1 for h in range(holes)] for p in range(pigeons)]
    wcnf.extend(sits)
    for hole, is_used in enumerate(used):
        here = [row[hole] for row in sits]
        wcnf.extend([*CardEnc.atmost(here, 1, encoding=0), *([-x, is_used] for x in here)])
        wcnf.append([-is_used], weight=1)
    best = minimize(wcnf, techniques=["local-search", "symmetry"])
    assert (best.cost, best.is_optimal) == (9, True) and "symmetry" in best.stats.plan


def test_the_callback(caplog):
    seen = []

    def note(best):
        seen.append((threading.current_thread(), best))
        return best.model is not None

    with caplog.at_level(logging.INFO, "pysat_zdd"):
        best = minimize(cover(4, 300, 900), callback=note)
    assert best.status and not best.is_optimal and best.stats.limit is None
    assert {it for it, _ in seen} == {threading.main_thread()} and seen[-1][1].cost == best.cost
    assert f"finds a model of cost {best.cost}" in caplog.text


@pytest.mark.parametrize("error", [KeyError(), LimitExceeded("its own"), MemoryError()])
def test_what_the_callback_raises_comes_through(error):
    def fail(_):
        raise error

    with pytest.raises(type(error)):
        minimize(cover(1), callback=fail, techniques="sums")


def test_proofs(tmp_path):
    path = tmp_path / "best.lrat"
    for seed in range(FIRST, FIRST + CASES):
        rng = random.Random(seed)
        wcnf, more = random_wcnf(rng), rng.choice([None, {1: 2, -9: Fraction(1, 2)}])
        options = {"costs": more, "assumptions": rng.choice([[], [-1], [10]])}
        best = minimize(wcnf, proof=path, **options)
        assert check_proof(wcnf, path, below=best.cost, **options)
        if not options["assumptions"]:
            assert check_proof(encode(wcnf, below=best.cost, costs=more), path)
        if best:
            assert not check_proof(wcnf, path, below=best.cost + Fraction(1, 999), **options)
        path.unlink()


def test_cake_lpr_verifies_an_optimum(tmp_path):
    tool, wcnf = outside_tool("cake_lpr"), cover(5, 25, 40)
    best = minimize(wcnf, proof=tmp_path / "p.lrat")
    write_dimacs(encode(wcnf, below=best.cost), tmp_path / "in.cnf")
    done = subprocess.run([tool, "in.cnf", "p.lrat"], cwd=tmp_path, capture_output=True, check=True)
    assert b"VERIFIED UNSAT" in done.stdout


def test_no_proof_is_left_without_an_optimum(tmp_path):
    best = minimize(cover(4, 300, 900), proof=tmp_path / "p.lrat", callback=lambda it: it.status)
    assert not best.is_optimal and not list(tmp_path.iterdir())


def test_the_encoding_is_the_same_in_every_release():
    wcnf = WCNF()
    wcnf.extend([[1, 2], [-1], [-2, 3], [1, 3], [-3]], weights=[None, 4, 2, -2, 2])
    assert encode(wcnf).clauses == [[1, 2], [-2, 3, -4], [-1, 5], [-3, 5]]
    assert encode(wcnf, below=2).clauses[4:] == [[-5, -3], [-6, -3], [-6, -5], [4, 6], [-1]]


def test_the_encoding_keeps_the_costs():
    for seed in range(FIRST, FIRST + CASES):
        wcnf = random_wcnf(random.Random(seed))
        costs = list(all_costs(wcnf).values())
        for formula in (encode(wcnf), eliminate(encode(wcnf))):
            assert minimize(formula).cost == min(costs, default=None)
        for below in costs[:2]:
            assert count(encode(wcnf, below=below)) == sum(it < below for it in costs)


def test_a_formula_with_costs_on_its_atoms():
    Formula.set_context("costs")
    try:
        a, b, c = map(Atom, "abc")
        best = minimize(Or(a, b) & Implies(a, c), costs={a: 1, b: 4, c: 2, Neg(c): 0.5})
        assert best.cost == 3 and set(Formula.literals([a, Neg(b), c])) <= set(best.model)
    finally:
        Formula.cleanup("costs")
        Formula.set_context("default")


def test_results():
    best = minimize([[1, 2]], costs={1: 0.1, 2: 0.3, 3: -0.2})
    assert (best.model, best.cost, best.lower_bound) == ([1, -2, 3], *[Fraction(-1, 10)] * 2)
    assert vars(pickle.loads(pickle.dumps(best))) == vars(best)
    none = minimize(pigeonhole(9), costs={1: 1}, time_limit=60)
    assert (none.status, none.model, none.cost, none.is_optimal) == (False, None, None, False)
    assert type(minimize(WCNF()).cost) is int and minimize(WCNF()).model == []


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: solve(cover(1)), InputTypeError, "minimize"),
        (lambda: solve(encode(cover(1))), InputError, "minimize"),
        (lambda: minimize(CNF(from_clauses=[[1]])), InputError, "costs="),
        (lambda: minimize([[1]], costs=[1]), InputTypeError, "map literals"),
        (lambda: minimize([[1]], costs={0: 1}), InputError, "no literal"),
        (lambda: minimize([[1]], costs={1: "2"}), InputTypeError, "a number"),
        (lambda: minimize([[1]], costs={1: float("inf")}), InputError, "finite"),
        (lambda: minimize([[1]], costs={}, callback=3), InputTypeError, "callable"),
        (lambda: minimize([[1]], costs={}, techniques="listing"), InputError, "cores"),
        (lambda: minimize(eliminate([[1, 2], [-1, 3]]), costs={1: 1}), InputError, "freeze"),
    ],
)
def test_errors(call, error, words):
    with pytest.raises(error, match=words):
        call()
