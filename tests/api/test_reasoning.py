"""What `eliminate` finds before it eliminates."""

import random
from array import array

import dratify
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import (
    ENCODINGS,
    among_others,
    assert_model,
    corpus,
    dimacs,
    implies,
    parity_clauses,
    pigeonhole,
    random_circuit,
    random_clauses,
    satisfiable,
    shuffled,
    top,
)
from pysat.card import EncType
from pysat.solvers import Solver

from pysat_zdd import Error, Processor, check_proof, eliminate, read_dimacs, solve
from pysat_zdd._base.flat import Flat, ints
from pysat_zdd._binding.elimination import Eliminate, Engine
from pysat_zdd._schedule.record import Record
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques import effort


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


@pytest.mark.parametrize("name", [None, "derivation.lrat", "derivation.drat"])
@pytest.mark.parametrize("fixed", [[], [[1, 302, 303], [-302]]], ids=["", "with units"])
def test_selectors_get_the_clause_that_is_proved(tmp_path, name, fixed):
    clauses = pigeonhole(12)
    for pigeon in range(13):
        clauses[pigeon].append(-(200 + pigeon))
    clauses += [[-213, 1, 300, 301], *fixed]
    proof = name and tmp_path / name
    residual = eliminate(clauses, freeze=range(200, 214), proof=proof)
    assert set(range(-212, -199)) in map(set, residual.clauses)
    if name == "derivation.lrat":
        assert check_proof(clauses, proof, derives=residual).ok
    elif name:
        # The clause is there, as the selectors then refute the formula by propagation.
        refutation = proof.read_text() + "0\n"
        selected = clauses + [[v] for v in range(200, 213)]
        assert dratify.check_proof(dratify.parse_dimacs(dimacs(selected)), refutation).ok


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("holes", [6, 9])
@pytest.mark.parametrize("name", ENCODINGS)
def test_a_selector_on_every_clause(tmp_path, name, holes, seed):
    clauses = shuffled(pigeonhole(holes, encoding=getattr(EncType, name)), seed)
    selectors = range(top(clauses) + 1, top(clauses) + len(clauses) + 1)
    clauses = [[*clause, -selector] for clause, selector in zip(clauses, selectors, strict=True)]
    residual = eliminate(clauses, freeze=selectors, effort=4, proof=tmp_path / "p.lrat")
    assert check_proof(clauses, tmp_path / "p.lrat", derives=residual).ok
    assert any(all(-x in selectors for x in clause) for clause in residual.clauses)


def test_a_hint_that_names_no_clause_is_an_error(tmp_path):
    formula = Flat(ints([1, -1]), ints([1, 1]), array("q", [1, 7]))
    with (
        pytest.raises(Error, match="names no clause"),
        Record(formula, 1, tmp_path / "p.lrat", None, False, None) as record,
    ):
        Run().execute(Eliminate(formula, Engine.UNITS), record)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("clauses", [pigeonhole(8), random_clauses(random.Random(1), 34, 200)])
def test_a_refutation_eliminates_no_frozen_variable(clauses):
    residual = eliminate(clauses, freeze=range(1, top(clauses) + 1), effort=1000)
    assert residual.clauses == [[]] and residual.eliminated == []


def test_a_component_that_goes_is_deleted_from_the_proof(tmp_path):
    easy = equations(random.Random(1), 300, 280)
    eliminate(easy + shifted(pigeonhole(3, 3), 300), proof=tmp_path / "p.lrat")
    lines = map(str.split, (tmp_path / "p.lrat").read_text().splitlines())
    deleted = {int(word) for words in lines if words[1] == "d" for word in words[2:]}
    assert deleted >= set(range(1, len(easy) + 1))


@given(st.integers(0, 2**32))
def test_components_apart_keep_the_contract(tmp_path_factory, seed):
    rng = random.Random(seed)
    clauses = []
    for _ in range(4):
        clauses += shifted(random_clauses(rng, 20, 45, (1, *[2] * 8, *[3] * 30)), top(clauses))
    rng.shuffle(clauses)
    proof, scale = tmp_path_factory.mktemp("parts") / "proof.lrat", rng.randrange(2)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(effort, "LARGE_PART", 40)
        residual = eliminate(clauses, freeze=range(1, 80, 2), effort=scale, proof=proof)
        assert (
            eliminate(clauses, freeze=range(1, 80, 2), effort=scale, threads=3).clauses
            == residual.clauses
        )
    assert check_proof(clauses, proof, derives=residual).ok
    assert satisfiable(residual.clauses) == satisfiable(clauses)
    with Solver(bootstrap_with=residual.clauses) as solver:
        if residual.status and solver.solve():
            assert_model(residual.restore(solver.get_model()), clauses, top(clauses))


def test_a_limit_leaves_the_later_components_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(effort, "LARGE_PART", 40)
    one = random_clauses(random.Random(1), 30, 60)
    clauses, proof = one + shifted(one, 30) + shifted(one, 60), tmp_path / "proof.lrat"
    finish = Run.finish

    def finish_and_run_out(run, *arguments):
        outcome = finish(run, *arguments)
        run.time_left = lambda: 0
        return outcome

    monkeypatch.setattr(Run, "finish", finish_and_run_out)
    residual = eliminate(clauses, effort=0, proof=proof)
    monkeypatch.undo()
    assert residual.stats.limit == "time" and 0 < len(residual.eliminated) <= 30
    assert check_proof(clauses, proof, derives=residual).ok
    assert_model(residual.restore(solve(residual).model), clauses, 90)


def test_reencoding_names_only_what_saves_clauses():
    clauses = pigeonhole(20, 20)
    frozen = {"freeze": range(1, 401), "reencode": True, "effort": 0}
    assert len(eliminate(clauses, **frozen).clauses) < len(clauses) / 3
    assert eliminate(random_clauses(random.Random(1), 400, 1500), **frozen).nv == 400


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
