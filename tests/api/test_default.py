"""Programs whose import can't be changed."""

import pickle
import random

import pysat.solvers
import pytest
from generators import oracle_for, signed
from oracles import script
from pysat.examples.rc2 import RC2
from pysat.formula import CNFPlus, WCNFPlus

import pysat_zdd
from pysat_zdd import Solver


def test_a_library_that_names_its_solver():
    printed = script("""
import types, pysat.solvers, pysat.examples.rc2, pysat.examples.musx, pysat_zdd
from pysat.formula import WCNF
library = sys.modules["library"] = types.ModuleType("library")
library.Solver, library.G = pysat.solvers.Solver, pysat.solvers.Glucose3
library.RC2 = pysat.examples.rc2.RC2
pysat_zdd.register(default=True), pysat_zdd.register(default=True)
for make in (lambda: library.Solver(name="g4"), library.G, lambda: pysat.solvers.Solver("kissat")):
    with make() as solver:
        solver.append_formula(pigeonhole(16))
        print(solver.solve())
with pysat.solvers.Solver(name="cadical195") as solver:
    solver.configure({"elim": 0}), solver.activate_atmost(), solver.add_atmost([1, 2], 0)
    print(solver.solve([1]))
wcnf = WCNF()
wcnf.extend(pigeonhole(16)[17:]), wcnf.extend(pigeonhole(16)[:17], [1] * 17)
print(library.RC2 is pysat_zdd.RC2, len(pysat.examples.musx.MUSX(wcnf, verbosity=0).compute()))
try:
    pysat.solvers.Solver(name="none")
except pysat_zdd.NoSuchSolverError:
    print("refused")
""")
    assert printed == ["False"] * 4 + ["True", "17", "refused"]


def test_pysats_names_can_be_imported():
    from pysat_zdd import NoSuchSolverError, SolverNames

    assert SolverNames is pysat.solvers.SolverNames
    assert NoSuchSolverError is pysat.solvers.NoSuchSolverError
    assert SolverNames.__module__ == NoSuchSolverError.__module__ == "pysat.solvers"


@pytest.mark.parametrize("seed", range(30))
def test_constraints_need_no_switch(seed):
    rng, plus, solver = random.Random(seed), CNFPlus(), Solver()
    plus.nv = 8
    for _ in range(6):
        literals = signed(rng, rng.sample(range(1, 9), rng.randint(2, 6)))
        weights = [rng.randint(1, 4) for _ in literals] * (rng.random() < 0.2)
        if rng.random() < 0.4:
            plus.append(literals), solver.add_clause(literals)
        else:
            plus.atmosts.append(
                [literals, bound := rng.randint(1, 3), weights or [1] * len(literals)]
            )
            solver.add_atmost(literals, bound, weights)
        if rng.random() < 0.15:
            solver = pickle.loads(pickle.dumps(solver))
        if rng.random() < 0.1:
            solver.dec_budget(10**6)
        assumed = signed(rng, rng.sample(range(1, 9), 2))
        with oracle_for(plus) as oracle, Solver(bootstrap_with=plus) as fresh:
            assert solver.solve(assumed) == fresh.solve(assumed) == oracle.solve(assumed)
            assert not solver.get_status() or oracle.solve(solver.get_model())


def test_pysats_rc2_takes_constraints_under_our_name():
    pysat_zdd.register()
    wcnf = WCNFPlus()
    wcnf.extend([[x] for x in range(1, 7)], [1, 2, 3, 4, 5, 6])
    wcnf.append([list(range(1, 7)), 2], is_atmost=True)
    with RC2(wcnf, solver="zdd") as rc2:
        assert rc2.compute() == [-1, -2, -3, -4, 5, 6] and rc2.cost == 10
