import os
import random
import subprocess
from itertools import combinations, pairwise

import dratify
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import (
    ENGINES,
    STRATEGIES,
    assert_model,
    corpus,
    dimacs,
    formulas,
    outside_tool,
    parity_chain,
    pigeonhole,
    random_circuit,
    random_clauses,
    satisfiable,
    shuffled,
    top,
    unsatisfiable_formulas,
)
from pysat.solvers import Solver

from pysat_zdd import InputError, check_proof, eliminate, read_dimacs, solve
from pysat_zdd._base.flat import ints
from pysat_zdd._binding.elimination import Eliminate, Engine
from pysat_zdd._binding.jobs import Status
from pysat_zdd._formats.clauses import flatten
from pysat_zdd._schedule.record import Record
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques import effort
from pysat_zdd._techniques.cdcl.process import Searched

fewer = settings(max_examples=max(1, settings().max_examples // 3))


def binary_drat_as_text(data):
    words, code, shift, at_start = [], 0, 0, True
    for byte in data:
        if at_start:
            words.append({ord("a"): "", ord("d"): "d "}[byte])
            at_start = False
            continue
        code, shift = code | (byte & 127) << shift, shift + 7
        if byte < 128:
            words.append(f"{-(code >> 1) if code & 1 else code >> 1} " if code else "0\n")
            at_start, code, shift = code == 0, 0, 0
    return "".join(words)


def drat_holds(clauses, text):
    return dratify.check_proof(dratify.parse_dimacs(dimacs(clauses)), text).ok


def assert_refutes(clauses, path, binary=False):
    if path.suffix == ".lrat":
        verdict = check_proof(clauses, path)
        assert verdict.ok, verdict
    else:
        assert drat_holds(
            clauses, binary_drat_as_text(path.read_bytes()) if binary else path.read_text()
        )


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("engine", ENGINES)
@given(unsatisfiable_formulas(), st.booleans())
def test_lrat(any_tables, tmp_path, engine, strategy, clauses, binary):
    path = tmp_path / "proof.lrat"
    result = solve(clauses, engine=engine, strategy=strategy, proof=path, binary=binary)
    assert result.status is False
    assert_refutes(clauses, path)
    assert check_proof(clauses, path).steps == result.stats.proof_clauses


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("engine", ENGINES)
@fewer
@given(unsatisfiable_formulas(8), st.booleans())
def test_drat(tiny_tables, tmp_path, engine, strategy, clauses, binary):
    path = tmp_path / "proof.drat"
    assert (
        solve(clauses, engine=engine, strategy=strategy, proof=path, binary=binary).status is False
    )
    assert_refutes(clauses, path, binary)


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(
    formulas(19), st.one_of(st.none(), st.sets(st.integers(1, 19))), st.booleans(), st.booleans()
)
def test_eliminate_derives_its_residual(any_tables, tmp_path, strategy, clauses, named, fresh, own):
    path = tmp_path / "derivation.lrat"
    options = {"variables": named, "strategy": strategy, "reencode": fresh}
    options["elimination_order"] = range(19, 0, -1) if own else None
    residual = eliminate(clauses, proof=path, **options)
    verdict = check_proof(clauses, path, derives=residual)
    assert verdict.ok, verdict
    assert check_proof(clauses, path).ok is not residual.status
    if not fresh:
        assert residual.clauses == eliminate(clauses, **options).clauses


@pytest.mark.parametrize("binary", [False, True])
def test_numbers_of_every_length_are_written_right(tmp_path, binary):
    edges = {10**k for k in range(1, 10)} | {2**k for k in range(2, 31)} | {2**31 - 1}
    variables = {edge - below for edge in edges for below in (0, 1)}
    variables |= {random.Random(k).randrange(2, 10 ** (2 + k % 8)) for k in range(300)}
    kept = [[(-1) ** k * v, (-1) ** (k // 2) * w] for k, (v, w) in enumerate(pairwise(variables))]
    path = tmp_path / "derivation.drat"
    eliminate([[1], *([-1, *c] for c in kept)], freeze=variables, proof=path, binary=binary)
    text = binary_drat_as_text(path.read_bytes()) if binary else path.read_text()
    written = {frozenset(line.split()) for line in text.splitlines()}
    assert all(frozenset(map(str, [*clause, 0])) in written for clause in kept)


@pytest.mark.parametrize("functional", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_groups_are_eliminated_with_a_proof(any_tables, tmp_path, seed, functional):
    clauses, path = pigeonhole(6), tmp_path / "p.lrat"
    rows = [clause for clause in clauses if len(clause) > 2 and functional]
    clauses = shuffled(clauses + [[-a, -b] for row in rows for a, b in combinations(row, 2)], seed)
    result = solve(clauses, engine="zdd", proof=path)
    assert result.status is False and "across" in result.stats.plan
    assert_refutes(clauses, path)


@pytest.mark.parametrize(("name", "most"), [("p.lrat", 18), ("p.drat", 8)])
@pytest.mark.parametrize("engine", [Engine.ZDD_BUCKETS, Engine.BDD_BUCKETS])
@given(st.integers(0, 2**32))
def test_any_groups_in_any_order(any_tables, tmp_path, engine, name, most, seed):
    rng, path = random.Random(seed), tmp_path / name
    nv = rng.randint(4, most)
    clauses = random_clauses(rng, nv, rng.randrange(2 * nv, 7 * nv), (2, 3, 3, 3, 4))
    formula, variables = flatten(clauses)[0], sorted({abs(x) for c in clauses for x in c})
    levels, order = (ints(rng.sample(variables, len(variables))) for _ in range(2))
    ends = sorted({0, len(order), *rng.choices(range(len(order)), k=3)})
    groups = ints(end - first for first, end in pairwise(ends))
    task = Eliminate(formula, engine, levels=levels, order=order, groups=groups)
    with Record(formula, nv, path, None, False, None) as record:
        status = Run().execute(task, record).status
        record.commit(with_proof=True)
    assert status == (Status.DONE if satisfiable(clauses) else Status.REFUTED)
    if status == Status.REFUTED:
        assert_refutes(clauses, path)


def test_a_zdd_proof_of_a_grid_is_no_longer_than_a_bdd_proof(tmp_path):
    clauses, path = shuffled(pigeonhole(26)), tmp_path / "p.lrat"
    bdd, zdd = (solve(clauses, engine=it, strategy="graph", proof=path) for it in ("bdd", "zdd"))
    assert zdd.stats.proof_clauses <= bdd.stats.proof_clauses
    assert_refutes(clauses, path)


@pytest.mark.parametrize("reencode", [False, True])
@pytest.mark.parametrize("prefix", [[], [1, -2]])
def test_the_derivation_of_many_clauses_is_linear(tmp_path, prefix, reencode):
    def size(count):
        clauses = [[*prefix, v, v + 1] for v in range(3, 3 + 2 * count, 2)]
        options = {"strategy": "original", "variables": [3], "reencode": reencode}
        residual = eliminate(clauses, proof=path, **options)
        assert check_proof(clauses, path, derives=residual) and len(residual.clauses) >= count - 1
        return len(path.read_text().split())

    path = tmp_path / "derivation.lrat"
    assert size(2000) < 2.1 * size(1000)


def test_a_reencoded_residual_is_derived(tmp_path):
    clauses, path = parity_chain(40), tmp_path / "derivation.lrat"
    residual = eliminate(clauses, variables=range(41, 80), reencode=True, proof=path)
    assert residual.nv > 79 and check_proof(clauses, path, derives=residual)
    assert not check_proof(clauses, path, derives=[[1, 2]])


@pytest.mark.parametrize("strategy", ["auto", "node"])
def test_a_derivation_is_completed_by_any_drat_proof(tmp_path, strategy):
    clauses, path = pigeonhole(4), tmp_path / "derivation.drat"
    residual = eliminate(clauses, strategy=strategy, freeze=range(1, 15), proof=path)
    with Solver(name="glucose4", bootstrap_with=residual, with_proof=True) as solver:
        assert residual.status and residual.eliminated and not solver.solve()
        assert drat_holds(clauses, path.read_text() + "\n".join([*solver.get_proof(), "0\n"]))


@pytest.mark.parametrize(
    "name", ["cadical153", "cadical195", "cadical300", "g4", "lgl", "maplechrono"]
)
@pytest.mark.parametrize("engine", ["auto", "hybrid"])
@pytest.mark.parametrize("gap", [1, 1000])
def test_across_the_hand_over(monkeypatch, tmp_path, gap, engine, name):
    monkeypatch.setattr(effort, "QUICK_LITERALS", 0)
    rng = random.Random(5)
    clauses = random_clauses(rng, 130, 650) + random_circuit(rng, 130, 40)
    clauses = [[gap * x for x in clause] for clause in clauses]
    result = solve(clauses, engine=engine, cdcl=name, proof=tmp_path / "p.lrat")
    assert result.status is False and name in result.stats.plan
    assert_refutes(clauses, tmp_path / "p.lrat")


def test_a_solver_that_makes_up_variables(monkeypatch, tmp_path):
    definition = b"9 -1 -2 0\n-9 1 0\n-9 2 0\n9 3 0\n3 0\n"
    clauses = [[1, 3], [2, 3], [-1, -2, 4], [-1, -2, -4], [-3, 5], [-3, -5]]
    write = Searched.write

    def with_own_steps(self, *arguments):
        os.ftruncate(self.steps.descriptor, 0)
        os.pwrite(self.steps.descriptor, definition, 0)
        write(self, *arguments)

    monkeypatch.setattr(Searched, "write", with_own_steps)
    assert solve(clauses, proof=tmp_path / "p.lrat", techniques="cdcl").stats.proof_variables == 6
    assert_refutes(clauses, tmp_path / "p.lrat")


@pytest.mark.parametrize("name", ["kissat", "minisat22", "maplesat"])
def test_a_solver_that_cannot_log_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="can't log a proof"):
        solve([[1], [-1]], cdcl=name, proof=tmp_path / "p.lrat")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("engine", ENGINES)
def test_assumptions_are_part_of_what_is_refuted(tmp_path, engine):
    clauses, path = pigeonhole(5, 5), tmp_path / "p.lrat"
    units = [-5, -10, -15, -20, -25]
    assert solve(clauses, engine=engine, assumptions=units, proof=path).status is False
    assert check_proof(clauses, path, assumptions=units) and not check_proof(clauses, path)


@pytest.mark.parametrize("engine", ENGINES)
def test_no_proof_of_a_satisfiable_formula(tmp_path, engine):
    assert solve(pigeonhole(4, 4), engine=engine, proof=tmp_path / "p.lrat").status is True
    assert not list(tmp_path.iterdir())


@given(unsatisfiable_formulas(12), st.sampled_from(ENGINES), st.integers().map(random.Random))
def test_a_proof_does_not_pass_for_a_satisfiable_formula(tmp_path, clauses, engine, rng):
    solve(clauses, engine=engine, proof=tmp_path / "p.lrat")
    escape = top(clauses) + 1
    for index in rng.sample(range(len(clauses)), len(clauses)):
        if satisfiable(clauses):
            break
        clauses[index] = [*clauses[index], escape]
    assert not check_proof(clauses, tmp_path / "p.lrat")


def test_trace(tmp_path):
    clauses = [[1, 2], [1, 3], [-1, 4], [-2, -3], [-4, 2]]
    solve(clauses, engine="zdd", strategy="original", trace=tmp_path / "trace")
    assert (tmp_path / "trace").read_text().splitlines()[:7] == [
        "plan: zdd: numbering",
        "eliminate 1",
        "  positive: 2 clauses in 3 nodes",
        "  negative: 1 clauses in 2 nodes",
        "  resolvents: 2 clauses in 4 nodes",
        "    2 4 0",
        "    3 4 0",
    ]


@pytest.mark.parametrize("engine", ENGINES[1:])
def test_the_trace_has_each_step_of_the_winner_once(tmp_path, engine):
    result = solve(pigeonhole(5, 5), engine=engine, trace=tmp_path / "trace")
    lines = (tmp_path / "trace").read_text().splitlines()
    variables = [v for line in lines if line.startswith("eliminate") for v in line.split()[1:]]
    assert len(variables) == len(set(variables)) == result.stats.variables_eliminated > 0


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("tool", "name"), [("cake_lpr", "p.lrat"), ("drat-trim", "p.drat")])
def test_outside_checkers(tiny_tables, tmp_path, tool, name, engine, binary):
    program, clauses = outside_tool(tool), [[1, 1, 2], [3, -3], *shuffled(pigeonhole(4))]
    (tmp_path / "f.cnf").write_text(dimacs(clauses))
    solve(clauses, engine=engine, proof=tmp_path / name, binary=binary)
    checked = subprocess.run([program, "f.cnf", name], cwd=tmp_path, capture_output=True, text=True)
    assert "s VERIFIED" in checked.stdout


@pytest.mark.parametrize(
    ("path", "row"),
    corpus("satlib", "hard", where=lambda r: r["status"] == "UNSAT" and "php50" not in r["file"]),
)
def test_corpus(tmp_path, path, row):
    cnf = read_dimacs(path)
    assert solve(cnf, proof=tmp_path / "p.lrat", binary=True).status is False
    assert_refutes(cnf, tmp_path / "p.lrat")


@pytest.mark.parametrize("name", ["p.lrat", "p.drat"])
@pytest.mark.parametrize("engine", ["zdd", "bdd"])
@pytest.mark.parametrize("seed", range(3))
def test_a_grid_is_reencoded_with_a_proof(any_tables, monkeypatch, tmp_path, engine, name, seed):
    monkeypatch.setattr(effort, "CLAUSES_PER_CELL", 0)
    clauses, seen = shuffled(pigeonhole(5), seed), []
    options = {"engine": engine, "strategy": "graph", "progress": lambda v, *_: seen.append(v)}
    result = solve(clauses, proof=tmp_path / name, techniques="grid", **options)
    assert result.status is False and result.stats.plan.endswith("re-encoded")
    assert_refutes(clauses, tmp_path / name)
    assert 0 < result.stats.variables_eliminated == len(seen) and max(seen) <= top(clauses)


@pytest.mark.parametrize("engine", ["zdd", "bdd"])
def test_a_grid_is_reencoded_only_where_that_pays(tmp_path, engine):
    def plan(clauses):
        result = solve(shuffled(clauses), engine=engine, strategy="graph", proof=path)
        assert result.status is False and check_proof(shuffled(clauses), path)
        return result.stats.plan

    path, onto = tmp_path / "p.lrat", [[*range(hole, 16 * 15 + 1, 15)] for hole in range(1, 16)]
    rows = [clause for clause in pigeonhole(15) if len(clause) > 2]
    functional = [[-a, -b] for row in rows for a, b in combinations(row, 2)]
    assert plan(pigeonhole(30)).endswith("re-encoded")
    assert not plan(pigeonhole(15) + functional + onto).endswith("re-encoded")


@pytest.mark.parametrize("engine", ["zdd", "bdd"])
@pytest.mark.parametrize("first", [0, 2**31 - 31])
@given(seed=st.integers(0, 2**32))
def test_a_reencoded_grid_is_refuted_only_if_it_is_whole(monkeypatch, engine, first, seed):
    monkeypatch.setattr(effort, "CLAUSES_PER_CELL", 0)
    clauses = [[x + first if x > 0 else x - first for x in c] for c in pigeonhole(5)]
    random.Random(seed).shuffle(clauses)
    assert solve(clauses, engine=engine, strategy="graph").status is False
    if not first:  # a model would list all variables below
        assert_model(solve(clauses[1:], engine=engine, strategy="graph").model, clauses[1:], 30)
