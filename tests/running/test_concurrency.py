"""Python threads, processes, executors and Dask."""

import multiprocessing
import os
import random
import signal
import threading
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from oracles import assert_model, dimacs, pigeonhole, random_clauses, run_python, satisfiable

from pysat_zdd import check_proof, eliminate, solve

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def work(seed):
    clauses = random_clauses(random.Random(seed), 30, 128)
    answers = {
        solve(clauses, engine=engine, threads=2).status for engine in ("zdd", "bdd-direct", "auto")
    }
    answers.add(satisfiable(eliminate(clauses).clauses))
    return answers == {satisfiable(clauses)} and solve(pigeonhole(11)).status is False


def test_python_threads(tiny_tables):
    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(work, range(12)))


@pytest.mark.parametrize("pigeons", [11, 12])
def test_long_searches_choose_alike_on_any_number_of_threads(pigeons):
    def steps(threads):
        seen, clauses = [], pigeonhole(11, pigeons)
        options = {"engine": "zdd", "strategy": "node", "threads": threads}
        result = solve(clauses, progress=lambda *step: seen.append(step), **options)
        assert result.status is (pigeons == 11)
        return seen

    assert steps(1) == steps(2) == steps(5) != []


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_after_the_parent_has_used_openmp(tiny_tables, method):
    assert solve(pigeonhole(7), engine="zdd", strategy="original", threads=2).status is False
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert all(pool.map_async(work, range(4)).get(120))


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
@pytest.mark.parametrize("engine", ["auto", "bdd", "zdd"])
def test_executors(tmp_path, pool, engine):
    with pool(2) as executor:
        refuted = solve(pigeonhole(14), engine=engine, executor=executor, proof=tmp_path / "p.lrat")
        found = solve(pigeonhole(7, 7), engine=engine, executor=executor)
    assert refuted.status is False and check_proof(pigeonhole(14), tmp_path / "p.lrat")
    assert_model(found.model, pigeonhole(7, 7), 49)


def test_plans_that_the_executor_loses_are_run_by_the_caller():
    class Failing(Executor):
        submitted = 0

        def submit(self, *_):
            self.submitted += 1
            future = Future()
            future.set_exception(OSError("the worker is gone"))
            return future

    executor = Failing()
    assert solve(pigeonhole(10), engine="bdd", executor=executor).status is False
    assert executor.submitted


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as connected:
        yield connected


def test_the_command_uses_a_scheduler(client, tmp_path):
    (tmp_path / "f.cnf").write_text(dimacs(pigeonhole(12)))
    arguments = [
        "solve",
        tmp_path / "f.cnf",
        "--engine",
        "bdd",
        "--scheduler",
        client.scheduler.address,
    ]
    assert run_python("-m", "pysat_zdd", *arguments).returncode == 20
    assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 0


def test_a_dask_worker_is_killed_in_mid_run(client, tmp_path):
    killed, finished = [], threading.Event()

    def kill_a_busy_worker():
        while not killed and not finished.is_set():
            states = client.run(
                lambda dask_worker: (os.getpid(), dask_worker.state.executing_count)
            )
            for pid in [pid for pid, busy in states.values() if busy][:1]:
                os.kill(pid, signal.SIGKILL)
                killed.append(pid)
            time.sleep(0.01)

    killer = threading.Thread(target=kill_a_busy_worker)
    killer.start()
    clauses, path = pigeonhole(36), tmp_path / "p.lrat"
    try:
        result = solve(
            clauses, engine="bdd", executor=client.get_executor(), proof=path, binary=True
        )
    finally:
        finished.set()
        killer.join()
    assert killed and result.status is False and check_proof(clauses, path)


def test_an_executor_that_never_answers():
    class Silent(Executor):
        def submit(self, *_):
            return Future()

    assert solve(pigeonhole(10), engine="zdd", executor=Silent()).status is False


@pytest.mark.parametrize("in_mid_call", [False, True])
def test_the_scheduler_goes_away(in_mid_call):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as own:
        executor = own.get_executor()
        closing = threading.Timer(0.5 * in_mid_call, own.shutdown)
        closing.start()
        if not in_mid_call:
            closing.join()
        assert solve(pigeonhole(10), engine="zdd", executor=executor).status is False
        closing.join()
