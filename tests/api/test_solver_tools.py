"""PySAT's own tools under the name "zdd"."""

import random
from itertools import combinations

import networkx as nx
import pysat.solvers
import pytest
from insides import rest_the_partner
from oracles import ROOT, random_clauses, run_python, satisfiable
from pysat.examples.fm import FM
from pysat.examples.hitman import Hitman
from pysat.examples.lbx import LBX
from pysat.examples.lsu import LSU
from pysat.examples.models import enumerate_models
from pysat.examples.musx import MUSX
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF, CNFPlus

import pysat_zdd

WORKLOADS = ROOT.parent / "shared" / "workloads" / "incremental.py"


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setattr(pysat.solvers.Solver, "new", pysat.solvers.Solver.new)
    monkeypatch.delattr(pysat.solvers.SolverNames, "zdd", raising=False)
    pysat_zdd.register()
    yield
    del pysat.solvers.SolverNames.zdd


@pytest.fixture(params=["plain", "eager"])
def any_effort(request, monkeypatch):
    """When eager, the diagrams get every call before the partner does."""
    if request.param == "eager":
        rest_the_partner(monkeypatch)


def schedule(talks, slots, seed):
    """Soft clauses ask for a slot for each talk. Also how many a maximum matching leaves out."""
    rng, problem, graph = random.Random(seed), WCNF(), nx.Graph()
    for slot in range(1, slots + 1):
        pairs = combinations(range(talks), 2)
        problem.extend([[-(a * slots + slot), -(b * slots + slot)] for a, b in pairs])
    for talk in range(talks):
        possible = rng.sample(range(1, slots + 1), slots - slots // 4)
        problem.append([talk * slots + slot for slot in possible], weight=1)
        graph.add_edges_from((-talk, slot) for slot in possible)
    return problem, talks - len(nx.max_weight_matching(graph))


def problems():
    for seed in range(3):
        rng, problem = random.Random(seed), WCNF()
        problem.extend(random_clauses(rng, 12, 25))
        problem.extend(random_clauses(rng, 12, 12, (1, 1, 2)), weights=[1] * 12)
        problem.extend([[1], [-1]], weights=[1, 1])
        yield problem
    yield schedule(6, 4, 1)[0]


def weighted(problem):
    problem = problem.copy()
    problem.wght = [1 + i * 7 % 5 for i in range(len(problem.soft))]
    problem.topw = sum(problem.wght) + 1
    return problem


def optima(problem, name):
    tools = [
        RC2(problem.copy(), solver=name),
        RC2(weighted(problem), solver=name, exhaust=True, minz=True, trim=2),
        RC2Stratified(weighted(problem), solver=name),
        FM(weighted(problem), solver=name, verbose=0),
        LSU(problem.copy(), solver=name),
    ]
    for tool in tools:
        assert tool.solve() if isinstance(tool, LSU) else tool.compute()
    return [tool.cost for tool in tools]


def correction_sets(problem, name):
    found = []
    with LBX(problem.copy(), solver_name=name) as lbx:
        for one in lbx.enumerate():
            lbx.block(one)
            found.append(sorted(one))
    return sorted(found)


def hitting_sets(problem, name):
    sets = [list(map(abs, clause)) for clause in problem.hard[:10]]
    kinds = ("sorted", "lbx", "mcsls")
    return [sorted(map(sorted, Hitman(sets, solver=name, htype=it).enumerate())) for it in kinds]


@pytest.mark.parametrize("tool", [optima, correction_sets, hitting_sets])
def test_same_results_as_with_cadical(tool, any_effort):
    for problem in problems():
        assert tool(problem, "zdd") == tool(problem, "cadical195") != []


def test_same_models_as_with_cadical(any_effort, capsys):
    formula = CNFPlus()
    formula.extend(random_clauses(random.Random(1), 14, 45))
    printed = []
    for name in ("zdd", "cadical195"):
        enumerate_models(formula, 0, name)
        printed.append(sorted(it for it in capsys.readouterr().out.split("\n") if it[:1] == "v"))
    assert printed[0] == printed[1] != []


def test_musx_gives_minimal_sets(any_effort):
    for problem in problems():
        chosen = [problem.soft[i - 1] for i in MUSX(problem, solver="zdd", verbosity=0).compute()]
        assert not satisfiable(problem.hard + chosen)
        for fewer in combinations(chosen, len(chosen) - 1):
            assert satisfiable(problem.hard + list(fewer))


@pytest.mark.parametrize(("talks", "slots", "seed"), [(21, 12, 1), (22, 16, 2)])
def test_rc2_through_stacked_totalizers(talks, slots, seed):
    problem, left_out = schedule(talks, slots, seed)
    with RC2(problem, solver="zdd") as maxsat:
        assert maxsat.compute() and maxsat.cost == left_out


@pytest.mark.skipif(not WORKLOADS.exists(), reason="../shared/workloads is absent")
@pytest.mark.parametrize(("program", "answer"), [("colouring", 15), ("talks", 10), ("mus", 14)])
def test_workloads(program, answer):
    assert run_python(WORKLOADS, program, "zdd").stdout == f"{answer}\n"


def test_register_twice_and_other_names():
    patched = pysat.solvers.Solver.new
    pysat_zdd.register()
    assert pysat.solvers.Solver.new is patched
    assert type(pysat.solvers.Solver("ZDD", threads=1)) is pysat_zdd.Solver
    for plain in pysat.solvers.Solver(), pysat.solvers.Solver(name="m22"):
        assert (type(plain), type(plain.solver)) == (pysat.solvers.Solver, pysat.solvers.Minisat22)

    class Own(pysat.solvers.Solver):
        pass

    with Own(name="zdd", bootstrap_with=[[1, 2]]) as own:
        assert type(own) is Own and sorted(own.enum_models([-1])) == [[-1, 2]]


def test_importing_patches_nothing_and_loads_the_solver_on_demand():
    code = """
import sys, pysat.solvers as theirs
before = dict(vars(theirs.Solver)), dict(vars(theirs.SolverNames))
import pysat_zdd
print("pysat_zdd._incremental" in sys.modules)
from pysat_zdd import Solver, register
print(before == (vars(theirs.Solver), vars(theirs.SolverNames)))
"""
    assert run_python("-c", code).stdout.split() == ["False", "True"]
