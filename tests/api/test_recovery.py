"""Inequalities from the clauses that PySAT's encoders write."""

import random
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from insides import rest_the_partner
from oracles import CORPUS, ENCODINGS, FOR_ONE, assert_model, satisfiable, top
from pysat.card import CardEnc, EncType, ITotalizer
from pysat.formula import CNFPlus, IDPool
from pysat.pb import EncType as PbEncType
from pysat.pb import PBEnc
from pysat.solvers import Solver as Theirs

from pysat_zdd import Solver, check_proof, eliminate, read_dimacs, solve
from pysat_zdd._base.flat import Flat, longs
from pysat_zdd._binding.arguments import Argument, Prove
from pysat_zdd._binding.constraint import Constraint
from pysat_zdd._binding.constraints import Constraints, Recover
from pysat_zdd._binding.jobs import Status
from pysat_zdd._problem.meaning import without
from pysat_zdd._problem.weights import weighed
from pysat_zdd._schedule.run import Run

WEIGHTED = [
    it
    for it in ("best", "bdd", "seqcounter", "adder", "binmerge", "watchdog")
    if hasattr(PbEncType, it)
]


def recovered(clauses, work=10**8):
    run, formula = Run(), Flat.of(clauses)
    read = run.execute(Recover(formula, work))
    return [*read.found, *weighed(read, {}, run)]


def holds(constraint, true):
    terms = zip(constraint.literals, constraint.weights, strict=True)
    return sum(weight for literal, weight in terms if literal in true) >= constraint.bound


def among_uses(encoding, size):
    """So that the inputs occur elsewhere too."""
    return [list(range(1, size + 1)), *encoding, [-x for x in range(1, size + 1)]]


def assert_the_same_function(clauses, size):
    (found,) = recovered(among_uses(clauses, size))
    assert found.is_exact and set(found.support) == set(range(1, len(clauses) + 1))
    with Theirs(bootstrap_with=clauses) as solver:
        for true in product(*((-v, v) for v in range(1, size + 1))):
            assert holds(found, true) == solver.solve(true)


@pytest.mark.parametrize("has_switch", [False, True])
@pytest.mark.parametrize("name", ENCODINGS[1:])
def test_cardinality(name, has_switch):
    inputs = [1, -2, 3, 4, -5, 6, 7, 8, 9]
    bound = CardEnc.atmost(inputs, 1 if name in FOR_ONE else 4, 10, encoding=getattr(EncType, name))
    assert_the_same_function([it + [-10] * has_switch for it in bound.clauses], 9 + has_switch)


@pytest.mark.parametrize("compare", [PBEnc.leq, PBEnc.geq])
@pytest.mark.parametrize("name", WEIGHTED)
def test_weights(name, compare):
    inputs, weights = [1, -2, 3, 4, -5, 6, 7, 8, 9, 10], [3, 5, 2, 7, 4, 9, 6, 1, 8, 5]
    assert_the_same_function(
        compare(inputs, weights, 23, encoding=getattr(PbEncType, name)).clauses, 10
    )


@pytest.mark.parametrize(("size", "heaviest", "most"), [(45, 9, 110), (50, 50, 500)])
def test_a_large_decision_diagram_is_read_without_a_bdd(size, heaviest, most):
    rng, inputs = random.Random(1), list(range(1, size + 1))
    weights = [rng.randint(1, heaviest) for _ in inputs]
    clauses = PBEnc.leq(inputs, weights, most, encoding=PbEncType.bdd).clauses
    (found,) = recovered(among_uses(clauses, size), work=0)
    assert found.is_exact and list(found.weights) == weights and found.bound == sum(weights) - most


@pytest.mark.parametrize("share", [0.15, 0.5, 0.85])
@pytest.mark.parametrize(("size", "heaviest"), [(150, 3), (60, 12)])
@pytest.mark.parametrize("name", ["best", "bdd", "seqcounter"])
def test_a_long_constraints_weights_take_no_linear_program(
    monkeypatch, name, size, heaviest, share
):
    monkeypatch.delattr("pysat_zdd._problem.weights._by_a_program")
    rng, inputs = random.Random(1), list(range(1, size + 1))
    weights = [rng.randint(1, heaviest) for _ in inputs]
    most = int(share * sum(weights))
    clauses = PBEnc.leq(inputs, weights, most, encoding=getattr(PbEncType, name)).clauses
    (found,) = recovered(among_uses(clauses, size))
    assert sorted(zip(map(abs, found.literals), found.weights, strict=True)) == list(
        enumerate(weights, 1)
    )
    assert found.is_exact and found.bound == sum(weights) - most


@pytest.mark.parametrize(("size", "heaviest", "parts"), [(24, 20, 2), (24, 20, 4), (60, 5, 3)])
def test_an_equation_keeps_its_weights(size, heaviest, parts):
    rng, inputs = random.Random(size // 12), list(range(1, size + 1))
    weights = [rng.randint(1, heaviest) for _ in inputs]
    clauses = PBEnc.equals(inputs, weights, sum(weights) // parts).clauses
    halves = sorted(recovered(among_uses(clauses, size)), key=lambda it: -it.literals[0])
    assert [list(it.weights) for it in halves] == [weights, weights]
    assert halves[0].bound == sum(weights) // parts == sum(weights) - halves[1].bound


@pytest.mark.parametrize("name", ["best", "bdd", "adder"])
def test_a_cost_after_clauses_and_encodings_that_a_pool_has_numbered_by_turns(name):
    rng, pool, clauses, rows = random.Random(1), IDPool(), [], []
    for meeting in range(40):
        rows.append([pool.id((meeting, room)) for room in range(4)])
        clauses += CardEnc.atmost(rows[-1], 1, vpool=pool).clauses
    for a, b in combinations(rows, 2):
        clauses += [[-rng.choice(a), -rng.choice(b)]] * (rng.random() < 0.3)
    inputs = [x for row in rows for x in row]
    weights, encoding = [rng.randint(1, 4) for _ in inputs], getattr(PbEncType, name)
    clauses += PBEnc.geq(inputs, weights, 130, vpool=pool, encoding=encoding).clauses
    cost = max(recovered(clauses), key=lambda it: len(it.literals))
    assert (list(cost.literals), list(cost.weights), cost.bound) == (inputs, weights, 130)


def test_supports_do_not_count_tautologies():
    formula = Flat.of([[1, 2], [3, -1, -3], [2, 2], [], [-(2**31) + 1, 2**31 - 1], [4, -5]])
    assert [list(it) for it in without(formula)] == [[1, 2], [2, 2], [], [4, -5]]
    assert [list(it) for it in without(formula, [3, 1])] == [[1, 2], []]


@settings(max_examples=4 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_an_implication_between_nodes_counts_only_if_it_holds(seed):
    rng, inputs = random.Random(seed), list(range(1, 10))
    weights = [rng.randint(1, 9) for _ in inputs]
    clauses = PBEnc.leq(inputs, weights, sum(weights) // 2, encoding=PbEncType.bdd).clauses
    own = range(10, top(clauses) + 1)
    if len(own) > 1 and rng.random() < 0.8:
        older, newer = sorted(rng.sample(own, 2))
        clauses.insert(1, [-older, newer])
    whole = among_uses(clauses, 9)
    for found in recovered(whole, work=0):
        with Theirs(bootstrap_with=[whole[i] for i in found.support]) as solver:
            for true in product(*((-x, x) for x in found.literals)):
                status = solver.solve(true)
                assert holds(found, true) == status or not (status or found.is_exact)


@pytest.mark.parametrize("name", ["best", "bdd", "adder"])
@pytest.mark.parametrize("conflicts", [1, 12])
def test_the_users_clauses_beside_an_encoding_are_not_part_of_it(name, conflicts):
    rng, inputs = random.Random(1), list(range(1, 41))
    weights, own = [rng.randint(1, 20) for _ in inputs], [rng.sample(inputs, 2) for _ in range(13)]
    own = [[-a, -b] for a, b in own]
    encoding = PBEnc.leq(inputs, weights, 150, encoding=getattr(PbEncType, name)).clauses
    clauses = among_uses([*own[:conflicts], *encoding, own[-1]], 40)
    (found,) = recovered(clauses, work=0)
    assert found.is_exact and list(found.weights) == weights


def test_an_equation_gives_both_halves():
    clauses = PBEnc.equals(list(range(1, 25)), [2 + 7 * i % 17 for i in range(24)], 60).clauses
    first, second = recovered(among_uses(clauses, 24))
    assert first.weights == second.weights and first.bound + second.bound == sum(first.weights)


def random_encoding(rng, inputs, highest):
    literals = [rng.choice((-v, v)) for v in rng.sample(inputs, rng.randint(5, len(inputs)))]
    if rng.random() < 0.5:
        encode, name = (
            rng.choice([CardEnc.atmost, CardEnc.atleast, CardEnc.equals]),
            rng.choice(ENCODINGS[3:]),
        )
        return encode(
            literals, rng.randint(2, len(literals) - 2), highest, encoding=getattr(EncType, name)
        ).clauses
    weights, encode = (
        [rng.randint(1, 9) for _ in literals],
        rng.choice([PBEnc.leq, PBEnc.geq, PBEnc.equals]),
    )
    return encode(
        literals,
        weights,
        sum(weights) // 2,
        highest,
        encoding=getattr(PbEncType, rng.choice(WEIGHTED)),
    ).clauses


def counted(clauses):
    """Supports leave out tautologies."""
    return [it for it in clauses if it and not any(-x in it for x in it)]


def damaged(rng, clauses):
    for _ in range(rng.randrange(3)):
        victim = rng.choice(clauses)
        if rng.random() < 0.5 and len(clauses) > 1:
            clauses.remove(victim)
        elif victim:
            victim[rng.randrange(len(victim))] *= -1
    return clauses


@settings(max_examples=4 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_what_is_read_from_a_damaged_encoding_holds_and_nothing_tighter_passes(seed):
    rng = random.Random(seed)
    clauses = among_uses(counted(damaged(rng, random_encoding(rng, range(1, 9), 8))), 8)
    for found in recovered(clauses):
        with Theirs(bootstrap_with=[clauses[i] for i in found.support]) as solver:
            choices = product(*((-abs(x), abs(x)) for x in found.literals[:12]))
            models = [set(solver.get_model()) for true in choices if solver.solve(true)]
        assert all(holds(found, true) for true in models)
        tighter = found._replace(bound=found.bound + 1)
        if not all(holds(tighter, true) for true in models):
            # With the opposite bound, which propagation gives, the sum would come out.
            units = [[x] for x in next(it for it in models if not holds(tighter, it))]
            against = [Constraint([-x], [1], 1) for x in found.literals if [-x] in units]
            factors = [
                1,
                *(w for x, w in zip(found.literals, found.weights, strict=True) if [-x] in units),
            ]
            argument = Argument(
                Constraints.of([tighter, *against]),
                0,
                Flat.of([range(len(factors))]),
                longs(factors),
            )
            kept = [it if i in found.support else [99, 100] for i, it in enumerate(clauses)]
            assert Run().execute(Prove(Flat.of(kept + units), argument)).status == Status.GAVE_UP


@settings(max_examples=2 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_the_answer_on_several_encodings_is_a_solvers(tmp_path_factory, seed):
    rng, clauses = random.Random(seed), []
    for _ in range(rng.randint(2, 7)):
        clauses += random_encoding(rng, range(1, 13), max(12, top(clauses)))
    clauses = damaged(rng, clauses)
    proof = rng.choice([None, tmp_path_factory.mktemp("several") / "p.lrat"])
    result = solve(clauses, engine="bdd", proof=proof)
    assert result.status is satisfiable(clauses)
    if result:
        assert_model(result.model, clauses, top(clauses))


def reviewers(papers, encoding):
    """Each paper needs two of ten, who take four each."""
    rows = [list(range(10 * paper + 1, 10 * paper + 11)) for paper in range(papers)]
    clauses = []
    for encode, lists, bound in (
        (CardEnc.atleast, rows, 2),
        (CardEnc.atmost, zip(*rows, strict=True), 4),
    ):
        for literals in lists:
            highest = max(10 * papers, top(clauses))
            clauses += encode(
                list(literals), bound, highest, encoding=getattr(EncType, encoding)
            ).clauses
    return clauses


@pytest.mark.parametrize("encoding", ["seqcounter", "totalizer", "kmtotalizer"])
def test_two_reviewers_for_each_paper(tmp_path, encoding):
    result = solve(reviewers(21, encoding), engine="bdd", proof=tmp_path / "p.lrat", binary=True)
    assert "counting argument" in result.stats.plan
    assert check_proof(reviewers(21, encoding), tmp_path / "p.lrat")
    assert solve(reviewers(20, encoding), engine="bdd")


def test_a_solver_tightens_a_bound_to_the_optimum():
    """Mantel: a graph on 12 vertices without a triangle lacks 30 edges."""
    edges = {edge: i for i, edge in enumerate(combinations(range(12), 2), 1)}
    triangles = [
        [edges[it] for it in combinations(three, 2)] for three in combinations(range(12), 3)
    ]
    counter = ITotalizer(list(edges.values()), ubound=65)
    with Solver(bootstrap_with=triangles + counter.cnf.clauses) as solver:
        best = 65
        while solver.solve([-counter.rhs[best - 1]]):
            best = sum(x > 0 for x in solver.get_model()[:66])
        assert best == 30 and solver.get_core() == [-counter.rhs[29]]


@pytest.mark.skipif(not CORPUS.is_dir(), reason="../shared/corpus is absent")
@pytest.mark.parametrize(
    "name",
    [
        "assignment",
        "bin_packing",
        "edge_colouring",
        "multi_knapsack",
        "roster",
        "set_cover",
        "transport",
    ],
)
def test_what_cpmpy_writes(name):
    result = solve(read_dimacs(CORPUS / f"everyday/{name}.cnf.xz"), engine="bdd", time_limit=120)
    assert result.status is False and "counting argument" in result.stats.plan


@pytest.mark.parametrize("name", ["seqcounter", "totalizer"])
@pytest.mark.parametrize("covers", [5, 20, 120])
def test_a_bound_on_all_variables_after_clauses_on_some(name, covers):
    rng, pool = random.Random(covers), IDPool()
    clauses = [[pool.id(it) for it in rng.sample(range(200), 5)] for _ in range(covers)]
    bound = CardEnc.atmost(
        [pool.id(it) for it in range(200)], 30, vpool=pool, encoding=getattr(EncType, name)
    )
    read = Run().execute(Recover(Flat.of(clauses + bound.clauses), 0))
    assert [len(it.literals) - it.bound for it in read.found] == [30]


def test_a_shuffled_formula_is_no_run():
    clauses = reviewers(21, "totalizer")
    random.Random(1).shuffle(clauses)
    read = Run().execute(Recover(Flat.of(clauses), 0))
    assert not (read.covered or read.unread_clauses)


def test_a_model_has_variables_that_the_encoding_leaves_out():
    plus = CNFPlus()
    plus.append([[1, 2, 3, 4], 11, [10, 10, 10, 1]], is_atmost=True)
    assert solve(plus, techniques=["sums"]).stats.plan == "bdd: model by branching"


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("with_proof", [False, True])
def test_eliminate_reads_encodings_too(tmp_path, threads, with_proof):
    proof = tmp_path / "p.lrat" if with_proof else None
    assert eliminate(reviewers(21, "totalizer"), threads=threads, proof=proof).clauses == [[]]
    assert not with_proof or check_proof(reviewers(21, "totalizer"), proof)
    assert [] not in eliminate(reviewers(20, "totalizer"), threads=threads).clauses


def test_what_has_been_read_takes_no_work_again():
    clauses = among_uses(CardEnc.atmost(list(range(1, 21)), encoding=EncType.bitwise).clauses, 20)
    known = Constraints.of(recovered(clauses))
    assert Run().execute(Recover(Flat.of(clauses), 0)).unread_clauses
    assert list(Run().execute(Recover(Flat.of([*clauses, [1, 2]]), 0, known)).found) == list(known)
    # A unit clause on one of its variables makes it another constraint.
    assert not Run().execute(Recover(Flat.of([*clauses, [22]]), 0, known)).found


def test_a_solver_keeps_no_constraint_that_rests_on_an_assumption(monkeypatch):
    rest_the_partner(monkeypatch, seconds=60)
    rows = [list(range(first, first + 6)) for first in range(1, 61, 6)]
    counter = ITotalizer(list(range(1, 61)), ubound=30)
    other = CardEnc.atmost(list(range(1, 31)), 9, counter.top_id).clauses
    with Solver(None, [*rows, *counter.cnf.clauses, *other], techniques=["sums"]) as solver:
        assert solver.solve([-counter.rhs[9]]) is False and "counting" in solver.get_plan()
        assert [len(it.literals) for it in solver._session.hard_calls.cache.constraints] == [30]
        assert solver.solve([-counter.rhs[10]]) and "branching" in solver.get_plan()


@pytest.mark.parametrize("compare", [PBEnc.leq, PBEnc.geq, PBEnc.equals])
def test_adders_of_any_length(compare):
    rng, inputs = random.Random(0), list(range(1, 201))
    weights = [rng.randint(1, 30) for _ in inputs]
    clauses = compare(inputs, weights, 1001, encoding=PbEncType.adder).clauses
    found = recovered(among_uses(clauses, 200))
    assert len(found) == 1 + (compare == PBEnc.equals)
    assert all(list(it.weights) == weights for it in found)
    assert {it.bound for it in found} <= {1001, sum(weights) - 1001}


@settings(max_examples=4 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_an_exact_reading_of_a_damaged_encoding_allows_no_more_than_its_clauses(seed):
    rng = random.Random(seed)
    clauses = among_uses(counted(damaged(rng, random_encoding(rng, range(1, 9), 8))), 8)
    by_support = {}
    for found in recovered(clauses):
        by_support.setdefault(tuple(found.support), []).append(found)
    for support, group in by_support.items():
        shown = sorted({abs(x) for it in group for x in it.literals})
        if all(it.is_exact for it in group) and len(shown) <= 12:
            with Theirs(bootstrap_with=[clauses[i] for i in support]) as solver:
                for true in product(*((-v, v) for v in shown)):
                    assert solver.solve(true) == all(holds(it, true) for it in group)


@pytest.mark.parametrize("name", ["mtotalizer", "kmtotalizer"])
@pytest.mark.parametrize(("size", "most"), [(30, 10), (100, 70), (400, 130)])
def test_modulo_totalizers_of_any_size(name, size, most):
    before = [[i, i + 1, -i - 2] for i in range(1, size - 2, 2)]
    bound = CardEnc.atmost(list(range(1, size + 1)), most, encoding=getattr(EncType, name))
    (found,) = recovered(before + bound.clauses, work=0)
    assert found.is_exact and (len(found.literals), found.bound) == (size, size - most)


@pytest.mark.parametrize("size", [60, 400])
def test_a_long_binary_merge(size):
    rng, inputs = random.Random(1), list(range(1, size + 1))
    weights = [rng.randint(1, 50) for _ in inputs]
    clauses = PBEnc.leq(inputs, weights, 4 * size, encoding=PbEncType.binmerge).clauses
    (found,) = recovered(among_uses(clauses, size), work=0)
    assert found.is_exact and (list(found.weights), found.bound) == (
        weights,
        sum(weights) - 4 * size,
    )
