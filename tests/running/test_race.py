"""Which techniques run, what they log, and what a call imports."""

import logging
import random
from itertools import combinations

import pytest
from oracles import (
    ROOT,
    assert_model,
    out_of_reach,
    pigeonhole,
    random_clauses,
    run_python,
    satisfiable,
    top,
)

from pysat_zdd import InputError, LimitExceeded, Solver, _core, check_proof, count, solve
from pysat_zdd._base.flat import Flat
from pysat_zdd._calls import names as techniques
from pysat_zdd._pysat import cdcl, names
from pysat_zdd._schedule import loop, process
from pysat_zdd._techniques import effort
from pysat_zdd._techniques.cdcl import search
from pysat_zdd._techniques.cdcl.process import Searched


@pytest.fixture
def no_quick_try(monkeypatch):
    monkeypatch.setattr(effort, "QUICK_LITERALS", 0)


@pytest.fixture
def workers(monkeypatch):
    started, launch = [], process.Worker._launch
    monkeypatch.setattr(process.Worker, "_launch", lambda it: started.append(it) or launch(it))
    return started


def test_the_strongest_solver_that_the_call_allows(no_quick_try, tmp_path):
    clauses = random_clauses(random.Random(1), 150, 700)
    assert solve(clauses, techniques="cdcl").stats.plan == "cdcl: kissat404"
    for options in ({"proof": tmp_path / "p.lrat"}, {"assumptions": [1]}):
        plan = solve(clauses, techniques="cdcl", **options).stats.plan
        assert plan == f"cdcl: {names.BEST_CADICAL}"


@pytest.mark.parametrize("is_exported", [True, False])
@pytest.mark.parametrize("gap", [1, 3, 10_000])
def test_kissat_is_called_directly_or_else_through_pysat(monkeypatch, is_exported, gap):
    if is_exported:
        monkeypatch.delattr(search, "Loaded")
    else:
        monkeypatch.setattr(cdcl, "LIBRARY", _core.__file__)
    answers = set()
    for seed in range(12):
        clauses = [[gap * x for x in it] for it in random_clauses(random.Random(seed), 40, 170)]
        request = search.Request(names.KISSAT, Flat.of(clauses), top(clauses), seed=seed % 3)
        model = search.in_worker(None, request).model
        assert (model is not None) == satisfiable(clauses)
        assert model is None or all(map(set(model).intersection, clauses))
        answers.add(model is None)
    assert answers == {True, False}


@pytest.mark.parametrize("gap", [1, 1000])
def test_a_proof_after_elimination_uses_the_names_of_shared_nodes(monkeypatch, tmp_path, gap):
    # Five sets with at most one each, and random clauses that ask for more.
    rng, variables = random.Random(1), range(gap, 81 * gap, gap)
    clauses = [[-v, -w] for i in range(5) for v, w in combinations(variables[i::5], 2)]
    clauses += [rng.sample(variables, 24) for _ in range(150)]
    used, write = [], Searched.write
    monkeypatch.setattr(
        Searched, "write", lambda it, *rest: used.extend(it.found.variables) or write(it, *rest)
    )
    result = solve(clauses, techniques="elimination", proof=tmp_path / "p.lrat", time_limit=60)
    assert result.status is False and max(used) > top(clauses)
    assert check_proof(clauses, tmp_path / "p.lrat").ok


@pytest.mark.parametrize(
    ("technique", "ending"), [("elimination", "after elimination"), ("shuffled-cdcl", "shuffled")]
)
@pytest.mark.parametrize("with_proof", [False, True])
@pytest.mark.parametrize("count", [540, 700])
def test_a_further_solver_answers_for_the_input(tmp_path, technique, ending, with_proof, count):
    clauses = random_clauses(random.Random(1), 150, count)
    clauses += [[-v, -w] for v in range(151, 200) for w in range(151, v)]
    clauses += [[-v, v - 150, 149 - v] for v in range(151, 200)] + [list(range(151, 200))]
    proof = tmp_path / "p.lrat" if with_proof else None
    result = solve(clauses, threads=4, techniques=technique, proof=proof, time_limit=60)
    assert result.stats.plan.endswith(ending)
    assert result.status is satisfiable(clauses) is (count == 540)
    if result.status:
        assert_model(result.model, clauses, top(clauses))
    elif proof:
        assert check_proof(clauses, proof).ok


class Seen(Exception):
    pass


@pytest.mark.parametrize("assumptions", [[], [1, -2]])
@pytest.mark.parametrize("threads", [1, 2, 16])
@pytest.mark.parametrize("through_solver", [False, True])
def test_every_core_gets_work_and_all_of_it_ends(
    monkeypatch, workers, through_solver, threads, assumptions
):
    give = loop.Loop._give_cores

    def watched(self, offers):
        give(self, offers)
        running = sum(piece.cores for it, piece in offers if it.running_since is not None)
        assert running <= threads
        if running == threads and len(workers) >= max(1, threads - 2):
            raise Seen

    monkeypatch.setattr(loop.Loop, "_give_cores", watched)
    with pytest.raises(Seen):
        if through_solver:
            Solver(None, out_of_reach(), threads=threads).solve(assumptions, time_limit=60)
        else:
            solve(out_of_reach(), assumptions=assumptions, threads=threads, time_limit=60)
    assert all(it._process.returncode is not None for it in workers)


@pytest.mark.parametrize("technique", ["light-cdcl", "shuffled-cdcl"])
@pytest.mark.parametrize("has_proof", [False, True])
@pytest.mark.parametrize("count", [300, 500])
def test_further_solvers_answer_under_assumptions(tmp_path, technique, count, has_proof):
    clauses, assumed = random_clauses(random.Random(1), 100, count), [1, -2, 101]
    proof = tmp_path / "p.lrat" if has_proof else None
    result = solve(clauses, assumptions=assumed, techniques=technique, proof=proof, time_limit=60)
    assert result.status is satisfiable(clauses, assumed) is (count == 300)
    if result.status:
        assert_model(result.model, clauses + [[x] for x in assumed], 101)
    else:
        assert 101 not in result.core and not satisfiable(clauses, result.core)
        assert not proof or check_proof(clauses, proof, assumptions=assumed).ok


@pytest.mark.parametrize("threads", [1, 2, 4, 16])
def test_the_core_does_not_grow_with_the_threads(threads):
    clauses, selectors = pigeonhole(12), list(range(157, 170))
    for clause, selector in zip(clauses, selectors, strict=False):
        clause.append(-selector)
    assumed = [*range(200, 220), *selectors]
    assert solve(clauses, assumptions=assumed, threads=threads).core == selectors


def test_techniques_that_cannot_answer():
    result = solve(random_clauses(random.Random(1), 30, 60), techniques=["sums"])
    assert (result.status, result.stats.limit) == (None, "techniques")
    with pytest.raises(LimitExceeded, match="chosen techniques"):
        count(random_clauses(random.Random(1), 30, 60), techniques=["backbone"])


@pytest.mark.parametrize("chosen", [["luck"], [], ["listing"]])
def test_unknown_techniques(chosen):
    with pytest.raises(InputError, match="choose from cdcl"):
        solve([[1]], techniques=chosen)


def test_the_manual_describes_every_technique():
    page = (ROOT / "docs" / "techniques.md").read_text()
    known = {*techniques.SOLVING, *techniques.MINIMIZING, *techniques.COUNTING}
    assert all(f"| `{name}` |" in page for name in known)


def test_the_log(caplog, cli):
    assert solve(pigeonhole(12)).status is False and not caplog.records
    with caplog.at_level(logging.INFO, "pysat_zdd"):
        solve(pigeonhole(12), techniques=["arguments"])
    assert all(it in caplog.text for it in ("arguments starts", "arguments ends", "unsatisfiable"))
    code, _, err = cli("solve holes.cnf -v --techniques grid,buckets")
    assert code == 20 and "grid starts" in err and "cdcl" not in err
    assert cli("count holes.cnf --techniques summing") == (0, "0\n", "")


@pytest.mark.parametrize(
    ("call", "unused"),
    [
        ("solve([[1, 2]])", "networkx highspy dataclasses logging pysat_zdd._schedule.loop"),
        ("solve([[1, 2]], engine='bdd')", "networkx highspy dataclasses pysat.solvers"),
    ],
)
def test_a_call_imports_only_what_it_needs(call, unused):
    done = run_python("-c", f"import sys; from pysat_zdd import solve; {call}; print(*sys.modules)")
    loaded = set(done.stdout.split())
    assert "pysat_zdd._core" in loaded and loaded.isdisjoint(unused.split())
