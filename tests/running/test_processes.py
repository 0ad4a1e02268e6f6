"""The CDCL solver's process, signals, and what the program around us must not notice."""

import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import pysat.solvers
import pytest
from oracles import PRELUDE, ROOT, dimacs, linux_only, out_of_reach, pigeonhole, run_python, script

from pysat_zdd import Error, check_proof, solve
from pysat_zdd._base import machine
from pysat_zdd._running import child


@pytest.mark.parametrize("name", ["maplesat", "maplecm", "lingeling", "kissat", "minisat22"])
@pytest.mark.parametrize(("engine", "clauses"), [("hybrid", [[1, 2]]), ("auto", [])])
def test_a_solver_is_spared_the_empty_formula(name, engine, clauses):
    assert solve(clauses, engine=engine, cdcl=name).status is True


@pytest.fixture
def dying(monkeypatch):
    def of(end):
        monkeypatch.setattr(pysat.solvers.Glucose4, "solve", lambda *_: end())

    return of


@pytest.mark.parametrize(
    ("end", "cause"),
    [
        (lambda: os.kill(os.getpid(), signal.SIGSEGV), "Segmentation fault"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "signal 9"),
        (os.abort, "signal 6"),
        (lambda: os._exit(3), "exit code 3"),
        (lambda: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_crash_is_reported_as_one(dying, end, cause):
    dying(end)
    with pytest.raises(Error, match=f"g4 crashed: .*{cause}"):
        solve(out_of_reach(), engine="hybrid", cdcl="g4")


def test_the_race_goes_on_after_a_crash(dying):
    dying(os.abort)
    with pytest.warns(RuntimeWarning, match="g4 crashed"), pytest.raises(Error, match="crashed"):
        solve(out_of_reach(), cdcl="g4", time_limit=1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert solve(pigeonhole(12), cdcl="g4").status is False


def test_a_solver_without_memory_is_no_crash(dying):
    dying(lambda: bytearray(2**60))
    assert solve(out_of_reach(), engine="hybrid", cdcl="g4").stats.limit == "memory"


@linux_only
def test_the_child_keeps_only_its_own_descriptors(monkeypatch, tmp_path):
    def look(*_):
        names = [f"/proc/self/fd/{number}" for number in os.listdir("/proc/self/fd")]
        raise LookupError(sorted(os.readlink(it)[:5] for it in names if os.path.lexists(it)))

    monkeypatch.setattr(pysat.solvers.Glucose4, "solve", look)
    with open(tmp_path / "lock", "w"), pytest.raises(Error) as caught:
        solve(out_of_reach(), engine="hybrid", cdcl="g4")
    assert str(["/dev/"] * 3 + ["pipe:"]) in str(caught.value)


@pytest.mark.parametrize("closed", [(0,), (0, 2), (1,), (0, 1, 2)], ids=str)
@pytest.mark.parametrize("name", ["g4", "lingeling", "cadical195"])
def test_closed_standard_streams(tmp_path, name, closed):
    script(f"""
for stream in {closed}:
    os.close(stream)
solve(pigeonhole(6), engine="hybrid", cdcl={name!r}, proof={str(tmp_path / "p.lrat")!r})
os._exit(0)
""")
    assert check_proof(pigeonhole(6), tmp_path / "p.lrat")


def test_a_temporary_file_that_cannot_grow(tmp_path):
    body = """
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, -1))
clauses = random_clauses(random.Random(5), 130, 650)
try:
    solve(clauses, cdcl="g4", proof=os.devnull, proof_format="lrat")
except FileError as error:
    print(error)
"""
    message = " ".join(script(body, env=os.environ | {"TMPDIR": str(tmp_path)}))
    assert f"{tmp_path}: File too large" in message and "temporary proof file" in message


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("as_command", [True, False])
def test_a_signal_leaves_no_partial_file(tmp_path, as_command, ending):
    (tmp_path / "f.cnf").write_text(dimacs(out_of_reach()))
    call = 'solve(read_dimacs("f.cnf"), engine="bdd-direct", proof="p.lrat")'
    arguments = ["-m", "pysat_zdd", "solve", "f.cnf", "--engine", "bdd-direct", "--proof", "p.lrat"]
    with subprocess.Popen(
        [sys.executable, *(arguments if as_command else ["-c", PRELUDE + call])],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL),
    ) as process:
        while not any(path.stat().st_size for path in tmp_path.glob(".*.partial")):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(ending)
        ended = process.stdout.read(), process.wait()
    assert ended == ((b"s UNKNOWN\n", 128 + ending) if as_command else (b"", -ending))
    assert os.listdir(tmp_path) == ["f.cnf"]


def test_signal_handlers_are_put_back(tmp_path):
    before = signal.getsignal(signal.SIGTERM)
    solve(pigeonhole(3), proof=tmp_path / "p.lrat", trace=tmp_path / "trace")
    assert signal.getsignal(signal.SIGTERM) == before


def test_forking_neither_warns_nor_touches_the_filters():
    together = threading.Barrier(4)

    def work(_):
        together.wait()
        return [solve([[1, 2]], cdcl="g4").status for _ in range(10)]

    with warnings.catch_warnings(record=True) as caught, ThreadPoolExecutor(4) as pool:
        warnings.simplefilter("always")
        before = list(warnings.filters)
        assert list(pool.map(work, range(4))) == [[True] * 10] * 4
        assert warnings.filters == before and not caught


@linux_only
@pytest.mark.parametrize("setting", [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "threads"}], ids=str)
def test_openmp_does_not_pin_the_caller(setting):
    body = """
solve(pigeonhole(9), engine="bdd-from-zdd", threads=2)
print(*sorted(os.sched_getaffinity(0)))
"""
    cores = script(body, env=os.environ | setting)
    assert cores == list(map(str, sorted(os.sched_getaffinity(0))))


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("0::/a b/c d", {"a b/memory.max": "4000", "a b/c d/cpu.max": "50000 100000"}),
        (
            "3:memory:/a b\n2:cpu,cpuacct:/a b",
            {
                "memory/a b/memory.limit_in_bytes": "4000",
                "cpu,cpuacct/a b/cpu.cfs_quota_us": "50000",
                "cpu,cpuacct/a b/cpu.cfs_period_us": "100000",
            },
        ),
    ],
    ids=["version 2", "version 1"],
)
def test_a_control_group_with_a_blank_in_its_path(monkeypatch, tmp_path, line, files):
    for name, text in {"own": line + "\n", **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_CGROUP_ROOT", tmp_path)
    monkeypatch.setattr(machine, "_OWN_CGROUPS", tmp_path / "own")
    assert (machine.default_memory.__wrapped__(), machine._cpu_quota.__wrapped__()) == (3000, 1)


@pytest.mark.parametrize(
    ("mask", "threads"), [("1\n", 1), ("00000001,00000001\n", 2), ("f\n", 4), (None, 2)]
)
def test_the_threads_of_a_core_are_counted(monkeypatch, tmp_path, mask, threads):
    if mask:
        (tmp_path / "siblings").write_text(mask)
    monkeypatch.setattr(machine, "_SIBLINGS", tmp_path / "siblings")
    assert machine.threads_per_core.__wrapped__() == threads


SLOW_IMPORT = """
import os, sys, time
from pysat_zdd import solve
from pysat_zdd._running import effort, imports
effort.QUICK_LITERALS = 0
sys.path.insert(0, {folder!r})
thread = imports.importing("slow")
import logging
"""


@pytest.fixture
def slow_import(tmp_path):
    """A script's start: an import is under way, which takes logging's lock once a file is there."""
    waiting = f"while not os.path.exists({str(tmp_path / 'go')!r}): time.sleep(0.01)"
    (tmp_path / "slow.py").write_text(
        f"import logging, os, time\n{waiting}\nlogging.getLogger('a')"
    )
    return SLOW_IMPORT.format(folder=str(tmp_path)) + f"go = {str(tmp_path / 'go')!r}\n"


def test_a_solver_does_not_wait_for_an_import(slow_import):
    body = """
effort.LONGEST_IMPORT = 600
print(solve([[1, 2], [-1]], cdcl="g4").status, thread.is_alive())
open(go, "w").close()
"""
    assert run_python("-c", slow_import + body).stdout.split() == ["True", "True"]


def test_the_programs_own_fork_does_and_is_not_stuck(slow_import):
    body = """
import threading
effort.LONGEST_IMPORT = 600
threading.Timer(0.3, lambda: open(go, "w").close()).start()
if os.fork() == 0:
    import slow
    os._exit(7)
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert run_python("-c", slow_import + body).stdout.split() == ["7"]


@linux_only
def test_a_child_is_not_stopped_while_it_holds_our_descriptors(monkeypatch, tmp_path):
    isolate, solver = child.isolate_child, child.Child()

    def slowly(*arguments):
        while not (tmp_path / "go").exists():
            time.sleep(0.01)
        isolate(*arguments)

    def is_stopped_by_a_pause():
        solver.pause(True)
        time.sleep(0.1)
        with open(f"/proc/{solver._pid}/stat") as stat:
            return stat.read().rpartition(")")[2].split()[0] == "T"

    monkeypatch.setattr(child, "isolate_child", slowly)
    solver.start(lambda: time.sleep(600))
    try:
        assert not is_stopped_by_a_pause()
        (tmp_path / "go").touch()
        assert any(is_stopped_by_a_pause() for _ in range(100))
    finally:
        solver.stop()


@linux_only
def test_a_stopped_child_is_outside_our_process_group():
    solver = child.Child()
    solver.start(lambda: time.sleep(600))
    try:
        assert solver._has_isolated_itself(60)
        solver.pause(True)
        assert os.getpgid(solver._pid) != os.getpgrp()
        solver.pause(False)
        assert os.getpgid(solver._pid) == os.getpgrp()
    finally:
        solver.stop()


@pytest.mark.parametrize("handler", ["signal.SIG_IGN", "lambda *_: None"])
def test_the_programs_choice_for_sigint_holds(handler):
    statuses = script(f"""
import signal
signal.signal(signal.SIGINT, {handler})
sender = "import os, time\\nwhile True: os.kill(%d, 2), time.sleep(0.001)" % os.getpid()
clauses = pigeonhole(5)
with subprocess.Popen([sys.executable, "-c", sender]) as process:
    try:
        print(*{{solve(clauses).status for _ in range(500)}})
    finally:
        process.kill()
""")
    assert statuses == ["False"]


def test_no_import_outlives_a_call(tmp_path):
    (tmp_path / "networkx.py").write_text("import time\ntime.sleep(3)")
    body = f"""
import sys, threading
sys.path[:0] = [{str(tmp_path)!r}, {str(ROOT / "tests")!r}]
from oracles import out_of_reach
from pysat_zdd import solve
result = solve(out_of_reach(), engine="zdd", time_limit=2)
print(result.status, "networkx" in sys.modules, threading.active_count())
"""
    assert run_python("-c", body).stdout.split() == ["None", "True", "1"]


@pytest.mark.parametrize("library", ["highspy", "networkx"])
def test_a_library_that_fails_to_load_costs_only_its_plan(library):
    body = f"""
import sys
sys.modules[{library!r}] = None
sys.path.insert(0, {str(ROOT / "tests")!r})
from oracles import out_of_reach, pigeonhole
from pysat_zdd import solve
from pysat_zdd._running.run import Run
print(Run().load({library!r}), solve(out_of_reach(), engine="bdd", time_limit=1).status)
"""
    done = run_python("-c", body)
    assert done.stdout.split() == ["False", "None"]
    assert done.stderr.count(f"{library} can't be imported") == 1
