"""Which solvers race, and what a call imports."""

import random
import time
from itertools import combinations

import pytest
from oracles import assert_model, out_of_reach, random_clauses, run_python, satisfiable, top

from pysat_zdd import _core, check_proof, solve
from pysat_zdd._planning.calls.solving import Solving
from pysat_zdd._running import cdcl, effort, solvers


@pytest.fixture
def no_quick_try(monkeypatch):
    monkeypatch.setattr(effort, "QUICK_LITERALS", 0)


def test_the_strongest_solver_that_the_call_allows(no_quick_try, tmp_path):
    clauses = random_clauses(random.Random(1), 150, 700)
    assert solve(clauses).stats.plan == "cdcl: kissat404"
    for options in ({"proof": tmp_path / "p.lrat"}, {"assumptions": [1]}):
        assert solve(clauses, **options).stats.plan == f"cdcl: {solvers.BEST_CADICAL}"


@pytest.mark.parametrize("is_exported", [True, False])
@pytest.mark.parametrize("gap", [1, 3, 10_000])
def test_kissat_is_called_directly_or_else_through_pysat(
    no_quick_try, monkeypatch, is_exported, gap
):
    monkeypatch.setattr(Solving, "search", idle)
    monkeypatch.setattr(effort, "LARGEST_SPRINTED", 0)
    if is_exported:
        monkeypatch.setattr(solvers, "load", lambda *_: 1 / 0)
    else:
        monkeypatch.setattr(cdcl.pysolvers, "__file__", _core.__file__)
    answers = set()
    for seed in range(12):
        clauses = [[gap * x for x in it] for it in random_clauses(random.Random(seed), 40, 170)]
        result = solve(clauses, threads=1, time_limit=20)
        assert (result.status, result.stats.plan) == (satisfiable(clauses), "cdcl: kissat404")
        if result:
            assert_model(result.model, clauses, top(clauses))
        answers.add(result.status)
    assert answers == {True, False}


def idle(solving):
    while True:
        solving._run.check()
        time.sleep(0.01)


@pytest.fixture
def only_reserves(no_quick_try, monkeypatch):
    search = cdcl.Cdcl._solve

    def stalled_at_first(self, *arguments):
        if not isinstance(self, cdcl.AfterElimination):
            time.sleep(600)
        return search(self, *arguments)

    monkeypatch.setattr(cdcl.Cdcl, "_solve", stalled_at_first)
    monkeypatch.setattr(effort, "PATIENCE", 0)


@pytest.mark.parametrize("gap", [1, 1000])
def test_a_reserves_proof_uses_the_names_of_shared_nodes(only_reserves, monkeypatch, tmp_path, gap):
    monkeypatch.setattr(Solving, "search", idle)
    # Five sets with at most one each, and random clauses that ask for more.
    rng, variables = random.Random(1), range(gap, 81 * gap, gap)
    clauses = [[-v, -w] for i in range(5) for v, w in combinations(variables[i::5], 2)]
    clauses += [rng.sample(variables, 24) for _ in range(150)]
    names, append = [], cdcl.Cdcl.append_proof
    monkeypatch.setattr(
        cdcl.Cdcl, "append_proof", lambda it, to: names.extend(it._names) or append(it, to)
    )
    result = solve(clauses, threads=2, proof=tmp_path / "p.lrat", time_limit=60)
    assert result.status is False and max(names) > top(clauses)
    assert check_proof(clauses, tmp_path / "p.lrat").ok


@pytest.mark.parametrize("threads", [2, 4])
@pytest.mark.parametrize("with_proof", [False, True])
@pytest.mark.parametrize("count", [540, 700])
def test_a_reserve_answers_for_the_input(only_reserves, tmp_path, threads, with_proof, count):
    clauses = random_clauses(random.Random(1), 150, count)
    clauses += [[-v, -w] for v in range(151, 200) for w in range(151, v)]
    clauses += [[-v, v - 150, 149 - v] for v in range(151, 200)] + [list(range(151, 200))]
    proof = tmp_path / "p.lrat" if with_proof else None
    result = solve(clauses, threads=threads, proof=proof, time_limit=60)
    assert result.stats.plan.endswith("after elimination")
    assert result.status is satisfiable(clauses) is (count == 540)
    if result.status:
        assert_model(result.model, clauses, top(clauses))
    elif proof:
        assert check_proof(clauses, proof).ok


@pytest.mark.parametrize(("threads", "reserves"), [(1, 0), (2, 1), (4, 3)])
def test_more_cores_bring_more_reserves_and_all_end(monkeypatch, threads, reserves):
    started, start = [], cdcl.Cdcl.start
    monkeypatch.setattr(cdcl.Cdcl, "start", lambda self: started.append(self) or start(self))
    monkeypatch.setattr(effort, "PATIENCE", 0)
    monkeypatch.setattr(effort, "PATIENCE_PER_LITERAL", 0)
    assert solve(out_of_reach(), threads=threads, time_limit=1.5).status is None
    assert len(started) == 1 + reserves
    assert not any(solver.child.is_running for solver in started)


@pytest.mark.parametrize("has_proof", [False, True])
@pytest.mark.parametrize("count", [300, 500])
def test_the_sprinter_answers_under_assumptions(
    no_quick_try, monkeypatch, tmp_path, count, has_proof
):
    search, name = cdcl.Cdcl._solve, "cadical195" if has_proof else "minisat22"

    def only_the_sprinter(self, *arguments):
        time.sleep(0 if self.name == name else 600)
        return search(self, *arguments)

    monkeypatch.setattr(cdcl.Cdcl, "_solve", only_the_sprinter)
    monkeypatch.setattr(Solving, "search", idle)
    clauses, assumed = random_clauses(random.Random(1), 100, count), [1, -2, 101]
    proof = tmp_path / "p.lrat" if has_proof else None
    result = solve(clauses, assumptions=assumed, threads=2, proof=proof, time_limit=60)
    assert result.stats.plan == f"cdcl: {name}"
    assert result.status is satisfiable(clauses, assumed) is (count == 300)
    if result.status:
        assert_model(result.model, clauses + [[x] for x in assumed], 101)
    else:
        assert 101 not in result.core and not satisfiable(clauses, result.core)
        assert not proof or check_proof(clauses, proof, assumptions=assumed).ok


def test_a_reserve_replaces_the_sprinter(monkeypatch):
    started, start = [], cdcl.Cdcl.start

    def noted(self):
        started.append((str(self), [it.child.is_running for it in solvers]))
        solvers.append(self)
        start(self)

    solvers = []
    monkeypatch.setattr(cdcl.Cdcl, "start", noted)
    monkeypatch.setattr(Solving, "search", idle)
    monkeypatch.setattr(effort, "SPRINT_AFTER", 0)
    monkeypatch.setattr(effort, "SPRINT_SECONDS", 0.3)
    assert solve(out_of_reach(), threads=2, time_limit=2).status is None
    assert started[1:] == [("minisat22", [True]), ("cadical195, after elimination", [True, False])]


def test_a_reserve_that_has_crashed_makes_room_for_the_next(monkeypatch):
    started, start = [], cdcl.AfterElimination.start
    monkeypatch.setattr(cdcl.AfterElimination, "start", lambda it: started.append(it) or start(it))
    monkeypatch.setattr(cdcl.AfterElimination, "_solve", lambda *_: 1 / 0)
    monkeypatch.setattr(effort, "PATIENCE", 0)
    monkeypatch.setattr(effort, "PATIENCE_PER_LITERAL", 0)
    assert solve(out_of_reach(), threads=2, time_limit=3).status is None
    assert len(started) > 1


@pytest.mark.parametrize(
    ("call", "unused"),
    [
        ("solve([[1, 2]])", "networkx highspy dataclasses logging pysat_zdd._planning.planner"),
        ("solve([[1, 2]], engine='bdd')", "networkx highspy dataclasses pysat.solvers"),
    ],
)
def test_a_call_imports_only_what_it_needs(call, unused):
    done = run_python("-c", f"import sys; from pysat_zdd import solve; {call}; print(*sys.modules)")
    loaded = set(done.stdout.split())
    assert "pysat_zdd._core" in loaded and loaded.isdisjoint(unused.split())
