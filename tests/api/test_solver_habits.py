"""What a program that was written against PySAT's solvers relies on."""

import copy
import os
import pickle
import random
import signal
import threading
from itertools import islice

import pysat.solvers
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import (
    LazyClause,
    assert_model,
    linux_only,
    out_of_reach,
    pigeonhole,
    random_clauses,
    satisfiable,
    script,
    shuffled,
)
from pysat.formula import IDPool

import pysat_zdd
from pysat_zdd import InputError, Solver, register
from pysat_zdd._pysat.cdcl import Cdcl

CLASSES = [
    name
    for name in pysat_zdd.__all__
    if name != "Solver" and hasattr(getattr(pysat.solvers, name, None), "add_clause")
]


def outcome(solver, method, arguments):
    try:
        return getattr(solver, method)(*copy.deepcopy(arguments))
    except Exception as error:
        return next(it for it in type(error).__mro__ if it.__module__ == "builtins")


def random_call(rng, nv):
    def literals(most):
        return random_clauses(rng, nv, 1, range(most + 1))[0]

    return rng.choice(
        [
            ("add_clause", random_clauses(rng, nv, 1, (1, 2, 3, 3))[0], rng.random() < 0.5),
            ("append_formula", random_clauses(rng, nv, nv // 2), rng.random() < 0.5),
            *[("solve", literals(4)), ("solve_limited", literals(4))] * 2,
            *(("get_model",), ("get_core",), ("get_status",), ("nof_vars",), ("nof_clauses",)),
            *(("propagate", literals(3)), ("set_phases", literals(5))),
            *(("conf_budget", rng.choice([-1, 0, 5000])), ("prop_budget", -1)),
            *(
                ("start_mode", False),
                ("set_activities", {1: 2.0}),
            ),
            *(("add_clause", [1, "2"]), ("get_proof",)),
        ]
    )


@settings(max_examples=8 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_easy_calls_return_and_raise_what_pysats_default_does(seed):
    rng = random.Random(seed)
    nv = rng.choice([4, 12, 30])
    with Solver() as ours, pysat.solvers.Solver() as theirs:
        for _ in range(40):
            method, *arguments = random_call(rng, nv)
            mine = outcome(ours, method, arguments)
            if arguments == [[1, "2"]]:  # theirs would have declared the first variable
                assert mine is TypeError
                continue
            expected = outcome(theirs, method, arguments)
            if method == "get_proof":
                expected = None
            assert mine == expected, (method, arguments)


@pytest.mark.parametrize("make", [Solver, pysat.solvers.Solver])
@pytest.mark.parametrize("limit", ["conf_budget", "prop_budget"])
def test_one_budget_limits_all_later_calls(make, limit):
    with make(bootstrap_with=out_of_reach()) as solver:
        getattr(solver, limit)(1000)
        assert [solver.solve_limited([x]) for x in (1, 2, 3)] == [None] * 3
        assert solver.accum_stats()["conflicts"] < 1100


def test_a_named_cadical_forgets_its_budget():
    with Solver("cadical195", pigeonhole(6)) as solver:
        solver.conf_budget(1)
        assert [solver.solve_limited(), solver.solve_limited()] == [None, False]


@pytest.mark.parametrize("options", [{}, {"with_proof": True}], ids=str)
def test_minisats_answers_whoever_the_partner_is(options):
    assert Solver(**options).append_formula([[1], [-1]], no_return=False) is False
    assert Solver(**options).add_clause([], no_return=False) is False
    with Solver(**options) as solver:
        assert solver.propagate([]) == (True, [])
        solver.add_clause([1, 2])
        solver.start_mode(warm=True), solver.set_activities({1: 2.0}), solver.conf_budget(-2)
        assert solver.solve_limited([-1]) and solver.get_model() == [-1, 2]


def test_the_pool_knows_the_first_clauses():
    pool = IDPool()
    with Solver(bootstrap_with=[[1], [2, 3]], sync_with=pool) as solver:
        assert pool.id("new") == 4
        solver.add_clause([-4])
        assert solver.solve()


@given(st.integers(0, 2**32), st.sampled_from([None, "minisat22", "glucose3", "glucose4"]))
def test_a_warm_start_under_changing_assumptions(seed, name):
    rng = random.Random(seed)
    clauses = random_clauses(rng, 20, 50)
    with Solver(name, clauses, warm_start=True) as solver:
        for _ in range(30):
            assumed = random_clauses(rng, 20, 1, (0, 0, 1, 3))[0]
            assert solver.solve(assumed) == satisfiable(clauses, assumed)
            if model := solver.get_model():
                assert_model(model, clauses + [[x] for x in assumed], len(model))
            if rng.random() < 0.7:
                blocked = [-x for x in model] if model and rng.random() < 0.7 else [1, 2, 3]
                clauses.append(blocked)
                solver.add_clause(blocked)


def test_a_budget_on_the_backend_is_kept():
    with Solver("m22", out_of_reach()) as solver:
        solver.solver.conf_budget(10)
        assert solver.solve_limited() is None and solver.accum_stats()["conflicts"] < 20
    pytest.importorskip("pycryptosat")
    with Solver("cms", out_of_reach()) as solver:
        solver.solver.time_budget(0.2)
        assert solver.solve_limited() is None


def test_a_large_formula_is_interrupted_after_little_work():
    with Solver(bootstrap_with=random_clauses(random.Random(1), 50_000, 210_000)) as solver:
        assert solver.solve(time_limit=0) is None
        assert solver.accum_stats()["propagations"] < 1_000_000
        threading.Timer(0.2, solver.interrupt).start()
        assert solver.solve_limited(expect_interrupt=True) is None


def test_incremental_mode_leaves_the_diagrams_their_turn():
    clauses = pigeonhole(12)
    for pigeon in range(13):
        clauses[pigeon].append(-200 - pigeon)
    with Solver(bootstrap_with=clauses, incr=True) as solver:
        assert solver.solve(list(range(200, 213))) is False and "counting" in solver.get_plan()


def test_lingeling_survives_ctrl_c_and_counts_its_time_once(ctrl_c):
    with Solver("lingeling", [[*clause, 999] for clause in out_of_reach()], True) as solver:
        assert solver.solve([999]) and solver.time_accum() == solver.time()
        sender = os.fork()
        if not sender:
            threading.Event().wait(0.5)
            os._exit(os.kill(os.getppid(), signal.SIGINT) or 0)
        with pytest.raises(KeyboardInterrupt):
            solver.solve([-999])
        os.waitpid(sender, 0)
        assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, [])
        assert solver.solve([999])


def test_a_subclass_reaches_cadicals_features():
    class Mine(pysat.solvers.Solver):
        pass

    register()
    with Mine(name="zdd") as solver:
        solver.configure({"phase": 0, "lucky": 0})
        solver.add_clause([1, 2, 3])
        assert solver.solve() and sum(x > 0 for x in solver.get_model()) == 1
        solver.activate_atmost()
        solver.add_atmost([1, 2, 3], 1)
        assert solver.solve([1, 2]) is False


@linux_only
def test_a_huge_variable_is_a_memory_error():
    printed = script("""
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
solver = Solver(bootstrap_with=[[-1]])
for call in solver.add_clause, solver.solve, solver.propagate, solver.set_phases:
    try:
        call([1, 10**9])
    except MemoryError:
        print(solver.solve())
""")
    assert printed == ["True"] * 4


@pytest.mark.parametrize("name", [None, "cadical195", "minisat22"])
def test_the_time_limit_leaves_it_usable(name):
    with Solver(name, out_of_reach()) as solver:
        assert solver.solve([1], time_limit=0.2) is None is solver.get_status()
        assert solver.solve_limited([1], time_limit=0.1) is None
        solver.add_clause([-1])
        assert solver.solve([1], time_limit=60) is False and solver.get_core() == [1]
        with pytest.raises(InputError, match="time_limit"):
            solver.solve(time_limit=-1)


COPIES = [Solver.copy, copy.copy, copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))]


@pytest.mark.parametrize("copied", COPIES)
@pytest.mark.parametrize("options", [{"name": "minicard"}, {"native_card": True}], ids=str)
def test_a_copy_has_the_constraints_and_goes_its_own_way(copied, options):
    first = Solver(bootstrap_with=[[1, 2], [3, 4]], **options)
    if not first.supports_atmost():
        first.activate_atmost()
    first.add_atmost([1, 2, 3], 1)
    second = copied(first)
    first.add_clause([-4])
    assert first.solve() is False
    first.delete()
    assert second.solve([3]) is False and second.solve([1])
    assert second.get_model() == [1, -2, -3, 4]


@pytest.mark.parametrize("copied", COPIES)
def test_a_copy_has_the_options(copied):
    first = pysat_zdd.Glucose4(out_of_reach(), with_proof=True)
    first.conf_budget(10)
    second = copied(first)
    assert type(second) is pysat_zdd.Glucose4 and second.solve_limited() is None
    second.append_formula([[1], [-1]])
    assert second.solve() is False and second.get_proof()[-1] == "0"


def test_a_propagator_is_not_copied():
    with Solver(bootstrap_with=[[1, 2]]) as solver:
        solver.connect_propagator(LazyClause([1]))
        with pytest.raises(InputError, match="propagator"):
            solver.copy()


def test_each_of_pysats_classes_has_a_stand_in():
    theirs = {name for name, it in vars(pysat.solvers).items() if hasattr(it, "add_clause")}
    assert theirs - {"Solver", "BooleanEngine"} <= set(CLASSES)


@pytest.mark.parametrize("name", CLASSES)
def test_a_stand_in(name):
    if name == "CryptoMinisat":
        pytest.importorskip("pycryptosat")
    with getattr(pysat_zdd, name)([[1, 2], [-1]], use_timer=True) as solver:
        assert solver.solve() and solver.get_model() == [-1, 2]
        assert solver.solve([-2]) is False and solver.get_core() in ([-2], None)
    with pytest.raises(TypeError):
        getattr(pysat_zdd, name)(name="g3")


@pytest.mark.parametrize("name", ["Glucose3", "Minisat22", "Cadical195", "Kissat404"])
def test_a_stand_in_has_the_diagrams(name):
    with getattr(pysat_zdd, name)(bootstrap_with=shuffled(pigeonhole(13))) as solver:
        assert solver.solve() is False and "counting" in solver.get_plan()


def test_a_copy_is_warm_only_if_the_solver_still_is():
    solver = Solver("minisat22", [[1, 2, 3]], warm_start=True)
    solver.start_mode(False)
    twin = solver.copy()
    assert twin.solve([1]) and twin.solve([-1, -2, -3]) is False


def test_ctrl_c_while_clauses_are_added_loses_none(monkeypatch):
    solver, load, calls = Solver(), Cdcl.load, []

    def interrupted(partner, clauses):
        calls.append(load(partner, islice(clauses, None if calls else 5)))
        if len(calls) == 1:
            raise KeyboardInterrupt

    monkeypatch.setattr(Cdcl, "load", interrupted)
    with pytest.raises(KeyboardInterrupt):
        solver.append_formula(pigeonhole(6))
    assert solver.solve() is solver.copy().solve() is False


def test_other_threads_and_signals_never_get_into_a_running_search():
    printed = script("""
import signal, threading, time
def fail(*_):
    raise TimeoutError
signal.signal(signal.SIGALRM, fail)
hard = out_of_reach()
with Solver("glucose4", hard) as solver:
    for delay in range(5):
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.1 + delay / 1000)
            solver.solve(time_limit=0.1), time.sleep(60)
        except TimeoutError:
            assert threading.active_count() == 1
with Solver(bootstrap_with=hard) as solver:
    other = threading.Thread(target=lambda: [solver.solve(time_limit=0.05) for _ in range(5)])
    other.start()
    for _ in range(5):
        solver.solve(time_limit=0.05), solver.add_clause([1, 2, 3])
    other.join()
sys.setswitchinterval(1e-5)
for round in range(200):
    solver = Solver(bootstrap_with=hard if round < 2 else [[1, 2]])
    if round == 1:
        solver.activate_atmost(), solver.add_atmost([1, 2, 3], 2)
    threading.Timer(0.001, solver.delete).start()
    try:
        while solver.solve([1]):
            pass
    except Error as error:
        assert "deleted" in str(error)
print("alive")
""")
    assert printed == ["alive"]


@pytest.mark.parametrize("name", ["cadical195", "minisat22"])
def test_a_partner_without_memory_does_not_pass_for_unsatisfiable(monkeypatch, name):
    slices = iter([None])

    def search(*_):
        for status in slices:
            return status
        raise MemoryError

    with Solver(name, [[1, 2], [-1, 2]], techniques=["sums"]) as solver:
        monkeypatch.setattr("pysat_zdd._pysat.cdcl.Cdcl.search", search)
        with pytest.raises(MemoryError):
            solver.solve()
