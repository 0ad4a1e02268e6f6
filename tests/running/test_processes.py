"""The CDCL solver's process, signals, and what the program around us must not notice."""

import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pysolvers
import pytest
import worker_jobs
from oracles import PRELUDE, ROOT, dimacs, linux_only, out_of_reach, pigeonhole, run_python, script

from pysat_zdd import Error, Solver, check_proof, solve
from pysat_zdd._base import machine
from pysat_zdd._schedule import process
from pysat_zdd._schedule.loop import complete
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques.cdcl import process as cdcl_process


@pytest.mark.parametrize("name", ["maplesat", "maplecm", "lingeling", "kissat", "minisat22"])
@pytest.mark.parametrize(("engine", "clauses"), [("hybrid", [[1, 2]]), ("auto", [])])
def test_a_solver_is_spared_the_empty_formula(name, engine, clauses):
    assert solve(clauses, engine=engine, cdcl=name).status is True


@pytest.fixture
def dying(monkeypatch):
    def of(expression):
        monkeypatch.setattr(cdcl_process, "in_worker", partial(worker_jobs.evaluate, expression))

    return of


@pytest.mark.parametrize(
    ("end", "cause"),
    [
        ("os.kill(os.getpid(), 11)", "Segmentation fault"),
        ("os.kill(os.getpid(), 9)", "signal 9"),
        ("os.abort()", "signal 6"),
        ("os._exit(3)", "exit code 3"),
        ("1 / 0", "ZeroDivisionError"),
    ],
)
def test_a_crash_is_reported_as_one(dying, end, cause):
    dying(end)
    with pytest.raises(Error, match=f"g4 crashed: .*{cause}"):
        solve(out_of_reach(), engine="hybrid", cdcl="g4")


def test_the_other_techniques_go_on_after_a_crash(dying):
    dying("os.abort()")
    with pytest.warns(RuntimeWarning, match="g4 crashed"):
        assert solve(out_of_reach(), cdcl="g4", time_limit=3).stats.limit == "time"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert solve(pigeonhole(12), cdcl="g4").status is False


def test_a_solver_without_memory_is_no_crash(dying):
    dying("bytearray(2**60)")
    assert solve(out_of_reach(), engine="hybrid", cdcl="g4").stats.limit == "memory"


@linux_only
def test_a_worker_has_only_its_own_descriptors(dying, tmp_path):
    dying("open_files()")
    with open(tmp_path / "lock", "w") as file, pytest.raises(Error) as caught:
        os.set_inheritable(file.fileno(), True)
        solve(out_of_reach(), engine="hybrid", cdcl="g4")
    assert str(["/dev/"] * 2 + ["socke"]) in str(caught.value)


def test_a_worker_talks_both_ways():
    async def conversation():
        with process.Worker("adding", worker_jobs.add_up, b"a") as worker:
            replies = [None, b"b", bytes(10**7), None]
            return [await worker.next(it) for it in replies]

    assert complete(Run(), "adding", conversation) == [b"a", b"ab", b"ab" + bytes(10**7), "done"]


def test_a_worker_that_was_paused_as_it_reported_goes_on():
    async def conversation():
        with process.Worker("adding", worker_jobs.add_up, b"a") as worker:
            await worker.next()
            worker.pause(True)
            return await worker.next(b"b")

    assert complete(Run(time_limit=60), "adding", conversation) == b"ab"


def test_without_an_interpreter_the_error_says_so(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with pytest.raises(Error, match="no interpreter"):
        solve(out_of_reach(), engine="hybrid")


def test_a_pysat_that_lacks_a_private_name(monkeypatch):
    monkeypatch.delattr(pysolvers, "minisat22_solve_lim")
    with pytest.raises(Error, match=r"needs PySAT's pysolvers\.minisat22_solve_lim"):
        Solver()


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


def test_starting_workers_neither_warns_nor_touches_the_filters():
    together = threading.Barrier(4)

    def work(_):
        together.wait()
        return [solve([[1, 2]], cdcl="g4", techniques="cdcl").status for _ in range(3)]

    with warnings.catch_warnings(record=True) as caught, ThreadPoolExecutor(4) as pool:
        warnings.simplefilter("always")
        before = list(warnings.filters)
        assert list(pool.map(work, range(4))) == [[True] * 3] * 4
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


@linux_only
def test_a_paused_worker_ends_with_its_parent():
    body = """
import time, worker_jobs
from pysat_zdd._schedule import loop, process, run
worker = process.Worker("sleeping", worker_jobs.sleep)
async def start():
    await worker.next()
loop.complete(run.Run(), "sleeping", start)
worker.pause(True)
while open(f"/proc/{worker._process.pid}/stat").read().split()[2] != "T":
    time.sleep(0.01)
print(worker._process.pid, flush=True)
os._exit(0)
"""
    stat = Path("/proc", *script(body), "stat")
    for _ in range(600):
        try:
            if stat.read_text().split()[2] == "Z":
                return
        except OSError:
            return
        time.sleep(0.05)
    pytest.fail("the worker is still there")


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
result = solve(out_of_reach(), techniques="bandwidth", time_limit=2)
print(result.status, "networkx" in sys.modules, threading.active_count())
"""
    assert run_python("-c", body).stdout.split() == ["None", "True", "1"]


@pytest.mark.parametrize(("library", "technique"), [("highspy", "sums"), ("networkx", "bandwidth")])
def test_a_library_that_fails_to_load_costs_only_its_technique(library, technique):
    body = f"""
import sys
sys.modules[{library!r}] = None
sys.path.insert(0, {str(ROOT / "tests")!r})
from oracles import out_of_reach
from pysat.formula import CNFPlus
from pysat_zdd import solve
plus = CNFPlus()
plus.extend(out_of_reach())
plus.append([[1, 2, 3], 4, [2, 3, 4]], is_atmost=True)
print(solve(plus, techniques=[{technique!r}, "cdcl"], time_limit=3).stats.limit)
"""
    done = run_python("-c", body)
    assert done.stdout.split() == ["time"]
    assert done.stderr.count(f"{technique} has failed (ModuleNotFoundError") == 1


def test_a_worker_ends_although_ctrl_c_has_left_the_lock_of_its_popen_held():
    worker = process.Worker("a sleeper", worker_jobs.evaluate, "__import__('time').sleep(100)")
    worker.send(None)
    worker._process._waitpid_lock.acquire()
    (killer := threading.Thread(target=worker.kill, daemon=True)).start()
    killer.join(60)
    assert worker._process.returncode == -signal.SIGKILL
