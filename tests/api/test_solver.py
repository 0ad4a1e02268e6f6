"""The incremental Solver on calls that CDCL can't finish, under limits, and on bad input."""

import inspect
import math
import os
import pickle
import random
import signal
import subprocess
import threading
from itertools import combinations, islice

import numpy as np
import pysat.solvers
import pytest
from hypothesis import given
from hypothesis import strategies as st
from insides import rest_the_partner
from oracles import (
    LazyClause,
    assert_model,
    dimacs,
    jobs_on_machines,
    linux_only,
    out_of_reach,
    outside_tool,
    parity_chain,
    pigeonhole,
    script,
    shuffled,
    top,
)
from pysat.card import EncType, ITotalizer
from pysat.engines import Propagator
from pysat.formula import CNFPlus

from pysat_zdd import Error, InputError, InputTypeError, Solver
from pysat_zdd._base.flat import Flat
from pysat_zdd._binding.arguments import Search
from pysat_zdd._binding.elimination import Eliminate, Engine
from pysat_zdd._incremental import effort, hard_call
from pysat_zdd._pysat.cdcl import Cdcl
from pysat_zdd._pysat.names import BEST_CADICAL
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques import arguments

PARTNERS = [None, "cadical153", "cadical195", "minisat22", "maplechrono", "mergesat3", "minicard"]


def with_selectors(holes, pigeons):
    """Each pigeon needs a hole only if its selector is true."""
    clauses = pigeonhole(holes, pigeons)
    selectors = [holes * pigeons + 1 + pigeon for pigeon in range(pigeons)]
    for row, selector in zip(clauses, selectors, strict=False):
        row.append(-selector)
    return clauses, selectors


def two_parities(inputs):
    """The same XOR twice, in two orders. Also the variables for the two results."""
    first, second = parity_chain(inputs)[:-1], parity_chain(inputs)[:-1]
    order = [0, *np.random.default_rng(1).permutation(inputs) + 1]

    def renamed(x):
        name = int(order[abs(x)]) if abs(x) <= inputs else abs(x) + inputs - 1
        return name if x > 0 else -name

    return first + [list(map(renamed, clause)) for clause in second], 2 * inputs - 1, 3 * inputs - 2


@pytest.fixture
def diagram_calls(monkeypatch):
    calls, race = [], hard_call.HardCalls.race
    monkeypatch.setattr(hard_call.HardCalls, "race", lambda *a: calls.append(1) or race(*a))
    return calls


def test_it_is_a_pysat_solver_with_the_same_parameters():
    assert issubclass(Solver, pysat.solvers.Solver)
    assert pickle.loads(pickle.dumps(Solver)) is Solver
    for name, method in inspect.getmembers(pysat.solvers.Solver, inspect.isfunction):
        theirs = list(inspect.signature(method).parameters)
        ours = list(inspect.signature(getattr(Solver, name)).parameters)
        further = {
            "threads",
            "memory_limit",
            "symmetry",
            "techniques",
            "projection",
            "hard",
            "time_limit",
        }.difference(theirs)
        assert [it for it in ours if it not in further] == theirs, name


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("name", PARTNERS)
def test_an_argument_gives_a_minimal_core_and_the_partner_remembers(name, threads, diagram_calls):
    clauses, selectors = with_selectors(14, 20)
    with Solver(name, clauses, threads=threads) as solver:
        assert solver.solve([999, *selectors]) is False
        core = solver.get_core()
        assert len(core) == 15 and set(core) <= set(selectors)
        assert "counting" in solver.get_plan()
        assert solver.solve(core[::-1]) is False and solver.get_plan().startswith("cdcl")
        assert len(diagram_calls) == 1
        assert solver.solve(core[1:])
        assert_model(solver.get_model(), clauses + [[x] for x in core[1:]], 999)


def test_a_parity_argument_under_assumptions():
    clauses, one, other = two_parities(80)
    with Solver(bootstrap_with=clauses) as solver:
        assert solver.solve([one, 500, -other]) is False
        assert set(solver.get_core()) == {one, -other} and solver.get_plan().startswith("bdd")


def test_easy_calls_never_reach_the_diagrams(diagram_calls):
    clauses, selectors = with_selectors(14, 20)
    with Solver(bootstrap_with=clauses) as solver:
        assert all(solver.solve(selectors[i : i + 5]) for i in range(15))
    assert not diagram_calls


def search(formula, depth=1, earlier=None):
    ticks = depth * arguments.first_ticks(formula)
    return Run().execute(Search(formula, ticks, wants_recovered=True, earlier=earlier))


def test_a_tight_matching_is_guessed():
    clauses = shuffled(pigeonhole(12, 12))
    assert_model(sorted(search(Flat.of(clauses)).guess, key=abs), clauses, 144)


def test_only_a_part_that_has_changed_is_solved_again(monkeypatch):
    rest_the_partner(monkeypatch)
    parts = [
        [[x + (shift if x > 0 else -shift) for x in clause] for clause in parity_chain(20)]
        for shift in (0, 39)
    ]
    solver, clauses, winners = Solver(techniques=["buckets"]), [], {}
    for more, expected in (parts[0] + parts[1], 2), ([[1, 2]], 3), ([], 3):
        clauses += more
        solver.append_formula(more)
        assert solver.solve() and solver.get_plan().startswith("bdd")
        assert_model(solver.get_model(), clauses, 78)
        winners |= {id(it): it for it in solver._session.hard_calls.cache.solved.values()}
        assert len(winners) == expected


@pytest.fixture
def searches(monkeypatch):
    found, searched = [], arguments.searched

    async def noted(task):
        found.append(await searched(task))
        return found[-1]

    monkeypatch.setattr(arguments, "searched", noted)
    return found


@pytest.mark.parametrize("encoding", [EncType.seqcounter, EncType.totalizer])
def test_constraints_are_kept_from_call_to_call(encoding, searches):
    clauses = jobs_on_machines(8, 3, encoding, jobs=30)
    selectors = [top(clauses) + 1 + job for job in range(30)]
    for row, selector in zip(clauses, selectors, strict=False):
        row.append(-selector)
    with Solver(bootstrap_with=clauses, techniques=["arguments"]) as solver:
        assert solver.solve(selectors[:25]) is False
        first = sum(search.ticks for search in searches)
        searches.clear()
        solver.add_clause([1, -12, 23])
        assert solver.solve(selectors[5:]) is False and sorted(solver.get_core()) == selectors[5:]
    assert 0 < 4 * sum(search.ticks for search in searches) < first


def test_networks_that_were_read_are_kept_from_call_to_call(monkeypatch):
    rest_the_partner(monkeypatch, seconds=math.inf)
    clauses = jobs_on_machines(8, 3, EncType.cardnetwrk, jobs=30)
    selectors = [top(clauses) + 1 + job for job in range(30)]
    for row, selector in zip(clauses, selectors, strict=False):
        row.append(-selector)
    with Solver(bootstrap_with=clauses, techniques=["sums"]) as solver:
        assert solver.solve(selectors[:25]) is False
        assert len(solver._session.hard_calls.cache.constraints) == 8
        solver.add_clause([1, -12, 23])
        assert solver.solve(selectors[5:]) is False and sorted(solver.get_core()) == selectors[5:]


def test_a_kept_constraint_gives_way_when_new_clauses_tighten_it():
    rows = pigeonhole(8, 25)[:25]
    clauses, counters, earlier = [], [], [None]
    for column in zip(*rows, strict=True):
        highest = counters[-1].top_id if counters else top(rows)
        counters.append(ITotalizer(list(column), ubound=4, top_id=highest))
        clauses += [*counters[-1].cnf.clauses, [-counters[-1].rhs[4]]]
    clauses += rows

    def slacks():
        units = Run().execute(Eliminate(Flat.of(clauses), Engine.UNITS))
        found = search(units.residual, 4, earlier[-1])
        earlier.append(found.recovered)
        kept = found.recovered.constraints
        pairs = zip(kept.literals.sizes, kept.bounds, strict=True)
        return bool(found.argument), [size - bound for size, bound in pairs if size == 25]

    assert slacks() == (False, [4] * 8)
    for counter in counters[1:]:
        clauses.append([-counter.rhs[3]])
    assert slacks() == (False, [4] + [3] * 7)
    clauses.append([-counters[0].rhs[3]])
    assert slacks() == (True, [3] * 8)


@given(st.integers(0, 2**32))
def test_what_is_kept_holds_whatever_has_changed(seed):
    rng, earlier = random.Random(seed), None
    clauses = jobs_on_machines(5, rng.choice([1, 2]), rng.choice([1, 2, 3, 6]), jobs=7)
    for _ in range(4):
        earlier = search(Flat.of(clauses), 1, earlier).recovered
        kept = earlier.constraints
        with pysat.solvers.Solver(bootstrap_with=clauses) as oracle:
            for literals, bound in zip(kept.literals, kept.bounds, strict=True):
                too_many = combinations([-x for x in literals], len(literals) - bound + 1)
                assert not any(map(oracle.solve, islice(too_many, 200)))
        clauses = rng.sample(clauses, len(clauses) - rng.randrange(3))
        clauses[0] = [*clauses[0], top(clauses) + 1]


def test_the_model_outlives_observing_a_variable():
    with Solver(bootstrap_with=[[1], [-2]]) as solver:
        solver.connect_propagator(LazyClause([1]))
        solver.observe(1)
        assert solver.solve()
        solver.observe(2)
        assert solver.get_model() == [1, -2]


def test_effort_goes_down_while_nothing_is_found(monkeypatch, diagram_calls):
    monkeypatch.setattr(effort, "HEAD_START_PER_WASTE", 1000)
    monkeypatch.setattr(effort, "MAX_ADDED_HEAD_START", 1000)
    with Solver(bootstrap_with=out_of_reach()) as solver:
        for _ in range(20):
            solver.conf_budget(5000)
            assert solver.solve_limited() is None
    assert len(diagram_calls) == 1


@pytest.mark.parametrize("name", [None, "cadical195", "maplechrono"])
def test_proof_of_lemmas_that_the_partner_goes_on_with(name, tmp_path):
    clauses, selectors = with_selectors(11, 13)
    with Solver(name, clauses, with_proof=True) as solver:
        for left_out in (0, 1):
            assert solver.solve(selectors[:left_out] + selectors[left_out + 1 :]) is False
            assert solver.get_plan().startswith("bdd")
        # New variables, where the extension variables of an eager proof would be.
        fresh = top(clauses) + 1
        more = [[fresh, selectors[0]], [-fresh, selectors[1]], *([x] for x in selectors[2:])]
        solver.append_formula(more)
        assert solver.solve() is False and solver.get_plan().startswith("cdcl")
        (tmp_path / "proof").write_text("\n".join([*solver.get_proof(), ""]))
    for formula, verdict in (clauses + more, "s VERIFIED"), (clauses[1:] + more, "s NOT VERIFIED"):
        (tmp_path / "cnf").write_text(dimacs(formula))
        command = [outside_tool("drat-trim"), tmp_path / "cnf", tmp_path / "proof"]
        assert verdict in subprocess.run(command, capture_output=True, text=True).stdout


@pytest.mark.parametrize("name", [None, "minisat22"])
@pytest.mark.parametrize(("kind", "budget"), [("conflicts", 2000), ("propagations", 200_000)])
def test_budgets(name, kind, budget):
    with Solver(name, out_of_reach()) as solver:
        (solver.conf_budget if kind == "conflicts" else solver.prop_budget)(budget)
        assert solver.solve_limited() is None and solver.get_status() is None
        assert budget <= solver.accum_stats()[kind] < 1.05 * budget
        solver.add_clause([])
        assert solver.solve() is False


def test_decision_budget():
    with Solver(bootstrap_with=out_of_reach()) as solver:
        solver.dec_budget(3000)
        assert solver.solve_limited() is None
        assert 3000 <= solver.accum_stats()["decisions"] < 3100
    with pytest.raises(NotImplementedError, match="decisions"):
        Solver("minisat22").dec_budget(1)


def test_a_budget_has_an_allowance_for_diagrams():
    with Solver(bootstrap_with=shuffled(pigeonhole(14))) as solver:
        solver.conf_budget(1)
        assert solver.solve_limited() is None
        solver.conf_budget(10**6)
        assert solver.solve_limited() is False


def later(action):
    timer = threading.Timer(0.2, action)
    timer.start()
    return timer


def assert_usable(solver):
    assert solver.get_status() is None
    solver.add_clause([-1])
    assert solver.solve([1]) is False and solver.get_core() == [1]


@pytest.mark.parametrize("expects", [False, True])
@pytest.mark.parametrize("name", [None, "minisat22"])
def test_interrupt_from_another_thread(name, expects):
    with Solver(name, out_of_reach()) as solver:
        later(solver.interrupt)
        assert solver.solve_limited(expect_interrupt=expects) is None
        assert_usable(solver)
        assert solver.solve_limited([1]) is None
        solver.clear_interrupt()
        assert solver.solve_limited([1]) is False


@pytest.mark.parametrize("name", [None, "minisat22"])
def test_ctrl_c_leaves_it_usable(name, ctrl_c):
    with Solver(name, out_of_reach()) as solver:
        later(lambda: os.kill(os.getpid(), signal.SIGINT))
        with pytest.raises(KeyboardInterrupt):
            solver.solve()
        assert_usable(solver)


def test_ctrl_c_at_any_moment_is_neither_lost_nor_fatal():
    # The timer's thread gets to run just when a job is started or freed.
    lost = script("""
import signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
rng, clauses, lost = random.Random(1), out_of_reach(), 0
for _ in range(50):
    with Solver("minisat22", clauses) as solver:
        solver.conf_budget(200_000)
        try:
            threading.Timer(rng.uniform(0.01, 0.05), os.kill, [os.getpid(), signal.SIGINT]).start()
            lost += solver.solve_limited() is None
        except KeyboardInterrupt:
            pass
print(lost)
""")
    assert lost == ["0"]


@pytest.mark.parametrize("name", [None, "minisat22"])
def test_delete_during_a_call_and_a_new_start(name):
    solver = Solver(name, out_of_reach())
    timer = later(solver.delete)
    with pytest.raises(Error, match="deleted during a call"):
        solver.solve_limited(expect_interrupt=True)
    timer.join()
    solver.delete()
    assert solver.solve() is solver.add_clause([1]) is solver.get_model() is None
    solver.new(bootstrap_with=[[-1]])
    assert solver.solve() and solver.get_model() == [-1]


def test_without_memory_for_diagrams_the_partner_answers(monkeypatch, diagram_calls):
    monkeypatch.setattr(effort, "HEAD_START", 0)
    with Solver(bootstrap_with=pigeonhole(7), memory_limit=1) as solver:
        assert solver.solve() is False and solver.get_plan().startswith("cdcl")
    assert diagram_calls


@linux_only
def test_no_leak():
    growth, files, threads = script("""
hard, easy = pigeonhole(11), pigeonhole(9, 9)
def work():
    with Solver(bootstrap_with=easy) as solver:
        for i in range(2000):
            solver.solve([i % 81 + 1, i % 7 + 1]), solver.get_model(), solver.get_core()
    for _ in range(3):
        assert not Solver(bootstrap_with=hard).solve()
def now():
    __import__("time").sleep(0.2)  # a thread that has been joined is listed a moment longer
    return status("VmRSS"), len(os.listdir("/proc/self/fd")), len(os.listdir("/proc/self/task"))
work()
def growth():
    before = now()
    for _ in range(3):
        work()
    return [b - a for a, b in zip(before, now())]
work(), work(), work()  # each thread's heap grows at first, though the bytes in use do not
# The allocator takes a new block once in a while, but a leak shows each time.
print(*map(min, growth(), growth()))
""")
    assert int(growth) < 2**19 and int(files) == 0 and int(threads) <= 0


def test_native_constraints_are_passed_on():
    formula = CNFPlus()
    formula.extend([[1, 2], [3, 4], [[1, 2, 3, 4], 1]])
    assert Solver("minicard", formula).solve() is False
    assert Solver(bootstrap_with=formula, native_card=True).solve() is False
    assert Solver(bootstrap_with=formula).solve() is False
    with pytest.raises(NotImplementedError, match="native_card=True"):
        Solver("glucose3", formula)


@pytest.mark.parametrize("listed", [list, np.array])
@pytest.mark.parametrize(
    ("kind", "weight"), [(np.int8, 100), (np.int32, 10**9), (np.int64, 2**62), (np.float32, 0.5)]
)
def test_numpy_weights_do_not_overflow(listed, kind, weight):
    with Solver() as solver:
        solver.add_atmost([1, 2, 3], kind(weight), listed([kind(weight)] * 3))
        solver.add_atmost([1], 0, listed([kind(0)]))
        assert (solver.solve([1]), solver.solve([1, 2])) == (True, False)


@pytest.mark.parametrize("name", ["zdd", "minicard"])
@pytest.mark.parametrize(("literals", "bound"), [([1, 2, 3, 4], 4), ([3, 4, -4], 2.5)])
def test_a_bound_that_always_holds_declares_its_variables(name, literals, bound):
    with Solver(name, [[1, 2]]) as solver:
        solver.add_atmost(literals, bound)
        assert (solver.nof_vars(), len(list(solver.enum_models()))) == (4, 12)


@pytest.mark.parametrize(("bound", "weights"), [(None, ()), (float("nan"), ()), (1, {1: 2})])
def test_a_bound_and_its_weights_must_be_numbers(bound, weights):
    with pytest.raises(TypeError, match="must be a finite number"):
        Solver().add_atmost([1, 2], bound, weights)


@pytest.mark.parametrize("weights", [[], [2, 1, 1]])
def test_a_second_propagator_is_refused_and_the_constraints_stay(weights):
    with Solver(bootstrap_with=[[1], [2]]) as solver:
        solver.add_atmost([1, 2, 3], 1, weights)
        solver.activate_atmost()
        with pytest.raises(NotImplementedError, match="only one"):
            solver.connect_propagator(Propagator())
        assert solver.solve() is False


def test_a_model_of_the_diagrams_must_pass_the_propagator(monkeypatch):
    class Veto(Propagator):
        def __init__(self):
            super().__init__()
            self.pending = []

        def check_model(self, model):
            self.pending = [-x for x in model]
            return False

        def add_clause(self):
            pending, self.pending = self.pending, []
            return pending

        on_assignment = on_new_level = on_backtrack = lambda *_, **__: None
        decide, propagate = lambda _: 0, lambda _: []

    offered, take = [], Cdcl.take_model
    monkeypatch.setattr(Cdcl, "take_model", lambda *a: offered.append(1) or take(*a))
    rest_the_partner(monkeypatch)
    with Solver("cadical195", parity_chain(9), symmetry=False) as solver:
        solver.connect_propagator(Veto())
        for variable in range(1, 10):
            solver.observe(variable)
        assert solver.solve() is False and offered


def test_lingeling_answers_alone():
    with Solver("lingeling", pigeonhole(6, 6)) as solver:
        assert solver.solve([1, 7]) is False and sorted(solver.get_core()) == [1, 7]
        with pytest.raises(NotImplementedError, match="can't be limited"):
            solver.solve_limited()


@pytest.mark.parametrize(
    ("option", "partner"),
    [("warm_start", "minisat22"), ("incr", "minisat22"), ("with_proof", BEST_CADICAL)],
)
def test_the_options_choose_the_partner(option, partner):
    with Solver(bootstrap_with=[[1]], **{option: True}) as solver:
        assert solver.solve() and solver.get_plan() == f"cdcl: {partner}"


@pytest.mark.parametrize(
    ("bad", "error", "cause"),
    [
        ([1, 0], InputError, "contains 0"),
        ([1, 2**32 + 2], InputError, "past the highest variable"),
        ([1, -(2**31)], InputError, "past the highest variable"),
        ([1, "2"], InputTypeError, "expected an integer"),
        ([1, None, 2.0], InputTypeError, "expected an integer"),
        (1, InputTypeError, "iterable of integers"),
    ],
)
def test_bad_literals_change_nothing(bad, error, cause):
    with Solver(bootstrap_with=[[-1]]) as solver:
        in_bulk = lambda clause: solver.append_formula([[1]] * 200 + [clause])  # noqa: E731
        for call in solver.add_clause, solver.solve, solver.solve_limited, in_bulk:
            with pytest.raises(error, match=cause):
                call(bad)
            assert solver.solve()
        solver.add_clause(np.array([-2]))
        assert solver.solve(np.array([3])) and solver.get_model() == [-1, -2, 3]
        assert solver.solve([3, np.int64(2)]) is False and solver.get_core() == [2]


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"name": "kissat"}, InputError, "not incremental"),
        ({"name": "maplesat", "with_proof": True}, InputError, "can't log a proof"),
        ({"name": "nonesuch"}, pysat.solvers.NoSuchSolverError, "nonesuch"),
        ({"name": [[1]]}, InputTypeError, "solver's name"),
        ({"threads": 0}, InputError, "threads"),
        ({"memory_limit": -1}, InputError, "memory_limit"),
        ({"bootstrap_with": "file.cnf"}, InputTypeError, "read_dimacs"),
        ({"colour": 1}, TypeError, "colour"),
    ],
)
def test_bad_options(options, error, cause):
    with pytest.raises(error, match=cause):
        Solver(**options)
