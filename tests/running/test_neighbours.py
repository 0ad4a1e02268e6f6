"""A call loses none of the user's files, and does no harm to the program around it."""

import gzip
import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import CHAIN, linux_only, out_of_reach, pigeonhole, script

from pysat_zdd import InputError, ModelSet, Solver, check_proof, eliminate, solve
from pysat_zdd._base.machine import DiskWatch


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("solve - --engine zdd --trace /dev/stdout", ["plan: ", "s SATISFIABLE"]),
        ("eliminate - -o /dev/stdout", ["p cnf"]),
        ("eliminate - -o /dev/fd/1", ["p cnf"]),
        ("eliminate - -o log", ["p cnf"]),
    ],
)
def test_standard_output_is_appended_to(tmp_path, arguments, expected):
    (log := tmp_path / "log").write_text("earlier\n")
    with open(log, "a") as stream:
        command = [sys.executable, "-m", "pysat_zdd", *arguments.split()]
        subprocess.run(command, input=CHAIN.encode(), stdout=stream, cwd=tmp_path)
    assert log.read_text().startswith("earlier\n")
    assert all(it in log.read_text() for it in expected)


def test_one_file_in_two_roles_is_refused(cli, tmp_path):
    (tmp_path / "m.opb").write_text(text := "+1 x1 +2 x2 +1 x3 >= 2 ;")
    assert cli("encode m.opb -o ./m.opb")[0] == 1 and (tmp_path / "m.opb").read_text() == text
    with pytest.raises(InputError, match="both as the proof and as the trace"):
        solve([[1]], proof="p.lrat", trace=tmp_path / "p.lrat")


def test_a_protected_file_is_not_replaced():
    body = """
import pysat_zdd._api.files, tempfile
if os.getuid() == 0:
    os.setuid(65534)
with tempfile.TemporaryDirectory() as folder:
    write_dimacs([[1]], path := folder + "/kept.cnf")
    os.chmod(path, 0o444)
    try:
        write_dimacs([[2]], path)
    except FileError:
        print(read_dimacs(path).clauses)
"""
    assert script(body) == ["[[1]]"]


@pytest.mark.parametrize(
    ("command", "start"),
    [
        ("solve holes.cnf --engine zdd --trace -", "plan: "),
        ("solve holes.cnf --engine zdd --proof -", "134 "),
        ("eliminate chain.cnf -o out.cnf --map -", '{"format"'),
    ],
)
def test_a_dash_is_standard_output(cli, tmp_path, command, start):
    assert cli(command)[1].startswith(start) and not (tmp_path / "-").exists()


def test_a_packed_proof(tmp_path):
    assert solve(pigeonhole(4), proof=(path := tmp_path / "p.lrat.gz")).status is False
    assert gzip.decompress(path.read_bytes()).endswith(b" 0\n")
    assert check_proof(pigeonhole(4), path).ok


@pytest.mark.parametrize("engine", ["bdd-direct", "hybrid"])
def test_a_proof_stops_before_the_disk_is_full(tmp_path, monkeypatch, engine):
    monkeypatch.setattr(DiskWatch, "_free", lambda it: 0 if hasattr(it, "_least") else 2**40)
    clauses = out_of_reach()
    result = solve(clauses, engine=engine, proof=tmp_path / "p.lrat")
    assert (result.status, result.stats.limit) == (None, "disk") and not os.listdir(tmp_path)


@linux_only
def test_the_programs_handler_runs_only_in_the_program():
    body = """
import signal, threading
os.setpgid(0, 0)
signal.signal(signal.SIGUSR1, lambda *_: os.write(1, b"%d " % os.getpid()))
threading.Timer(0.7, os.killpg, [0, signal.SIGUSR1]).start()
import warnings; warnings.simplefilter("error")
print(solve(out_of_reach(), time_limit=1.5, cdcl="glucose4").status, os.getpid())
"""
    handled, status, pid = script(body)
    assert (handled, status) == (pid, "None")


def test_our_classes_may_take_the_place_of_pysats():
    body = """
import pysat.solvers, pysat_zdd
pysat.solvers.Solver, pysat.solvers.Glucose3 = pysat_zdd.Solver, pysat_zdd.Glucose3
for solver in pysat.solvers.Solver(), pysat.solvers.Solver("g3"), pysat.solvers.Glucose3():
    solver.append_formula(pigeonhole(12))
    print(solver.solve(), solve(pigeonhole(3), cdcl="g3").status)
"""
    assert script(body) == ["False"] * 6


def test_an_exception_from_highs_ends_only_its_technique(monkeypatch):
    import highspy

    monkeypatch.delattr(highspy.Highs.__mro__[1], "getModelStatus")
    plus = read_plus([[[1, 2, 3, 4], 7, [5, 4, 3, 2]]])
    plus.extend(out_of_reach())
    with pytest.warns(RuntimeWarning, match="sums has failed .AttributeError"):
        assert solve(plus, techniques=["sums", "cdcl"], time_limit=2).stats.limit == "time"


def read_plus(atmosts):
    from pysat.formula import CNFPlus

    plus = CNFPlus()
    plus.atmosts, plus.nv = atmosts, 4
    return plus


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: solve([[1]], engine="zdd", cdcl="g3"), "no cdcl solver"),
        (lambda: eliminate([[1, 2]], variables=[1], bound=3), "bound is for"),
        (lambda: eliminate([[1, 2]], variables=[1], effort=2), "effort is for"),
        (lambda: ModelSet([[1, 2]]).minimize(dict.fromkeys([1, 2, -1, -2], 1e308)), "too large"),
    ],
)
def test_no_option_is_ignored(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_model_set_is_true_if_it_has_a_model():
    assert ModelSet([[1]], weights={1: 0}) and not ModelSet([[1], [-1]])


terms = st.lists(st.tuples(st.sampled_from([1, 2, 3, -1, -2, -3]), st.integers(-3, 3)), max_size=4)


@pytest.mark.parametrize("name", [None, "cadical195"])
@given(terms, st.integers(-4, 5))
def test_at_most_with_any_weights(name, terms, bound):
    with Solver(name, [[v, -v] for v in (1, 2, 3)]) as solver:
        solver.activate_atmost()
        solver.add_atmost([x for x, _ in terms], bound, [weight for _, weight in terms])
        for bits in range(8):
            values = [v if bits >> v - 1 & 1 else -v for v in (1, 2, 3)]
            assert solver.solve(values) == (sum(w for x, w in terms if x in values) <= bound)


@pytest.mark.parametrize("name", ["minicard", "gluecard4"])
@given(terms, st.integers(-2, 5))
def test_at_most_with_repeated_literals(name, terms, bound):
    with Solver(name, [[v, -v] for v in (1, 2, 3)]) as solver:
        solver.add_atmost([x for x, _ in terms], bound)
        for bits in range(8):
            values = [v if bits >> v - 1 & 1 else -v for v in (1, 2, 3)]
            assert solver.solve(values) == (sum(x in values for x, _ in terms) <= bound)
