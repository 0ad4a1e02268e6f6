"""Cubes on this machine's cores, on executors, and on a Dask cluster on loopback."""

import logging
import math
import os
import random
import signal
import subprocess
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import combinations

import pytest
from generators import signed
from miters import Netlist
from oracles import (
    Table,
    assert_model,
    dimacs,
    linux_only,
    out_of_reach,
    outside_tool,
    pigeonhole,
    random_clauses,
    run_python,
    satisfiable,
)
from pysat.formula import WCNF, CNFPlus

from pysat_zdd import Error, check_proof, count, minimize, solve
from pysat_zdd._base.flat import Flat, ints
from pysat_zdd._binding.constraint import Constraint
from pysat_zdd._binding.cubes import LookAhead
from pysat_zdd._binding.jobs import run_inline
from pysat_zdd._problem.tally import Subject
from pysat_zdd._schedule import crew, run
from pysat_zdd._schedule.cluster import Cluster
from pysat_zdd._schedule.loop import complete
from pysat_zdd._schedule.pieces import Piece
from pysat_zdd._schedule.remote import Remote
from pysat_zdd._schedule.technique import together
from pysat_zdd._techniques import effort
from pysat_zdd._techniques.costs import bounding
from pysat_zdd._techniques.cubes import counting

CUBES = {"techniques": ["cubes"]}


def a_few_seconds():
    """Unsatisfiable."""
    return random_clauses(random.Random(1), 310, 1390)


def near_threshold(seed, nv=200):
    """Each takes some tens of thousands of conflicts."""
    return random_clauses(random.Random(seed), nv, int(4.27 * nv))


@pytest.mark.parametrize("seed", range(20))
def test_a_look_ahead_covers_its_cube_once(seed):
    rng, table = random.Random(seed), Table(12)
    clauses, cube = random_clauses(rng, 12, rng.randint(5, 50)), signed(rng, [1, 2])
    allowed = rng.choice([[], [3, 4, 5, 6]])
    found = run_inline(LookAhead(Flat.of(clauses), ints(cube), 4, 0, ints(allowed)))
    parts = [table.of([x] for x in it) for it in found.cubes]
    assert sum(parts) == table.of([x] for x in cube)
    assert not any(a & b for a, b in combinations(parts, 2))
    assert not allowed or found.cubes.variables() <= {1, 2, *allowed}


@pytest.mark.parametrize("seed", range(6))
def test_cubes_agree_with_a_solver(tmp_path, seed):
    clauses, assumed = near_threshold(seed), [7, -9, 500, 11] * (seed % 2)
    options = {"proof": tmp_path / "p.lrat"} if seed % 3 == 0 else {}
    result = solve(clauses, assumptions=assumed, threads=1 + seed, **CUBES, **options)
    assert result.status is satisfiable(clauses, assumed)
    if result:
        assert_model(result.model, clauses, max([200, *assumed]))
    else:
        assert 500 not in result.core and not satisfiable(clauses, result.core)
        assert not options or check_proof(clauses, options["proof"], assumptions=assumed)


def test_cubes_split_the_formula_with_its_symmetry_broken(tmp_path, monkeypatch):
    monkeypatch.setattr("pysat_zdd._calls.deciding.cdcl_on_ordered", lambda _: crew.until(bool))
    result = solve(pigeonhole(13), techniques=["cubes", "symmetry"], proof=tmp_path / "p.lrat")
    assert result.stats.plan == "cdcl: cube and conquer, with symmetry broken"
    assert check_proof(pigeonhole(13), tmp_path / "p.lrat")


def test_the_share_that_is_done_goes_to_the_log_and_the_status_line(caplog):
    shares = []
    token = run.status_line.set(lambda _, share: shares.append(share))
    with caplog.at_level(logging.INFO, "pysat_zdd"):
        assert solve(a_few_seconds(), **CUBES).status is False
    run.status_line.reset(token)
    known = [it for it in shares if it is not None]
    assert known == sorted(known) and known[0] < 1 and "% of the cubes are done" in caplog.text


@pytest.mark.parametrize("seed", range(3))
def test_solvers_that_exchange_units(seed):
    clauses = near_threshold(seed, 220)
    result = solve(clauses, techniques=["shuffled-cdcl", "cubes"], threads=6)
    assert result.status is satisfiable(clauses)


@pytest.mark.parametrize("seed", range(10))
def test_the_counts_under_cubes_add_up(seed):
    from pysat_zdd._calls.counting import _count_alone

    rng = random.Random(seed)
    clauses, shown = random_clauses(rng, 14, 30), set(rng.sample(range(1, 15), 9))
    subject, table = Subject(Flat.of(clauses), shown), Table(14)

    def out_of_time_at_first(limited, under_cube):
        if limited.time_left() < 100 and len(under_cube.formula) < len(clauses) + 4:
            raise limited.out_of_time()
        return _count_alone(limited, under_cube)

    total, cubes, tasks = 0, [()], 0
    while cubes:
        found, more = counting._counted(out_of_time_at_first, subject, 2**30, cubes.pop())
        total, cubes, tasks = total + found, cubes + more, tasks + 1
    hidden = set(range(1, 15)) - shown
    assert tasks > 1 and total << 5 == table.exists(table.of(clauses), hidden).bit_count()


def knapsacks(seed):
    rng, plus = random.Random(seed), CNFPlus()
    for _ in range(3):
        weights = [rng.randint(5, 40) for _ in range(16)]
        plus.append([list(range(1, 17)), sum(weights) // 2, weights], is_atmost=True)
    # Where values follow the weights, the root of the search settles nothing.
    totals = map(sum, zip(*(it[2] for it in plus.atmosts), strict=True))
    return plus, {-x: total + rng.randint(0, 5) for x, total in enumerate(totals, 1)}


@pytest.mark.parametrize("seed", range(4))
def test_minimize_in_subtrees(monkeypatch, seed):
    pieces, in_pieces = [], bounding._Bounding._in_pieces
    monkeypatch.setattr(bounding, "PIECE_WORK", -1)
    monkeypatch.setattr(effort, "PIECE_WORK", 200_000)
    monkeypatch.setattr(bounding.effort, "SUM_WORK", 10_000)
    monkeypatch.setattr(
        bounding._Bounding, "_in_pieces", lambda *it: pieces.append(1) or in_pieces(*it)
    )
    plus, costs = knapsacks(seed)
    with ThreadPoolExecutor(2) as pool:
        best = minimize(
            plus, costs=costs, techniques=["sums"], executor=pool if seed % 2 else None, threads=3
        )
    least = min(
        sum(cost for x, cost in costs.items() if not bits >> (-x - 1) & 1)
        for bits in range(1 << 16)
        if all(sum(w for i, w in enumerate(ws) if bits >> i & 1) <= k for _, k, ws in plus.atmosts)
    )
    assert pieces and best.is_optimal and best.cost == least


def test_a_worker_counts_a_circuit_with_its_inequalities():
    from pysat_zdd._calls.counting import _count_alone

    net = Netlist()
    signals, rng = net.inputs(20), random.Random(1)
    for _ in range(150):
        signals.append(
            rng.choice([net.both, net.differ, net.differ])(*signed(rng, rng.sample(signals, 2)))
        )
    at_most_ten = Constraint([-x for x in signals[:20]], [1] * 20, 10)
    subject = Subject(Flat.of(net.clauses), set(map(abs, signals)), constraints=[at_most_ten])
    assert _count_alone(run.Run(1), subject) == sum(math.comb(20, it) for it in range(11))


def test_a_piece_that_is_given_up_frees_its_slot():
    def for_ever(_load, _argument, limited):
        started.set()
        while True:
            limited.check()
            time.sleep(0.01)

    async def give_up():
        await together([wait_for(Remote(cluster, for_ever, None, None, Piece()))], started.is_set)

    async def wait_for(piece):
        await piece

    started = threading.Event()
    with ThreadPoolExecutor(1) as pool, Cluster(pool, 1) as cluster:
        while not cluster.has_room:
            time.sleep(0.01)
        complete(run.Run(1), "giving up", give_up)
        assert pool.submit(bool, 1).result(timeout=60)


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_an_executor_is_free_soon_after_a_limit(pool):
    with pool(4) as executor:
        assert solve(out_of_reach(), executor=executor, threads=1, time_limit=2).status is None
    # Leaving the block has waited for all tasks, of which the seeded solver has no end of its own.
    deadline = time.monotonic() + 60
    while crew._resting and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not crew._resting


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "memory_limit": "500MB"}
    options |= {"host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as connected:
        yield connected


@pytest.fixture
def short_tasks(monkeypatch):
    """However quick the machine, there are then many."""
    monkeypatch.setattr(counting.effort, "TASK_SECONDS", 0.03)
    monkeypatch.setattr(counting.effort, "HURRIED_SECONDS", 0.01)


def ask_workers(client, what):
    client.wait_for_workers(2)
    return list(client.run(what).values())


def executed(client):
    return ask_workers(client, lambda dask_worker: dask_worker.state.executed_count)


def when_idle(client):
    """The tasks have no limit of their own, so they end only if they notice the cancellation."""
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        if not any(ask_workers(client, lambda dask_worker: dask_worker.state.executing_count)):
            return True
        time.sleep(0.1)
    return False


def test_each_worker_fetches_the_formula_once(client, short_tasks):
    clauses = a_few_seconds()
    before = executed(client)
    fetches = ask_workers(
        client, lambda dask_worker: dask_worker.state.transfer_incoming_count_total
    )
    assert solve(clauses, executor=client, threads=1, **CUBES).status is False
    assert all(now >= was + 3 for now, was in zip(executed(client), before, strict=True))
    later = ask_workers(client, lambda dask_worker: dask_worker.state.transfer_incoming_count_total)
    assert sum(later) - sum(fetches) == 1


@pytest.mark.parametrize("technique", ["cubes", "shuffled-cdcl"])
def test_tasks_stop_at_ctrl_c(client, ctrl_c, technique):
    def interrupt_once_both_work():
        while not all(ask_workers(client, lambda dask_worker: dask_worker.state.executing_count)):
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt_once_both_work, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        solve(out_of_reach(), executor=client.get_executor(), threads=1, techniques=[technique])
    assert when_idle(client)


@pytest.mark.parametrize("checker", ["check_proof", "cake_lpr"])
def test_a_joined_proof_from_a_run_in_which_a_worker_is_killed(
    client, short_tasks, tmp_path, checker
):
    tool, killed = checker == "check_proof" or outside_tool(checker), []
    clauses, first = a_few_seconds(), sum(executed(client))

    has_ended = threading.Event()

    def kill_a_busy_worker():
        while not (killed or has_ended.is_set()):
            states = ask_workers(
                client, lambda dask_worker: (os.getpid(), dask_worker.state.executing_count)
            )
            if sum(executed(client)) > first + 5 and (busy := [pid for pid, it in states if it]):
                killed.append(os.kill(busy[0], signal.SIGKILL))

    threading.Thread(target=kill_a_busy_worker, daemon=True).start()
    result = solve(clauses, executor=client, threads=1, proof=tmp_path / "p.lrat", **CUBES)
    has_ended.set()
    assert killed and result.status is False
    if tool is True:
        assert check_proof(clauses, tmp_path / "p.lrat")
    else:
        (tmp_path / "f.cnf").write_text(dimacs(clauses))
        done = subprocess.run([tool, "f.cnf", "p.lrat"], cwd=tmp_path, capture_output=True)
        assert b"s VERIFIED" in done.stdout


@linux_only
def test_a_task_keeps_within_the_workers_memory(client):
    def limit_of_a_task():
        from pysat_zdd._schedule.guest import _Guest

        return _Guest(1, 2**40, "").memory

    assert 50e6 < client.submit(limit_of_a_task, pure=False).result() < 350e6
    processes, data = ask_workers(client, os.getpid), client.scatter([b"kept"], hash=False)[0]
    clauses = random_clauses(random.Random(1), 120, 400)
    assert solve(clauses, engine="bdd", executor=client, time_limit=8, threads=1).status is None
    assert when_idle(client) and ask_workers(client, os.getpid) == processes
    assert data.result() == b"kept"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("sys.modules['pysat_zdd'] = None", "can't import it"),
        ("pysat_zdd.__version__ = '0.1'", "has version 0.1"),
    ],
)
def test_a_worker_without_this_package_is_an_error(client, change, cause):
    client.wait_for_workers(2)
    keep = "import sys, pysat_zdd; sys.kept = pysat_zdd, pysat_zdd.__version__; "
    client.run(exec, keep + change, {})
    try:
        for formula, engine in (pigeonhole(9), "bdd"), (out_of_reach(), "auto"):
            with pytest.raises(Error, match=f"each worker needs pysat-zdd .* tcp://.* {cause}"):
                solve(formula, engine=engine, executor=client.get_executor(), time_limit=60)
    finally:
        back = "import sys; sys.modules['pysat_zdd'], sys.kept[0].__version__ = sys.kept"
        client.run(exec, back, {})


def test_minimize_sends_neighbourhoods(client):
    rng, wcnf = random.Random(1), WCNF()
    wcnf.extend(rng.sample(range(1, 301), 5) for _ in range(900))
    wcnf.extend([[-x] for x in range(1, 301)], [rng.randint(1, 9) for _ in range(300)])
    before = sum(executed(client))
    best = minimize(
        wcnf,
        executor=client,
        techniques=["mip", "local-search"],
        threads=1,
        time_limit=6,
    )
    assert sum(executed(client)) > before + 3
    assert best.cost == sum(
        w for (x,), w in zip(wcnf.soft, wcnf.wght, strict=True) if -x in best.model
    )


def test_count_sends_cubes(client, tmp_path):
    clauses, before = random_clauses(random.Random(1), 18, 40), sum(executed(client))
    expected = Table(18).of(clauses).bit_count()
    assert count(clauses, executor=client, threads=1, **CUBES) == expected
    (tmp_path / "f.cnf").write_text(dimacs(clauses))
    done = run_python(
        "-m", "pysat_zdd", "count", tmp_path / "f.cnf", "--scheduler", client.scheduler.address
    )
    assert done.stdout == f"{expected}\n" and sum(executed(client)) > before
