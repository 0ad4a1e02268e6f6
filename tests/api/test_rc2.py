"""The stand-ins for RC2 against brute force, with PySAT's search and with `minimize` at work."""

import copy
import itertools
import os
import random
import sys
import threading
import time

import pytest
from generators import all_costs, cost_of, random_wcnf, signed
from oracles import pigeonhole, random_clauses
from pysat._utils import MainThread
from pysat.card import CardEnc
from pysat.examples import rc2 as theirs
from pysat.formula import WCNF, WCNFPlus

from pysat_zdd import RC2, Error, InputTypeError, RC2Stratified, Solver, minimize
from pysat_zdd._base import machine
from pysat_zdd._base.flat import ints
from pysat_zdd._calls import minimizing
from pysat_zdd._incremental import effort
from pysat_zdd._incremental.takeover import Takeover
from pysat_zdd._pysat.rc2 import Stoppable
from pysat_zdd._schedule.technique import Row

CASES = int(os.environ.get("PYSAT_ZDD_EXAMPLES") or 60)
FIRST = random.randrange(2**32) if "PYSAT_ZDD_EXAMPLES" in os.environ else 0
WEIGHTS = [[1], [1, 2, 3, 10, 100], [0, 1, -1, -4, 7], [0.5, 0.25, 2], [2**63, 1, 3]]


@pytest.fixture(params=["by PySAT", "broken off", "overtaken"])
def stops(request, monkeypatch):
    """At random, before a call of the solver, the first try runs out of time, or `minimize` gets a
    turn beside it that is too short or long enough for an answer."""
    plain, is_time, dice = Stoppable._call_oracle, Takeover.is_time, random.Random(1)

    def call_oracle(self, *arguments, **options):
        if isinstance(self, RC2) and self._must_hand_over is not bool and dice.random() < 0.1:
            self.deadline = 0
        return plain(self, *arguments, **options)

    def with_a_turn(self):
        if dice.random() < 0.1:
            self._work(bool, dice.choice([0.001, 10]))
        return is_time(self)

    if request.param == "broken off":
        monkeypatch.setattr(Stoppable, "_call_oracle", call_oracle)
    if request.param == "overtaken":
        monkeypatch.setattr(Takeover, "is_time", with_a_turn)
    return request.param != "by PySAT"


def opened(rng, wcnf, kinds=(RC2, RC2Stratified)):
    options = {name: rng.random() < 0.5 for name in ("adapt", "exhaust", "minz")}
    options |= {"trim": rng.choice([0, 2]), "process": rng.choice([0, 1])}
    solver = rng.choice(["g3", "g4", "m22", "cd19", "mc", "zdd"])
    options["incr"] = solver == "g4"
    return rng.choice(kinds)(wcnf, solver=solver, **options)


def whole(model, nv):
    """PySAT leaves out the last variables if no clause has them."""
    return [*model, *(-v for v in range(len(model) + 1, nv + 1))]


def test_clauses_between_calls(stops):
    for seed in range(FIRST, FIRST + (CASES // 3 if stops else CASES * 5)):
        rng = random.Random(seed)
        weights = rng.choice(WEIGHTS)
        wcnf = random_wcnf(rng, weights)
        before = copy.deepcopy(vars(wcnf))
        with opened(rng, wcnf) as rc2:
            assert vars(wcnf) == before
            for _ in range(5):
                if rng.random() < 0.8:
                    model, least = rc2.compute(), min(all_costs(wcnf).values(), default=None)
                    assert (model is None) == (least is None), seed
                    if model is not None:
                        assert cost_of(wcnf, whole(model, wcnf.nv)) == least, seed
                        assert rc2.cost == least and rc2.model == model and rc2.is_optimal, seed
                clause = signed(rng, rng.choices(range(1, wcnf.nv + 1), k=rng.randint(1, 3)))
                kind = rng.choice(["hard", "direct", "atmost", "soft", "soft", "soft"])
                if kind == "soft":
                    wcnf.soft.append(clause := clause[rng.random() < 0.2 :])
                    wcnf.wght.append(rng.choice(weights))
                    rc2.add_clause(clause, weight=wcnf.wght[-1])
                elif kind == "atmost":
                    wcnf.atms.append([clause, 1, [1] * len(clause)])
                    rc2.add_clause([clause, 1])
                else:
                    wcnf.hard.append(clause)
                    (rc2 if kind == "hard" else rc2.oracle).add_clause(clause)


def test_what_was_hardened_is_taken_back(stops):
    hardened = 0
    for seed in range(FIRST, FIRST + CASES * (1 if stops else 5)):
        rng, wcnf = random.Random(seed), WCNFPlus()
        wcnf.extend([*random_clauses(rng, 7, 6), *([v, -v] for v in range(1, 8))])
        weights = rng.choice([[1, 30, 900], [1, 2, 20, 25], [3, 5, 8, 13, 21]])
        wcnf.extend(random_clauses(rng, 7, 20, [1, 2, 2]), weights=rng.choices(weights, k=20))
        with opened(rng, wcnf, [RC2Stratified]) as rc2:
            wcnf.append(clause := signed(rng, [1, 2]), weight=2000)
            rc2.add_clause(clause, weight=2000)
            for _ in range(4):
                model, least = rc2.compute(), min(all_costs(wcnf).values(), default=None)
                hardened += rc2.has_hardened
                if model is None:
                    assert least is None, seed
                    break
                assert cost_of(wcnf, model) == rc2.cost == least, seed
                wcnf.append(clause := [-x for x in rng.sample(model, 2)])
                rng.choice([rc2, rc2.oracle, rc2.oracle.solver]).add_clause(clause)
    assert hardened > CASES / 10


def two_strata():
    wcnf = WCNF()
    wcnf.extend([[-1, -2], [-3, -4], [1], [2], [3], [4]], weights=[None, None, 100, 100, 1, 1])
    return wcnf


@pytest.mark.parametrize("solver", ["g3", "cd19", "mc"])
def test_constraints_and_counters_outlast_the_hardening(solver):
    wcnf = WCNF()
    wcnf.extend([[-1, -2, -3], [-4, -5]])
    wcnf.extend([[1], [2], [3], [4], [5]], weights=[100, 100, 100, 1, 1])
    with RC2Stratified(wcnf, solver=solver) as rc2:
        rc2.add_clause([[1, 2, 3, 4, 5], 3])
        assert rc2.compute() and rc2.cost == 101 and rc2.has_hardened
        (at_most_one_lost,) = rc2.sums
        rc2.oracle.add_clause([at_most_one_lost])
        rc2.add_clause([-4], weight=5000)
        rc2.add_clause([-5], weight=6000)
        assert rc2.compute()[3:] == [4, -5] and rc2.cost == 5101
        rc2.add_clause([4])
        rc2.add_clause([-1])
        rc2.add_clause([-2])
        assert rc2.compute() == [-1, -2, 3, 4, -5] and rc2.cost == 5201


def interrupted_after(function, call):
    """As Ctrl-C does when it comes while that C function runs."""

    def profile(frame, event, called):
        if event == "c_return" and called.__name__.endswith(function):
            raise KeyboardInterrupt

    try:
        with pytest.raises(KeyboardInterrupt):
            sys.setprofile(profile)
            call()
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize("solver", ["g3", "cd19"])
@pytest.mark.parametrize("function", ["_del", "_new"])
def test_ctrl_c_while_the_solver_is_loaded_anew(solver, function):
    with RC2Stratified(two_strata(), solver=solver) as rc2:
        assert rc2.compute() and rc2.has_hardened
        interrupted_after(function, rc2.compute)
        rc2.add_clause([[1, 2, 3], 0])
        assert rc2.compute() == [-1, -2, -3, 4] and rc2.cost == 201


@pytest.mark.parametrize("function", ["itot_del", "minisatgh_del"])
def test_ctrl_c_in_delete_leaves_nothing_to_be_freed_twice(function):
    rc2 = RC2(two_strata())
    rc2.compute()
    counter, backend = next(iter(rc2.tobj.values())), rc2.oracle.solver
    interrupted_after(function, rc2.delete)
    assert (counter.tobj if function == "itot_del" else backend.minisat) is None
    rc2.delete()


def test_ctrl_c_in_deleting_a_solver():
    solver = Solver(name="m22")
    backend = solver.solver
    interrupted_after("_del", solver.delete)
    assert backend.minisat is None


def test_a_model_that_the_hardening_has_ruled_out_is_kept(monkeypatch):
    async def dear(board):
        board.take_model(ints([-1, -2, 3, -4]), "a test")
        rc2.interrupt()

    monkeypatch.setattr(Takeover, "is_time", lambda _: rc2.has_hardened)
    monkeypatch.setattr(minimizing, "table", lambda _: [Row("a test", dear, 1)])
    with RC2Stratified(two_strata()) as rc2:
        assert rc2.compute() is None
        assert (rc2.model, rc2.cost) == ([-1, -2, 3, -4], 201)
        assert rc2.compute() and rc2.cost == 101


def test_a_propagator_is_never_lost():
    with RC2Stratified(two_strata(), solver="cd19") as rc2:
        rc2.oracle.activate_atmost()
        assert [(rc2.compute(), rc2.cost)[1] for _ in range(2)] == [101, 101]
        assert rc2.oracle.supports_atmost()
    with RC2Stratified(two_strata(), solver="cd19") as rc2:
        rc2.compute()
        rc2.oracle.activate_atmost()
        with pytest.raises(Error, match="nohard=True"):
            rc2.compute()


def small(rng):
    wcnf = random_wcnf(rng, [1, 2, 5])
    wcnf.atms, wcnf.soft = [], [it or [1] for it in wcnf.soft]
    wcnf.hard = [it for it in wcnf.hard if it] + [[v, -v] for v in range(1, wcnf.nv + 1)]
    return wcnf


def test_enumeration_goes_by_cost(stops):
    for seed in range(FIRST, FIRST + (4 if stops else CASES)):
        rng = random.Random(seed)
        costs = all_costs(wcnf := small(rng))
        with opened(rng, wcnf) as rc2:
            listed = [
                (tuple(model), rc2.cost)
                for model, _ in zip(rc2.enumerate(), range(25), strict=False)
            ]
        assert [cost for _, cost in listed] == sorted(costs.values())[:25]
        assert len(dict(listed)) == len(listed) and dict(listed).items() <= costs.items()


@pytest.mark.parametrize("block", [1, -1])
def test_blocking_is_as_in_pysat(stops, block):
    for seed in range(FIRST, FIRST + (4 if stops else CASES)):
        wcnf = small(random.Random(seed))
        wcnf.wght = [2**place for place in range(len(wcnf.soft))]  # so that there are no ties
        with RC2Stratified(wcnf) as ours, theirs.RC2(wcnf.copy()) as plain:
            listed = [[it.cost for _ in it.enumerate(block=block)] for it in (ours, plain)]
        assert listed[0] == listed[1]


@pytest.mark.parametrize("kind", [RC2, RC2Stratified])
def test_blocking_a_clause_with_a_negative_weight(kind):
    with kind(WCNF()) as rc2:
        rc2.add_clause([1], -5)
        assert [(it, rc2.cost) for it in rc2.enumerate(block=1)] == [([-1], -5), ([1], 0)]


def test_trimming_when_the_last_model_has_been_blocked():
    wcnf = WCNF()
    wcnf.extend([[2, 4, -3], [4, -2, -1], [-3, 1]])
    soft = [[3], [4, -2], [4, 1], [2, -1], [-2], [3, 2], [-4, -1]]
    wcnf.extend(soft, weights=[1, 100, 1, 1, 1, 10, 10])
    with RC2Stratified(wcnf, trim=2, adapt=True) as ours, theirs.RC2(wcnf.copy()) as plain:
        listed = [[it.cost for _ in it.enumerate(block=-1)] for it in (ours, plain)]
    assert listed[0] == listed[1]


def hard_cut(vertices=70):
    rng, wcnf = random.Random(1), WCNF()
    for _ in range(8 * vertices):
        a, b = rng.sample(range(1, vertices + 1), 2)
        wcnf.extend([[a, b], [-a, -b]], weights=[rng.randint(1, 9)] * 2)
    return wcnf


@pytest.mark.parametrize("kind", [RC2, RC2Stratified])
def test_a_limit_and_an_interrupt_leave_the_best_model(kind):
    with kind(wcnf := hard_cut()) as rc2:
        assert rc2.compute(time_limit=1.5) is None and not rc2.is_optimal
        assert rc2.cost == cost_of(wcnf, rc2.model)
        threading.Timer(0.3, rc2.interrupt).start()
        assert rc2.compute(expect_interrupt=True) is None
        rc2.interrupt()
        rc2.clear_interrupt()
        for variable in range(1, 66):
            rc2.add_clause([variable if variable % 3 else -variable])
        model = rc2.compute()
        assert rc2.cost == cost_of(wcnf, model) and rc2.is_optimal


@pytest.mark.parametrize("is_beside", [False, True], ids=["afterwards", "beside the first try"])
def test_it_proves_what_pysat_does_not(monkeypatch, is_beside):
    if is_beside:
        monkeypatch.setattr(machine, "usable_cores", lambda: 4)
        monkeypatch.setattr(effort, "FIRST_TRY_SECONDS", 1000)
        monkeypatch.setattr(effort, "FIRST_TRY_ALONE", 0)
    rng, wcnf = random.Random(10), WCNF()
    wcnf.extend(rng.sample(range(1, 301), rng.randint(6, 16)) for _ in range(150))
    wcnf.extend(([-v] for v in range(1, 301)), weights=rng.choices(range(5, 61), k=300))
    with RC2(wcnf) as rc2:
        model = rc2.compute(time_limit=100)
        assert rc2.cost == cost_of(wcnf, model) and rc2.oracle.get_model()[:300] == model


def test_a_first_try_that_wins_ends_what_runs_beside_it(monkeypatch, caplog):
    monkeypatch.setattr(effort, "FIRST_TRY_ALONE", 0)
    caplog.set_level("DEBUG", "pysat_zdd")
    wcnf = WCNF()
    wcnf.extend([[-1, -2], [1], [2]], weights=[None, 3, 2])
    with RC2(wcnf) as rc2:
        assert rc2.compute() == [1, -2]
    starts, ends = (caplog.text.count(it) for it in (" starts", " ends"))
    assert starts == ends > 0


def test_the_call_after_an_exception_is_right():
    """The exception comes at a random call of a function, as that of a signal does."""

    def raising_at(step):
        steps = itertools.count()

        def profile(frame, event, _):
            is_in_search = frame.f_code.co_filename == theirs.__file__
            if is_in_search and event in ("call", "c_return") and next(steps) == step:
                raise KeyboardInterrupt

        return profile

    interrupted = 0
    for seed in range(FIRST, FIRST + CASES * 10):
        rng = random.Random(seed)
        wcnf = random_wcnf(rng, rng.choice(WEIGHTS))
        with opened(rng, wcnf) as rc2:
            sys.setprofile(raising_at(rng.randrange(60)))
            try:
                rc2.compute()
            except KeyboardInterrupt:
                interrupted += 1
            finally:
                sys.setprofile(None)
            model, least = rc2.compute(), min(all_costs(wcnf).values(), default=None)
            assert (model is None) == (least is None), seed
            if model is not None:
                assert cost_of(wcnf, whole(model, wcnf.nv)) == rc2.cost == least, seed
    assert interrupted > CASES


def test_pysat_never_puts_its_handler_of_ctrl_c_in_place(monkeypatch):
    asked = []
    monkeypatch.setattr(MainThread, "check", staticmethod(lambda: asked.append(1) or True))
    for kind in (RC2, RC2Stratified):
        with kind(hard_cut(), adapt=True, exhaust=True, minz=True) as rc2:
            rc2.compute(time_limit=0.3)
    assert minimize(hard_cut(8)).is_optimal and not asked


def test_the_cost_is_that_of_a_model_that_is_not_the_best(monkeypatch):
    """As a search may do, this one finds a model that pays for true clauses."""

    async def wasteful(board):
        board.take_model(ints([1, 2, -3, -4, -5, 6]), "a test")
        rc2.interrupt()

    monkeypatch.setattr(effort, "FIRST_TRY_SECONDS", -1)
    monkeypatch.setattr(minimizing, "table", lambda _: [Row("a test", wasteful, 1)])
    wcnf = WCNF()
    wcnf.extend([[1, 3], [-1, 3], [-2, 3]], weights=[1, 10, -100])
    with RC2(wcnf) as rc2:
        assert rc2.compute() is None
        assert rc2.model == [1, 2, -3] and rc2.cost == cost_of(wcnf, rc2.model) == -90


def test_new_variables_keep_their_numbers():
    wcnf = WCNF()
    wcnf.append([1, 2], weight=1)
    with RC2(wcnf) as rc2:
        rc2.add_clause([-1, -3])
        rc2.add_clause([3])
        assert rc2.compute() == [-1, 2, 3]
    with pytest.raises(InputTypeError, match="WCNF"):
        RC2([[1]])


def test_a_second_call_after_exhausting_a_core():
    wcnf = WCNF()
    wcnf.extend([[1, 2, 3], *([x, a, b] for x in (1, 2) for a in (4, -4) for b in (5, -5))])
    wcnf.extend([[-1], [-2], [-3]], weights=[1, 1, 1])
    with RC2Stratified(wcnf, exhaust=True) as rc2:
        assert [(rc2.compute(), rc2.cost)[1] for _ in range(2)] == [2, 2]


def slow_ones():
    """Each once kept one step of the search from ever looking at the clock."""
    dense, cores, clique = WCNF(), WCNF(), WCNF()
    dense.extend(random_clauses(random.Random(1), 110, 4800, [6]))
    dense.append([1], weight=1)
    cores.extend([*([*it, -1000] for it in pigeonhole(25)), [-1000, -1001]])
    cores.extend([[1000], [1001]], weights=[1, 1])
    clique.extend(CardEnc.atmost(list(range(1, 6001)), 1))
    clique.extend(([v] for v in range(1, 6001)), weights=[1] * 6000)
    return [(dense, {}), (cores, {"solver": "cd19", "minz": True}), (clique, {"adapt": True})]


def test_every_step_keeps_to_the_time_limit():
    for wcnf, options in slow_ones():
        started = time.monotonic()
        with RC2(wcnf, **options) as rc2:
            rc2.compute(time_limit=0.04)
        minimize(wcnf, time_limit=0.1)
        assert time.monotonic() - started < 10
