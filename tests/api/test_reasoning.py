"""What `eliminate` finds before it eliminates."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import (
    among_others,
    assert_model,
    corpus,
    implies,
    parity_clauses,
    pigeonhole,
    random_circuit,
    random_clauses,
    satisfiable,
    top,
)
from pysat.solvers import Solver

from pysat_zdd import Processor, check_proof, eliminate, read_dimacs


def shifted(clauses, by):
    return [[x + by if x > 0 else x - by for x in clause] for clause in clauses]


def equations(rng, nv, count):
    planted = [rng.random() < 0.5 for _ in range(nv + 1)]
    rows = [rng.sample(range(1, nv + 1), 3) for _ in range(count)]
    return [c for row in rows for c in parity_clauses(row, sum(planted[v] for v in row) % 2)]


@pytest.mark.parametrize(
    ("path", "row"), corpus("hard/", "embedded/", where=lambda row: row["status"] == "UNSAT")
)
def test_a_hard_part_is_refuted(path, row):
    assert eliminate(read_dimacs(path)).clauses == [[]]


def test_the_effort_goes_down_to_none(cli, tmp_path):
    clauses = among_others(pigeonhole(12), 30)
    assert not eliminate(clauses, proof=tmp_path / "proof.lrat").status
    assert check_proof(clauses, tmp_path / "proof.lrat").ok
    assert eliminate(clauses, effort=0).status
    assert not Processor(clauses).process().status
    assert Processor(clauses).process(effort=0).status
    assert cli("eliminate holes.cnf -o - --effort 0")[1] != cli("eliminate holes.cnf -o -")[1]
    with pytest.raises(ValueError, match="effort must not be negative"):
        eliminate(clauses, effort=-1)


def test_a_component_with_a_model_goes_unless_it_is_frozen():
    easy = equations(random.Random(1), 300, 280)
    rest = shifted(random_clauses(random.Random(1), 100, 400), 300)
    assert min(abs(x) for clause in eliminate(easy + rest).clauses for x in clause) > 300
    kept = eliminate(easy + rest, freeze=range(1, 301)).clauses
    assert implies(kept, easy)


def test_selectors_get_the_clause_that_is_proved():
    clauses = pigeonhole(12)
    for pigeon in range(13):
        clauses[pigeon].append(-(200 + pigeon))
    clauses.append([-213, 1, 300, 301])
    residual = eliminate(clauses, freeze=range(200, 214))
    assert set(range(-212, -199)) in map(set, residual.clauses)


PARTS = [
    lambda rng: equations(rng, 40, rng.randint(30, 45)) + random_clauses(rng, 45, 15),
    lambda rng: equations(rng, 40, 36),
    lambda rng: pigeonhole(6, rng.choice([6, 6, 7])),
    lambda rng: [[*c, -50 - i] if len(c) > 2 else c for i, c in enumerate(pigeonhole(6))],
    lambda rng: random_circuit(rng, 8, 40) + random_clauses(rng, 48, 4, (1, 2)),
    lambda rng: random_clauses(rng, 40, 100, (2, 3, 3, 3)),
]


@settings(max_examples=4 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_the_contract_holds(tmp_path_factory, seed):
    rng = random.Random(seed)
    clauses = []
    for _ in range(rng.randint(1, 3)):
        clauses += shifted(rng.choice(PARTS)(rng), top(clauses))
    clauses += random_clauses(rng, top(clauses), rng.randrange(3), (1,))
    nv = top(clauses)
    frozen = rng.choice([[], rng.sample(range(1, nv + 1), 3), list(range(41, nv + 1))])
    proof = rng.choice([None, tmp_path_factory.mktemp("contract") / "proof.lrat"])
    residual = eliminate(clauses, freeze=frozen, proof=proof, threads=1)
    assert residual.clauses == eliminate(clauses, freeze=frozen, proof=proof, threads=2).clauses
    assert satisfiable(residual.clauses) == satisfiable(clauses)
    if proof:
        assert check_proof(clauses, proof, derives=residual).ok
    if not residual.status:
        return
    assert implies(clauses, residual.clauses)
    with Solver(bootstrap_with=residual.clauses) as solver:
        for _ in range(5):
            assumed = [rng.choice((-v, v)) for v in rng.sample(frozen, min(3, len(frozen)))]
            assert solver.solve(assumed) == satisfiable(clauses, assumed)
            if solver.get_status():
                model = residual.restore(solver.get_model())
                assert_model(model, [*clauses, *([x] for x in assumed)], nv)
