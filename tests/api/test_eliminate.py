import copy
import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import (
    STRATEGIES,
    Table,
    assert_model,
    corpus,
    easy_for_cdcl,
    formulas,
    implies,
    parity_chain,
    random_circuit,
    random_clauses,
    satisfiable,
    top,
)
from pysat.formula import CNF
from pysat.solvers import Solver

from pysat_zdd import ClauseSet, InputError, LimitExceeded, eliminate, read_dimacs

subsets = st.sets(st.integers(1, 14))


def assert_contract(clauses, residual, frozen=()):
    """Equivalence by brute force, and restoration of some of the residual's models."""
    nv = top(clauses)
    eliminated = [v for v in residual.eliminated if v <= nv]
    occurring = {abs(x) for clause in residual.clauses for x in clause}
    assert not occurring & set(eliminated) and not set(frozen) & set(eliminated)
    table = Table(nv)
    assert table.of(residual.clauses) == table.exists(table.of(clauses), eliminated)
    assert residual.nv == nv
    assert residual.status is (residual.clauses != [[]])
    if not residual.status:
        return
    with Solver(bootstrap_with=residual) as solver:
        for _, model in zip(range(6), solver.enum_models(), strict=False):
            restored = residual.restore(model)
            assert_model(restored, clauses, nv)
            assert {x for x in model if abs(x) in occurring or abs(x) in frozen} <= set(restored)


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(formulas(), subsets, st.sampled_from([0, 0, 3, 1000]))
def test_bounded(any_tables, strategy, clauses, frozen, bound):
    before = copy.deepcopy(clauses)
    residual = eliminate(clauses, freeze=frozen, strategy=strategy, bound=bound)
    assert_contract(clauses, residual, frozen)
    assert clauses == before
    if bound == 0 and strategy != "node":
        assert len(residual.clauses) <= len(clauses)


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(formulas(), subsets)
def test_projection(any_tables, strategy, clauses, named):
    residual = eliminate(clauses, variables=named, strategy=strategy)
    assert residual.eliminated == sorted(named)
    assert_contract(clauses, residual, set(range(1, 15)) - named)


@pytest.mark.parametrize("strategy", ["auto", "graph"])
@given(formulas(19), st.sets(st.integers(1, 19), min_size=5), st.permutations(range(1, 20)))
def test_projection_in_a_given_order(any_tables, strategy, clauses, named, order):
    residual = eliminate(clauses, variables=named, strategy=strategy, elimination_order=order)
    assert_contract(clauses, residual)


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(formulas(11), st.one_of(st.none(), subsets))
def test_reencoding(strategy, clauses, named):
    residual = eliminate(clauses, variables=named, strategy=strategy, reencode=True, freeze=[15])
    nv = top(clauses)
    table = Table(nv)
    expected = table.exists(table.of(clauses), [v for v in residual.eliminated if v <= nv])
    assert residual.nv == max(nv, top(residual.clauses))
    if not residual.status:
        assert expected == 0
        return
    with Solver(bootstrap_with=residual) as solver:
        for bits in range(0, 1 << nv, 3):
            assignment = [v if bits >> (v - 1) & 1 else -v for v in range(1, nv + 1)]
            assert solver.solve(assumptions=assignment) == bool(expected >> bits & 1)
        if solver.solve():
            assert_model(residual.restore(solver.get_model())[:nv], clauses, nv)


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(formulas(20), st.one_of(st.none(), subsets))
def test_any_thread_count_gives_the_same(tiny_tables, strategy, clauses, named):
    results = [eliminate(clauses, variables=named, strategy=strategy, threads=n) for n in (1, 2, 8)]
    assert len({str((r.clauses, r.eliminated)) for r in results}) == 1


@pytest.mark.parametrize("seed", range(30))
def test_larger_circuits(seed):
    rng = random.Random(seed)
    clauses = random_circuit(rng, 40, 300) + random_clauses(
        rng, 340, rng.randrange(300), (2, 3, 3, 4)
    )
    frozen = rng.sample(range(1, 341), 40)
    residual = eliminate(clauses, freeze=frozen, bound=seed % 3 * 8)
    assert implies(clauses, residual.clauses)
    if residual.status:
        with Solver(bootstrap_with=residual) as solver:
            for _ in range(30):
                units = [rng.choice((-1, 1)) * v for v in rng.sample(frozen, 4)]
                if solver.solve(assumptions=units):
                    restored = residual.restore(solver.get_model())
                    assert_model(restored, clauses + [[x] for x in units], 340)


@pytest.mark.parametrize("measure", ["node", "clause"])
@pytest.mark.parametrize("seed", range(8))
def test_speculation_chooses_as_the_paper_says(measure, seed):
    clauses = random_clauses(random.Random(seed), 12, 40, (4,))
    steps = []
    eliminate(
        clauses, variables=range(1, 13), strategy=measure, progress=lambda *s: steps.append(s)
    )
    current, compared = ClauseSet(clauses).remove_subsumed(), 0
    for variable, nodes, clause_count in steps:
        trials = {v: current.eliminate(v) for v in current.variables}
        size = {v: getattr(trial, f"{measure}_count") for v, trial in trials.items()}
        within = [v for v in size if size[v] <= getattr(current, f"{measure}_count")]
        assert variable == (within[0] if within else min(size, key=size.get))
        current, compared = trials[variable], compared + 1
        assert (nodes, clause_count) == (current.node_count, current.clause_count)
        if any(len(clause) == 1 for clause in current):
            break  # unit propagation takes over
    assert compared >= 3


def test_units_on_frozen_variables_stay():
    assert sorted(eliminate([[1], [-1, 2], [-2, -3]], freeze=[1, 3]).clauses) == [[-3], [1]]


def test_restore_keeps_frozen_variables_that_no_clause_has():
    residual = eliminate([[1, 2]], freeze=[1, 2, 3])
    assert residual.restore([1, -2, 3]) == residual.restore([1, -2, 3, 4]) == [1, -2, 3]


def test_simplifications():
    everything = range(1, 10)
    assert eliminate([[1, 2], [1, 2, 3]], freeze=everything).clauses == [[1, 2]]
    assert eliminate([[1, 2, 3], [1, 2, -3]], freeze=everything).clauses == [[1, 2]]
    implied = [[-1, 2], [-2, 3], [-1, 3]]
    assert eliminate(implied, variables=[]).clauses == implied[:2]


def test_a_residual_too_large_to_list():
    clauses, auxiliary = parity_chain(80), range(81, 160)
    with pytest.raises(LimitExceeded, match=rf"{2**79} clauses.*reencode") as caught:
        eliminate(clauses, variables=auxiliary)
    partial = pickle.loads(pickle.dumps(caught.value)).residual
    assert caught.value.limit == "size" and implies(clauses, partial.clauses)
    residual = eliminate(clauses, variables=auxiliary, reencode=True)
    assert residual.stats.literals_after < 20 * 80
    assert satisfiable(residual.clauses, [1, *range(-80, -1)])
    assert not satisfiable(residual.clauses, range(-80, 0))


@pytest.mark.parametrize("with_proof", [False, True])
@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize(
    "options", [{"variables": [1, *range(31, 40)]}, {"variables": [1], "freeze": range(2, 40)}]
)
def test_fresh_variables_avoid_all_that_the_user_names(tmp_path, options, strategy, with_proof):
    clauses = [[1, v] for v in range(2, 10)] + [[-1, v, v + 1, v + 2] for v in range(10, 30, 3)]
    proof = tmp_path / "p.lrat" if with_proof else None
    residual = eliminate(clauses, reencode=True, strategy=strategy, proof=proof, **options)
    assert min(abs(x) for clause in residual.clauses for x in clause if abs(x) > 30) >= 40
    with Solver(bootstrap_with=residual) as solver:
        assert solver.solve(assumptions=[-2])
        restored = residual.restore(solver.get_model())
        assert_model(restored, clauses, 39 if "freeze" in options else 30)


def test_a_residual_is_a_cnf_that_pickles_and_copies():
    cnf = CNF(from_clauses=[[1, 2], [-2, 3]])
    cnf.nv, cnf.comments = 5, ["c one", "two\n4 0"]
    residual = eliminate(cnf, freeze=[1, 3])
    for twin in (pickle.loads(pickle.dumps(residual)), residual.copy()):
        assert isinstance(twin, CNF) and (twin.clauses, twin.nv) == ([[1, 3]], 5)
        assert twin.comments == ["c one", "c two", "c 4 0"]
        assert_model(twin.restore([-1, 3]), cnf.clauses, 5)
        assert (twin.stats.clauses_before, twin.stats.clauses_after) == (2, 1)


def test_restore_refuses_what_is_no_model():
    with pytest.raises(InputError, match="clause 1 is false"):
        eliminate([[1, 2], [-2, 3]], freeze=[1, 3]).restore([-1, -3])
    with pytest.raises(InputError, match="unsatisfiable"):
        eliminate([[1], [-1]]).restore([])


@pytest.mark.parametrize(
    ("path", "row"), corpus("satlib", "industrial/bmc-ibm-5", "industrial/log", where=easy_for_cdcl)
)
def test_preprocess_solve_restore(path, row):
    cnf = read_dimacs(path)
    residual = eliminate(cnf)
    with Solver(name="cadical195", bootstrap_with=residual) as solver:
        assert solver.solve() is (row["status"] == "SAT")
        if row["status"] == "SAT":
            assert_model(residual.restore(solver.get_model()), cnf.clauses, cnf.nv)


@pytest.mark.parametrize(
    ("path", "row"), corpus("projection/ais6.e", "projection/medium.e", "projection/par8-1.e")
)
def test_encodings_project_to_their_originals(path, row):
    encoded, original = read_dimacs(path), read_dimacs(str(path).replace("encoded", "original"))
    residual = eliminate(encoded, variables=range(original.nv + 1, encoded.nv + 1))
    assert implies(original.clauses, residual.clauses) and implies(
        residual.clauses, original.clauses
    )
