import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import (
    ENGINES,
    STRATEGIES,
    Table,
    assert_model,
    corpus,
    easy_for_cdcl,
    formulas,
    pigeonhole,
    random_clauses,
    satisfiable,
    shuffled,
    top,
)
from pysat.card import EncType
from pysat.formula import CNF

from pysat_zdd import Error, read_dimacs, solve
from pysat_zdd._base.flat import Flat, ints
from pysat_zdd._binding.elimination import Eliminate, Engine
from pysat_zdd._binding.jobs import HAS_OPENMP
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques import effort
from pysat_zdd._techniques.cdcl import search


def assert_right(result, clauses, expected):
    assert result.status is expected and bool(result) is expected
    if expected:
        assert_model(result.model, clauses, top(clauses))
    else:
        assert result.model is None


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("engine", ENGINES)
@given(formulas(19), st.lists(st.integers(-15, 15).filter(bool), max_size=2))
def test_against_brute_force(any_tables, engine, strategy, clauses, assumptions):
    result = solve(clauses, engine=engine, strategy=strategy, assumptions=assumptions)
    everything = clauses + [[literal] for literal in assumptions]
    assert_right(result, everything, bool(Table(top(everything)).of(everything)))


@pytest.mark.parametrize("engine", ENGINES)
@given(
    formulas(20), st.permutations(range(1, 21)), st.permutations(range(1, 21)), st.integers(1, 3)
)
def test_own_orders(engine, clauses, levels, order, which):
    orders = {"diagram_order": levels[:15] if which & 1 else None}
    orders["elimination_order"] = order[:15] if which & 2 else None
    assert_right(solve(clauses, engine=engine, **orders), clauses, satisfiable(clauses))


@pytest.mark.parametrize(
    "options",
    [{"engine": engine} for engine in ENGINES[1:]]
    + [{"engine": "zdd", "strategy": strategy} for strategy in STRATEGIES[2:]],
    ids=str,
)
@given(formulas(22))
def test_any_thread_count_gives_the_same(tiny_tables, options, clauses):
    def run(threads):
        steps = []
        result = solve(
            clauses, threads=threads, progress=lambda *step: steps.append(step), **options
        )
        return result.status, result.model, result.stats.plan, steps

    assert run(1) == run(2) == run(8)


def test_tiny_tables_do_grow_collect_and_share(tiny_tables):
    clauses = pigeonhole(7)
    flat = Flat(ints(x for clause in clauses for x in clause), ints(map(len, clauses)))
    counters = Run(threads=2).execute(Eliminate(flat, Engine.ORIGINAL)).counters
    assert counters.growths and counters.collections
    assert counters.shared_calls or not HAS_OPENMP


@given(st.lists(formulas(18), min_size=2, max_size=4), st.sampled_from(["zdd", "bdd"]))
def test_components(parts, engine):
    clauses = [
        [x + 20 * i if x > 0 else x - 20 * i for x in clause]
        for i, part in enumerate(parts)
        for clause in part
    ]
    assert_right(solve(clauses, engine=engine), clauses, satisfiable(clauses))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(4))
def test_the_race_in_a_child_process(monkeypatch, seed, threads):
    monkeypatch.setattr(effort, "QUICK_LITERALS", 0)
    clauses = random_clauses(random.Random(seed), 150, 640)
    assert_right(solve(clauses, threads=threads), clauses, satisfiable(clauses))
    # Any technique may win a race, so the process also runs by itself.
    result = solve(clauses, threads=threads, techniques="cdcl")
    assert_right(result, clauses, satisfiable(clauses))
    assert result.stats.engine == "cdcl" and result.stats.plan == "cdcl: kissat404"


@pytest.mark.parametrize("name", ["kissat", "g4", "lingeling", "minisat22", "cadical300"])
@pytest.mark.parametrize("engine", ["auto", "hybrid"])
def test_other_cdcl_solvers(engine, name):
    clauses = random_clauses(random.Random(3), 120, 440)
    assert_right(solve(clauses, engine=engine, cdcl=name, assumptions=[1]), [*clauses, [1]], True)


def test_a_wrong_model_is_never_returned(monkeypatch):
    monkeypatch.setattr(search, "named", lambda *_: ints([-1, -2]))
    with pytest.raises(Error, match="internal error"):
        solve([[1, 2]])


@pytest.mark.parametrize("encoding", [None, EncType.seqcounter, EncType.ladder])
def test_pigeonhole_needs_no_hints(encoding):
    clauses = shuffled(pigeonhole(20, encoding=encoding))
    for technique, plan in (("arguments", "counting argument"), ("grid", "across")):
        result = solve(clauses, techniques=[technique], time_limit=60)
        assert result.status is False and plan in result.stats.plan


def test_pigeonhole_beside_another_component_and_under_assumptions():
    other = [[1000 + abs(x) if x > 0 else x - 1000 for x in c] for c in pigeonhole(5, 5)]
    assert solve(pigeonhole(16) + other, assumptions=[1, -20], time_limit=60).status is False


def test_a_model_from_a_long_bdd_run():
    clauses = shuffled(pigeonhole(36, 36))
    assert_right(solve(clauses, engine="bdd"), clauses, True)


@pytest.mark.parametrize("engine", ENGINES)
def test_edge_cases(engine):
    assert solve([], engine=engine).model == []
    assert solve([[]], engine=engine).status is False
    assert solve([[1, -1], []], engine=engine).status is False
    unused = CNF(from_clauses=[[2]])
    unused.nv = 4
    assert_model(solve(unused, engine=engine).model, [[2]], 4)
    assert_model(solve([[-5000, 7], [5000]], engine=engine).model, [[7], [5000]], 5000)


def test_stats():
    result = pickle.loads(pickle.dumps(solve(pigeonhole(10), engine="zdd")))
    stats = result.stats
    assert (stats.engine, stats.strategy, stats.limit) == ("zdd", "auto", None)
    assert (stats.clauses_before, stats.literals_before, stats.nodes_before) == (561, 1210, 311)
    assert stats.compression_ratio_before == 311 / 1210
    assert (stats.clauses_after, stats.literals_after) == (1, 0)
    assert stats.seconds > 0 and stats.peak_nodes > 311 and 0 < stats.variables_eliminated <= 110


@pytest.mark.parametrize("engine", ["auto", "hybrid"])
@pytest.mark.parametrize(("path", "row"), corpus("satlib", where=easy_for_cdcl))
def test_satlib(engine, path, row):
    cnf = read_dimacs(path)
    result = solve(cnf, engine=engine)
    assert result.status is (row["status"] == "SAT")
    if result:
        assert_model(result.model, cnf.clauses, cnf.nv)


@pytest.mark.parametrize(("path", "row"), corpus("hard"))
def test_hard_families(path, row):
    assert solve(read_dimacs(path), time_limit=60).status is False


@pytest.mark.parametrize(
    ("path", "row"), corpus("hard", where=lambda row: "php50" not in row["file"])
)
def test_hard_families_with_zdds(path, row):
    assert solve(read_dimacs(path), engine="zdd", time_limit=60).status is False
