"""Counting, parity and cube arguments, and the constraints that they are made of."""

import random
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import combinations, product

import cnfgen
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import (
    FOR_ANY_BOUND,
    FOR_ONE,
    Table,
    among_others,
    assert_model,
    corpus,
    dimacs,
    jobs_on_machines,
    outside_tool,
    parity_clauses,
    pigeonhole,
    random_clauses,
    satisfiable,
    shuffled,
    top,
)
from pysat.card import CardEnc, EncType

from pysat_zdd import check_proof, eliminate, read_dimacs, solve
from pysat_zdd._base.flat import Flat, ints, longs
from pysat_zdd._binding.arguments import Argument, Prove, Search
from pysat_zdd._binding.constraint import Relation
from pysat_zdd._binding.constraints import Constraints, Recover
from pysat_zdd._binding.jobs import Status
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques import arguments
from pysat_zdd._techniques.sums.search import Subtree, explore


def listed(formula):
    return [list(clause) for clause in formula.clauses()]


def search(clauses):
    return Run().execute(Search(Flat.of(clauses), 4_000_000))


def prove(clauses, argument):
    return Run().execute(Prove(Flat.of(clauses), argument, full_trail=True))


def linear_system(rng, nv, equations):
    rows = [rng.sample(range(1, nv + 1), rng.randint(3, 4)) for _ in range(equations)]
    return [clause for row in rows for clause in parity_clauses(row, rng.random() < 0.5)]


def machines(rng):
    capacity = rng.randint(1, 2)
    name = rng.choice(FOR_ANY_BOUND + FOR_ONE * (capacity == 1))
    return jobs_on_machines(5 if capacity == 1 else 3, capacity, getattr(EncType, name))


SMALL_FAMILIES = [
    machines,
    lambda rng: pigeonhole(rng.randint(3, 6)),
    lambda rng: linear_system(rng, 12, 13),
    lambda rng: listed(cnfgen.CountingPrinciple(*rng.choice([(7, 2), (7, 3), (9, 2)]))),
    lambda rng: listed(cnfgen.BinaryPigeonholePrinciple(*rng.choice([(5, 4), (7, 6)]))),
    lambda rng: listed(cnfgen.RelativizedPigeonholePrinciple(5, 6, 4)),
    lambda rng: listed(cnfgen.CliqueColoring(6, 5, 4)),
]


@settings(max_examples=6 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_near_an_argument_the_answer_is_a_solvers(tmp_path_factory, seed):
    rng = random.Random(seed)
    clauses = rng.choice(SMALL_FAMILIES)(rng)
    victim = clauses[rng.randrange(len(clauses))]
    match rng.randrange(4):
        case 0:
            clauses.remove(victim)
        case 1:
            victim.append(top(clauses) + 1)
        case 2:
            victim[0] = -victim[0]
    clauses = among_others(clauses, rng.choice([0, 0, 3, 12]), seed)
    expected = satisfiable(clauses)
    if (argument := search(clauses).argument).sums:
        assert prove(clauses, argument).status != Status.REFUTED or not expected
    proof = tmp_path_factory.mktemp("near") / "proof.lrat"
    result = solve(clauses, engine="bdd", proof=proof)
    assert result.status is expected
    if expected:
        assert_model(result.model, clauses, top(clauses))
    else:
        assert check_proof(clauses, proof).ok


@settings(max_examples=2 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_an_argument_fails_without_a_clause_that_it_needs(seed):
    rng = random.Random(seed)
    # A random linear system may have a solution.
    families, clauses = SMALL_FAMILIES[1:], []
    while satisfiable(clauses):
        clauses = shuffled(rng.choice(families)(rng), seed)
    argument = search(clauses).argument
    assert argument.sums
    assert prove(clauses, argument).status == Status.REFUTED
    while not satisfiable(clauses):
        rng.choice(clauses).append(top(clauses) + 1)
    assert not prove(clauses, argument).finished


@pytest.mark.parametrize("size", [5, 6])
@pytest.mark.parametrize(
    ("most", "name"), [*product([1, 2], ["seqcounter", "totalizer"]), *product([1], FOR_ONE)]
)
def test_each_constraint_of_an_argument_holds_by_brute_force(size, most, name):
    inputs, encoding = list(range(1, size + 1)), getattr(EncType, name)
    clauses = CardEnc.atmost(inputs, most, encoding=encoding).clauses
    clauses += [list(some) for some in combinations(inputs, len(inputs) - most)]
    read = Run().execute(Recover(Flat.of(clauses), 1_000_000)).found
    found, table = search(clauses).argument.constraints or read, Table(top(clauses))
    assert found
    rows = zip(found.literals, found.relations, found.bounds, found.supports, strict=True)
    for literals, relation, least, support in rows:
        if not support:
            for false in combinations(literals, len(literals) - least + 1):
                assert propagation_refutes(clauses, [-x for x in false])
            continue
        counts = [table.all] + [0] * len(literals)  # the assignments with so many true
        for true in map(table.columns.get, literals):
            counts = [a & ~true | b & true for a, b in zip(counts, [0, *counts], strict=False)]
        holds = sum(counts[least : least + 1 if relation == Relation.EXACTLY else None])
        assert table.of(clauses[i] for i in support) & ~holds == 0


def propagation_refutes(clauses, literals):
    true = set(literals)
    while True:
        left = [[x for x in c if -x not in true] for c in clauses if true.isdisjoint(c)]
        short = min(left, key=len, default=[0, 0])
        if len(short) != 1:
            return not short
        true.update(short)


def with_proof(clauses, tmp_path, name="proof.lrat"):
    options = {"engine": "bdd", "techniques": ["arguments", "strays", "sums"], "time_limit": 120}
    result = solve(clauses, proof=tmp_path / name, **options)
    assert result.status is False
    return result.stats.plan


def around(clauses, count, seed=0):
    """Random clauses before and after, on the variables that a program has at hand."""
    rng, own = (
        random.Random(seed),
        sorted({x for it in clauses if min(it) > 0 and len(it) > 4 for x in it}),
    )
    own += range(top(clauses) + 1, top(clauses) + 1 + count // 3)
    noise = [[rng.choice((-v, v)) for v in rng.sample(own, 3)] for _ in range(count)]
    return noise[: count // 2] + clauses + noise[count // 2 :]


@pytest.mark.parametrize(
    ("name", "capacity"),
    [*((name, 1) for name in FOR_ONE + FOR_ANY_BOUND), *((name, 3) for name in FOR_ANY_BOUND)],
)
def test_machines_in_every_encoding_among_other_clauses(name, capacity, tmp_path):
    encoding = getattr(EncType, name)
    clauses = around(jobs_on_machines(14 if capacity == 1 else 6, capacity, encoding), 60)
    assert "counting argument" in with_proof(clauses, tmp_path)
    assert check_proof(clauses, tmp_path / "proof.lrat").ok


FAMILIES = {
    "counting argument": lambda: pigeonhole(16, encoding=EncType.seqcounter),
    "parity argument": lambda: linear_system(random.Random(1), 80, 90),
    "modulo 3": lambda: listed(cnfgen.CountingPrinciple(10, 3)),
    "over cubes": lambda: listed(cnfgen.BinaryPigeonholePrinciple(13, 12)),
}


@pytest.mark.parametrize("plan", FAMILIES)
@pytest.mark.parametrize("checker", ["check_proof", "cake_lpr", "drat-trim"])
def test_each_kind_has_a_proof(plan, checker, tmp_path):
    clauses = among_others(FAMILIES[plan](), 30)
    name = "proof.drat" if checker == "drat-trim" else "proof.lrat"
    tool = checker == "check_proof" or outside_tool(checker)
    assert plan in with_proof(clauses, tmp_path, name)
    if tool is True:
        assert check_proof(clauses, tmp_path / name).ok
    else:
        (tmp_path / "f.cnf").write_text(dimacs(clauses))
        done = subprocess.run([tool, "f.cnf", name], cwd=tmp_path, capture_output=True, text=True)
        assert "s VERIFIED" in done.stdout


@pytest.mark.parametrize(("path", "row"), corpus("embedded/"))
def test_the_embedded_files(path, row, tmp_path):
    cnf = read_dimacs(path)
    result = solve(cnf, engine="bdd", proof=tmp_path / "proof.lrat", time_limit=120)
    assert result.status is (row["status"] == "SAT")
    if result.status:
        assert_model(result.model, cnf.clauses, cnf.nv)
    else:
        assert check_proof(cnf, tmp_path / "proof.lrat").ok


def two_of_three_twice():
    """At least two of 1, 2, 3, and at most one: half of each pair's clause, on either side."""
    clauses = [[1, 2], [1, 3], [2, 3], [-1, -2], [-1, -3], [-2, -3]]
    rows = [*clauses[:3], [-1, -2, -3]]
    relations, bounds = ints([Relation.AT_LEAST] * 4), longs([1, 1, 1, 2])
    return clauses, Constraints(Flat.of(rows), relations, bounds, Flat.of([[]] * 4))


@pytest.mark.parametrize(
    "make",
    [
        partial(cnfgen.CliqueColoring, 14, 7, 6),
        partial(cnfgen.RelativizedPigeonholePrinciple, 8, 9, 7),
    ],
)
def test_classes_of_cubes_do_not_depend_on_luck(make):
    formula = Flat.of([list(clause) for clause in make().clauses()])
    for ticks in range(2_000_000, 2_000_040):  # they seed the search's choices
        argument = Run().execute(Search(formula, ticks)).argument
        assert Run().execute(Prove(formula, argument)).status == Status.REFUTED


def test_the_linear_program_finds_unequal_factors():
    clauses, system = two_of_three_twice()
    argument = explore(Subtree(Flat.of(clauses), system, True), 10**9, 2**32, Run()).argument
    assert len(set(argument.factors[: argument.sums.sizes[0]])) > 1
    assert prove(clauses, argument).status == Status.REFUTED


@pytest.mark.parametrize(
    "factors", [[1, 1, 1, 1], [1, 1, 1, -2], [0, 0, 0, 0], [2**31 - 1, 1, 1, 2]]
)
def test_wrong_multipliers_are_no_answer(factors):
    clauses, system = two_of_three_twice()
    argument = Argument(system, 0, Flat.of([range(4)]), longs(factors))
    assert not prove(clauses, argument).finished


def test_the_trace_shows_the_sum(tmp_path):
    solve(pigeonhole(5), engine="bdd", trace=tmp_path / "trace")
    lines = (tmp_path / "trace").read_text().splitlines()
    assert lines[:2] == ["plan: bdd: counting argument", "add up 11 constraints"]
    assert "  1 * at least 1 of 1 2 3 4 5" in lines
    assert "  1 * at most 1 of 1 6 11 16 21 26" in lines


@pytest.mark.parametrize("engine", ["auto", "bdd"])
def test_the_core_has_only_the_assumptions_used(engine):
    clauses = pigeonhole(12)
    for pigeon in range(13):
        clauses[pigeon].append(-(200 + pigeon))
    others = list(range(300, 320))
    clauses += [[-v, v + 100, v + 200] for v in others]
    # On a busy machine the ordered solver may win the race, and its core is all the assumptions.
    result = solve(clauses, assumptions=[*others, *range(200, 213)], engine=engine, symmetry=False)
    assert sorted(result.core) == list(range(200, 213))
    assert solve(clauses, assumptions=others).core is None


@given(st.integers(0, 2**32), st.sampled_from(["auto", "bdd", "zdd", "hybrid"]))
def test_a_core_is_unsatisfiable(seed, engine):
    rng = random.Random(seed)
    clauses = random_clauses(rng, 24, 70, (2, 3, 3, 3))
    assumptions = random_clauses(rng, 24, 1, (8,))[0]
    result = solve(clauses, assumptions=assumptions, engine=engine)
    assert result.status is satisfiable(clauses, assumptions)
    if not result.status:
        assert set(result.core) <= set(assumptions)
        assert not satisfiable(clauses, result.core)


def test_stray_units_do_not_hide_an_encoding(tmp_path):
    clauses = [*around(jobs_on_machines(8, 3, EncType.cardnetwrk), 300, seed=1), [-1], [-10]]
    assert "counting argument" in with_proof(clauses, tmp_path)
    assert check_proof(clauses, tmp_path / "proof.lrat").ok


def test_an_order_is_tried_on_the_part_that_it_suits(tmp_path):
    rng = random.Random(1)
    narrow = [
        [rng.choice((-1, 1)) * v for v in rng.sample(range(first, first + 8), 3)]
        for first in range(1, 400)
        for _ in range(5)
    ]
    clauses = shuffled(narrow + random_clauses(rng, 5000, 6000))
    assert not satisfiable(narrow)
    with_proof(clauses, tmp_path)
    assert check_proof(clauses, tmp_path / "proof.lrat").ok


def test_an_executor_runs_arguments(tmp_path):
    clauses, proof = among_others(pigeonhole(12), 30), tmp_path / "proof.lrat"
    with ThreadPoolExecutor(1) as executor:  # with more, a later plan may finish first
        result = solve(clauses, engine="bdd", executor=executor, proof=proof)
    assert result.stats.plan == "bdd: counting argument"
    assert check_proof(clauses, proof).ok


@pytest.mark.parametrize("is_odd", [False, True])
def test_a_narrow_formula_gets_its_buckets_before_a_long_search(monkeypatch, is_odd):
    rng, searches, searched = random.Random(1), [], arguments.searched
    band = [
        [rng.choice((-v, v)) for v in (i, i + 1, i + rng.randint(2, 8))] for i in range(1, 2000)
    ]
    triangle = parity_clauses([1, 2, 3], is_odd) + parity_clauses([3, 4, 5], False)
    triangle += parity_clauses([1, 2, 6], False) + parity_clauses([4, 5, 6], False)

    monkeypatch.setattr(arguments, "searched", lambda it: searches.append(it) or searched(it))
    result = solve(shuffled(band + triangle), engine="bdd")
    assert result.status is satisfiable(band + triangle) is not is_odd
    assert result.stats.plan == ("bdd: parity argument" if is_odd else "bdd: minimum degree")
    assert len(searches) == 1


@pytest.mark.parametrize("name", FOR_ANY_BOUND)
@pytest.mark.parametrize("size", [8, 32])
def test_a_bound_on_both_signs_of_a_variable(name, size):
    inputs, encoding = list(range(1, size + 1)), getattr(EncType, name)
    most = CardEnc.atmost([*inputs, -size], 3, encoding=encoding)
    clauses = most.clauses + CardEnc.atleast(inputs, 4, most.nv, encoding=encoding).clauses
    found = Run().execute(Search(Flat.of(clauses), 4_000_000, wants_recovered=True))
    assert all(len(set(map(abs, it))) == len(it) for it in found.recovered.constraints.literals)
    assert not satisfiable(eliminate(clauses).clauses)
    assert solve(clauses, engine="bdd").status is False


def test_a_malformed_argument_only_ends_its_plan():
    system = Constraints(Flat.of([[1, -1]]), ints([0]), longs([2]), Flat.of([[]]))
    argument = Argument(system, 0, Flat.of([[0]]), longs([1]))
    assert prove([[1, 2]], argument).status == Status.GAVE_UP
