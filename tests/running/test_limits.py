"""What happens when the work blows up, is interrupted, or is very deep."""

import os
import random
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from oracles import (
    ENGINES,
    PRELUDE,
    assert_model,
    implies,
    linux_only,
    long_clause_and_chain,
    out_of_reach,
    pigeonhole,
    random_clauses,
    script,
    shuffled,
)

from pysat_zdd import (
    Error,
    FileError,
    LimitExceeded,
    check_proof,
    count,
    eliminate,
    solve,
)


@pytest.mark.parametrize(
    "options",
    [{"engine": engine} for engine in ENGINES]
    + [{"engine": "zdd", "strategy": "node"}, {"cdcl": "kissat"}, {"threads": 1}],
    ids=str,
)
def test_time_limit(tmp_path, options):
    proof = None if "cdcl" in options else tmp_path / "p.lrat"
    result = solve(out_of_reach(), time_limit=0.3, proof=proof, **options)
    assert (result.status, result.model, result.stats.limit) == (None, None, "time") and not result
    assert not list(tmp_path.iterdir())
    assert solve(pigeonhole(4), **options).status is False


@pytest.mark.parametrize("limit", [{"time_limit": 0.3}, {"memory_limit": 2**23}], ids=str)
def test_projection_and_count_raise(limit):
    clauses = out_of_reach()
    with pytest.raises(LimitExceeded) as caught:
        eliminate(clauses, variables=range(1, 590), strategy="graph", **limit)
    partial = caught.value.residual
    assert f"{caught.value.limit}_limit" in limit and 0 < len(partial.eliminated) < 589
    with pytest.raises(LimitExceeded, match=caught.value.limit):
        count(clauses, **limit)


@pytest.mark.parametrize("strategy", ["auto", "node", "clause"])
@pytest.mark.parametrize(
    "limit", [{"time_limit": 0}, {"time_limit": 0.05}, {"memory_limit": 1}], ids=str
)
def test_bounded_elimination_returns_what_it_has(tmp_path, strategy, limit):
    clauses = (
        pigeonhole(30, 30) if strategy != "auto" else [[-v, v + 1, v + 2] for v in range(1, 10**5)]
    )
    residual = eliminate(clauses, strategy=strategy, proof=tmp_path / "p.lrat", **limit)
    assert f"{residual.stats.limit}_limit" in limit
    assert check_proof(clauses, tmp_path / "p.lrat", derives=residual)
    assert_model(residual.restore(solve(residual).model), clauses, residual.nv)


def test_a_partial_projection_is_valid():
    clauses = random_clauses(random.Random(2), 200, 700)
    with pytest.raises(LimitExceeded) as caught:
        eliminate(clauses, variables=range(1, 150), time_limit=0.5)
    partial = caught.value.residual
    assert partial.eliminated and implies(clauses, partial.clauses)
    assert_model(partial.restore(solve(partial).model), clauses, 200)


@linux_only
@pytest.mark.parametrize(
    ("engine", "megabytes"),
    [("zdd", 24), ("bdd", 24), ("bdd", 60), ("bdd-from-zdd", 24), ("bdd-from-zdd", 60)],
)
def test_memory_limit_holds_and_the_memory_comes_back(engine, megabytes):
    limit = megabytes * 2**20
    words = script(f"""
clauses, before = out_of_reach(), status("VmRSS")
result = solve(clauses, engine={engine!r}, memory_limit={limit})
print(result.stats.limit, status("VmHWM") - before, status("VmRSS") - before)
print(solve(pigeonhole(6), engine={engine!r}).status)
""")
    assert words[0] == "memory" and words[3] == "False"
    assert limit / 4 < int(words[1]) < 1.2 * limit and int(words[2]) < limit / 4


@linux_only
def test_memory_limit_holds_for_the_cdcl_solver():
    assert script("""
result = solve(out_of_reach(), engine="hybrid", memory_limit=2**21, time_limit=60)
print(result.stats.limit, result.stats.peak_nodes > 0)
""") == ["memory", "True"]


@linux_only
def test_a_solver_that_aborts_at_the_address_space_limit_is_out_of_memory():
    words = script("""
import functools, worker_jobs
from pysat_zdd._techniques.cdcl import process
limit = status("VmSize") * 3 // 2
end = f"(__import__('mmap').mmap(-1, {limit // 2}), os.isatty(2), os.abort())"  # errno won't tell
process.in_worker = functools.partial(worker_jobs.evaluate, end)
clauses = out_of_reach()
resource.setrlimit(resource.RLIMIT_AS, (limit, -1))
print(solve(clauses, cdcl="g4", techniques="cdcl", time_limit=60).stats.limit)
""")
    assert words == ["memory"]


@linux_only
@pytest.mark.parametrize("room", [5, 30, 90])
@pytest.mark.parametrize("engine", ["zdd", "bdd-direct", "auto"])
def test_under_an_address_space_limit(engine, room):
    words = script(f"""
clauses = out_of_reach()
resource.setrlimit(resource.RLIMIT_AS, (status("VmSize") + {room} * 2**20, -1))
result = solve(clauses, engine={engine!r}, threads=4, time_limit=1)
print(result.status, result._pending.known["limit"])
""")
    assert words in (["None", "memory"], ["None", "time"])


@pytest.mark.parametrize("engine", ["auto", "zdd", "bdd-direct", "hybrid"])
def test_ctrl_c(ctrl_c, tmp_path, engine):
    timer = threading.Timer(0.4, os.kill, [os.getpid(), signal.SIGINT])
    clauses = out_of_reach()
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        solve(
            clauses, engine=engine, proof=tmp_path / "p.lrat", trace=tmp_path / "t", time_limit=60
        )
    assert not list(tmp_path.iterdir())
    assert solve(pigeonhole(6), engine=engine).status is False


@linux_only
def test_no_process_outlives_the_call():
    assert script("""
solve(pigeonhole(12)), solve(out_of_reach(), time_limit=0.2)
print(repr(open(f"/proc/self/task/{os.getpid()}/children").read()))
""") == ["''"]


@linux_only
def test_the_cdcl_process_ends_with_its_parent():
    body = PRELUDE + "solve(out_of_reach(), engine='hybrid', time_limit=60)"
    with subprocess.Popen([sys.executable, "-c", body]) as parent:
        children = f"/proc/{parent.pid}/task/{parent.pid}/children"
        while not (child := Path(children).read_text().strip()):
            assert parent.poll() is None
            time.sleep(0.05)
        time.sleep(0.2)
        parent.kill()
    for _ in range(200):
        try:
            if Path(f"/proc/{child}/stat").read_text().split()[2] == "Z":
                return
        except OSError:
            return
        time.sleep(0.05)
    pytest.fail("the solver's process is still running")


def test_an_error_in_the_callback_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        solve(out_of_reach(), engine="zdd", progress=lambda *_: 1 / 0, time_limit=60)


@linux_only
def test_a_full_disk(tmp_path):
    (tmp_path / "p.lrat").symlink_to("/dev/full")
    with pytest.raises(FileError, match=r"p\.lrat: No space left"):
        solve(pigeonhole(10), proof=tmp_path / "p.lrat")


@linux_only
def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "p.lrat").write_text("old")
    words = script(f"""
resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, -1))
try:
    solve(pigeonhole(10), engine="bdd", proof={str(tmp_path / "p.lrat")!r})
except FileError as error:
    print(error.strerror)
""")
    assert words == ["File", "too", "large"]
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_stalled_pipe_does_not_outlast_the_time_limit(tmp_path):
    os.mkfifo(tmp_path / "p.lrat")
    other_end = os.open(tmp_path / "p.lrat", os.O_RDWR)
    try:
        with pytest.raises(LimitExceeded):
            check_proof([[1]], tmp_path / "p.lrat", time_limit=0.1)
        result = solve(
            pigeonhole(12), engine="bdd-direct", proof=tmp_path / "p.lrat", time_limit=0.3
        )
        assert result.stats.limit == "time"
    finally:
        os.close(other_end)


def in_a_small_thread(function):
    usual = threading.stack_size(256 * 1024)
    try:
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(function).result()
    finally:
        threading.stack_size(usual)


def test_a_million_implications():
    n = 10**6
    chain = [[-v, v + 1] for v in range(1, n)]
    assert in_a_small_thread(lambda: eliminate(chain, freeze=[1, n])).clauses == [[-1, n]]
    result = in_a_small_thread(lambda: solve(chain, engine="bdd-from-zdd", threads=2))
    assert_model(result.model, chain, n)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_very_long_clause(engine):
    clause = list(range(1, 200_001))
    assert_model(in_a_small_thread(lambda: solve([clause], engine=engine)).model, [clause], 200_000)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_long_clause_beside_a_long_chain(engine):
    # Were anything quadratic, it would need a thousand times this memory, or hours.
    clauses = long_clause_and_chain(150_000)
    assert_model(solve(clauses, engine=engine, memory_limit=2**29).model, clauses, 150_000)


@pytest.mark.parametrize("engine", ["zdd", "bdd", "hybrid"])
def test_two_long_clauses_and_a_chain_in_any_numbering(engine):
    clauses = shuffled([*long_clause_and_chain(50_000), list(range(-50_000, 0))])
    assert_model(solve(clauses, engine=engine, memory_limit=2**28).model, clauses, 50_000)


def test_a_long_clause_and_chain_are_projected_and_counted():
    clauses = long_clause_and_chain(50_000)
    residual = eliminate(clauses, variables=range(2, 50_000), memory_limit=2**28)
    assert residual.clauses == [[50_000]]
    assert_model(residual.restore([-1, 50_000]), clauses, 50_000)
    assert count(clauses, memory_limit=2**28) == 50_000
    assert count(clauses[:1], memory_limit=2**26) == 2**50_000 - 1


def test_a_very_long_clause_in_a_proof(tmp_path):
    clauses = [list(range(1, 200_001)), *([-v] for v in range(1, 200_001))]
    path = tmp_path / "p.lrat"
    assert in_a_small_thread(lambda: solve(clauses, engine="bdd", proof=path)).status is False
    assert check_proof(clauses, path)
    assert eliminate(clauses[:-1], freeze=[200_000]).clauses == [[200_000]]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_very_high_variable(tmp_path, engine):
    high = 2_000_000_000
    assert eliminate([[high]], freeze=[high]).clauses == [[high]]
    clauses = [[high, 1], [high, -1], [-high, 1], [-high, -1]]
    assert solve(clauses, engine=engine, proof=tmp_path / "p.lrat").status is False
    assert check_proof(clauses, tmp_path / "p.lrat")
    with pytest.raises(Error, match="does not fit in memory"):
        solve([[high]], engine=engine)


@linux_only
def test_no_leak_over_thousands_of_calls():
    words = script("""
import random
def calls(rounds):
    for seed in range(rounds):
        clauses = random_clauses(random.Random(seed), 20, 85)
        solve(clauses), solve(clauses, engine="zdd"), eliminate(clauses), count(clauses)
calls(100)
before = status("VmRSS"), len(os.listdir("/proc/self/fd"))
calls(750)
print(status("VmRSS") - before[0], len(os.listdir("/proc/self/fd")) - before[1])
""")
    assert int(words[0]) < 3 * 2**20 and words[1] == "0"


@linux_only
def test_no_leak_over_many_proofs(tmp_path):
    words = script(f"""
def calls(rounds):
    for _ in range(rounds):
        assert solve(pigeonhole(3), proof={str(tmp_path / "p.lrat")!r}).status is False
calls(50)
before = status("VmRSS")
calls(500)
print(status("VmRSS") - before)
""")
    assert int(words[0]) < 500 * 1000


@linux_only
@pytest.mark.parametrize(
    "proof",
    [f"{2**36 - 1} 2 0 0", "2 " + " ".join(map(str, range(2, 2**26, 1024))) + " 0 0", "2 " * 10**7],
    ids=["high clause", "scattered variables", "endless step"],
)
def test_the_checker_keeps_to_its_memory_limit(tmp_path, proof):
    (tmp_path / "p.lrat").write_text(proof)
    words = script(f"""
before = status("VmHWM")
try:
    print(check_proof([[1]], {str(tmp_path / "p.lrat")!r}, memory_limit=10**7).ok)
except LimitExceeded as limit:
    print(limit.limit)
print(status("VmHWM") - before)
""")
    assert words[0] in ("False", "memory") and int(words[1]) < 2 * 10**7


ROSTER = """
import threading, time
from pysat.formula import CNFPlus
def roster(nurses, days, needed):
    rows, plus = [list(range(n * days + 1, (n + 1) * days + 1)) for n in range(nurses)], CNFPlus()
    plus.atmosts = [[row, days * 9 // 14] for row in rows]
    plus.atmosts += [[[-x for x in day], nurses - needed] for day in zip(*rows)]
    plus.nv = nurses * days
    return plus
def anonymous(pid):
    try:
        return 1024 * int(open(f"/proc/{pid}/status").read().split("RssAnon:")[1].split()[0])
    except (OSError, IndexError):
        return 0
def has_own_memory(pid):
    # Between vfork and exec a child runs in its parent's memory, which would then count twice.
    try:
        return open(f"/proc/{pid}/cmdline").read() != open("/proc/self/cmdline").read()
    except OSError:
        return False
def watch():
    while True:
        children = open(f"/proc/self/task/{os.getpid()}/children").read().split()
        peaks.append(anonymous("self") + sum(map(anonymous, filter(has_own_memory, children))))
        time.sleep(0.005)
import highspy, pysat_zdd._calls.counting
peaks = [anonymous("self")]
threading.Thread(target=watch, daemon=True).start()
"""


@linux_only
@pytest.mark.parametrize(
    "call",
    [
        "count(roster(100, 56, 50), **limits)",
        "solve(roster(200, 112, 128), **limits)",
        "solve(roster(140, 70, 90), **limits)",
        "solve(roster(60, 42, 38), threads=8, **limits)",
        "solve(roster(100, 56, 64), techniques='sums', **limits)",
    ],
)
def test_the_memory_limit_covers_solvers_and_highs(call):
    (growth,) = script(f"""{ROSTER}
limits = dict(memory_limit=100 * 2**20, time_limit=4)
try:
    {call}
except LimitExceeded:
    pass
print(max(peaks) - peaks[0])
""")
    assert 2**20 < int(growth) < 120 * 2**20
