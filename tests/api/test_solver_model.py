"""Random sequences of the Solver's methods, against a truth table."""

import random
from collections import Counter
from contextlib import suppress

import dratify
import pysat.solvers
import pytest
from hypothesis import given
from hypothesis import strategies as st
from insides import rest_the_partner
from oracles import (
    LazyClause,
    Table,
    dimacs,
    parity_clauses,
    pigeonhole,
    random_circuit,
    random_clauses,
    shuffled,
)

from pysat_zdd import Solver
from pysat_zdd._incremental import effort as turns_effort
from pysat_zdd._problem import effort as planning_effort

NV = 15
TABLE = Table(NV)
CHECKED_STEPS = 800


class Driver:
    def __init__(self, rng, solver, with_proof):
        self.rng, self.solver, self.with_proof = rng, solver, with_proof
        self.clauses, self.others = [], TABLE.all  # the others are native constraints
        self.is_forced, self.is_interrupted, self.last = False, False, None
        self.plans, self.has_propagator, self.lazy = Counter(), False, None

    def models(self, assumed=()):
        return TABLE.of(self.clauses + [[x] for x in assumed]) & self.others

    def literals(self, most):
        count = self.rng.randint(0, most)
        return [self.rng.choice((-1, 1)) * self.rng.randint(1, NV) for _ in range(count)]

    def add_clause(self):
        clause = self.literals(4) or self.literals(9) + self.literals(9)
        given = self.rng.choice([list, tuple, iter])(clause)
        self.clauses.append(clause)
        if self.solver.add_clause(given, no_return=False) is False:
            assert not self.models()
        if self.last:  # the model outlives the change
            assert self.solver.get_model() in (self.last, None)

    def append_formula(self):
        rng = self.rng
        selector = rng.choice((13, 14, 15))
        holes = shuffled(pigeonhole(3), rng.randrange(99))
        clauses = rng.choice(
            [
                random_clauses(rng, NV, rng.randrange(12)),
                random_circuit(rng, 8, 4),
                [[*clause, rng.choice((13, 14, 15))] for clause in holes],
                [[*clause, selector] if len(clause) > 2 else clause for clause in holes],
                random_clauses(rng, NV, 120, (6, 7)),
            ]
        )
        self.clauses += clauses
        self.solver.append_formula(rng.choice([list, iter])(clauses))

    def add_atmost(self):
        if self.with_proof or not self.solver.supports_atmost():
            return
        literals = [self.rng.choice((-1, 1)) * v for v in self.rng.sample(range(1, NV + 1), 6)]
        bound = self.rng.randint(1, 3)
        self.solver.add_atmost(literals, bound)
        at_most = [TABLE.all] * (bound + 1)  # by how many may yet be true
        for literal in literals:
            at_most = [
                (TABLE.columns[-literal] & same) | (TABLE.columns[literal] & fewer)
                for same, fewer in zip(at_most, [0, *at_most], strict=False)
            ]
        self.others &= at_most[bound]

    def three_literals(self):
        return [self.rng.choice((-v, v)) for v in self.rng.sample(range(1, NV + 1), 3)]

    def add_xor_clause(self):
        variables, is_odd = self.rng.sample(range(1, NV + 1), 3), self.rng.random() < 0.5
        with suppress(NotImplementedError, AttributeError):  # PySAT's CaDiCaL raises the second
            self.solver.add_xor_clause(variables, is_odd)
            self.others &= TABLE.of(parity_clauses(variables, is_odd))

    def connect_propagator(self):
        if self.with_proof or self.has_propagator:
            return
        clause = self.three_literals()
        with suppress(NotImplementedError):
            self.solver.connect_propagator(LazyClause(clause))
            for literal in clause:
                self.solver.observe(abs(literal))
            self.others &= TABLE.of([clause])
            self.has_propagator, self.last, self.lazy = True, None, clause

    def activate_atmost(self):
        if self.with_proof or self.has_propagator or self.solver.supports_atmost():
            return
        with suppress(NotImplementedError):
            self.solver.activate_atmost()
            self.has_propagator = self.solver.supports_atmost()

    def toggle_propagator(self):
        """A disabled one still checks models, so its clause holds."""
        if not self.lazy:
            return
        was_active = self.solver.propagator_active()
        self.solver.disable_propagator() if was_active else self.solver.enable_propagator()
        assert self.solver.is_decision(self.lazy[0]) in (True, False)

    def drop_propagator(self):
        if not self.lazy:
            return
        # What the partner has learned from it stays, so its clause has to.
        clause, self.lazy = self.lazy, None
        self.clauses.append(clause)
        self.solver.add_clause(clause)
        self.rng.choice([self.solver.reset_observed, lambda: self.solver.ignore(abs(clause[0]))])()
        self.solver.disconnect_propagator()
        self.has_propagator = False

    def configure(self):
        """CaDiCaL takes options only before its first clause."""
        options = {"phase": 0, "elim": 0, "probe": 0, "chrono": 0, "restartint": 1}
        with suppress(NotImplementedError, AttributeError):  # as PySAT's other solvers lack it
            self.solver.configure(dict(self.rng.sample(sorted(options.items()), 2)))

    def steer(self):
        """These change how the partner searches, and no answer."""
        name, *arguments = self.rng.choice(
            [
                *(("apply_jw",), ("sync_vars",), ("sync_vpool",), ("attach_vpool", None)),
                *(("start_mode", False), ("set_activities", {1: 2.0}), ("get_activities", [1])),
            ]
        )
        with suppress(NotImplementedError, *[AttributeError] * (not hasattr(Solver, name))):
            getattr(self.solver, name)(*arguments)

    def flip_bits(self):
        if self.has_propagator or self.with_proof or not hasattr(Solver, "flip_bits"):
            return
        assumed, self.last = self.three_literals(), None
        with suppress(NotImplementedError):
            model, _ = self.solver.flip_bits(assumed, budget=100)
            if model:
                self.assert_model(model, assumed)

    def check(self, status, assumed):
        solver = self.solver
        assert status == bool(self.models(assumed)) == solver.get_status()
        self.plans[status, solver.get_plan().startswith("cdcl")] += 1
        self.last = solver.get_model()
        if status:
            assert solver.get_core() is None
            self.assert_model(self.last, assumed)
            return
        core = solver.get_core() or []
        assert self.last is None and set(core) <= set(assumed) and not self.models(core)
        if self.with_proof:
            proof = solver.get_proof()
            assert proof[-1] in (" ".join([*(str(-x) for x in core), "0"]), "0")
            # In order, and without the assumptions. The checker is slow, so only the first steps.
            formula = dratify.parse_dimacs(dimacs(self.clauses))
            assert dratify.check_proof(formula, "\n".join(proof[:CHECKED_STEPS])).failed_step < 0

    def assert_model(self, model, assumed):
        assert [abs(x) for x in model] == list(range(1, len(model) + 1))
        assert set(assumed) <= set(model)
        assert TABLE.of([[x] for x in model]) & ~self.models() == 0

    def solve(self):
        assumed = self.literals(5) + self.rng.choice([[], [-13, -14, -15]])
        self.check(self.solver.solve(assumptions=assumed), assumed)

    def solve_limited(self):
        assumed, budget = self.literals(5), self.rng.choice([-1, 1, 3, 1000])
        self.solver.conf_budget(-1)
        limits = [self.solver.conf_budget, self.solver.prop_budget, self.solver.dec_budget]
        limit = self.rng.choice(limits[: 2 + self.solver._session.partner.is_cadical])
        limit(budget)
        status = self.solver.solve_limited(assumed, expect_interrupt=self.rng.random() < 0.5)
        limit(-1)
        if status is None:
            self.last = None
            assert self.is_interrupted or budget > 0
            assert self.solver.get_status() is self.solver.get_model() is None
            assert self.solver.get_core() is self.solver.get_plan() is None
        else:
            assert not (self.is_interrupted and status)
            self.check(status, assumed)

    def toggle_interrupt(self):
        self.is_interrupted = not self.is_interrupted
        self.solver.interrupt() if self.is_interrupted else self.solver.clear_interrupt()

    def enumerate(self):
        assumed, shown = self.literals(4), self.rng.sample(range(1, NV + 1), 3)
        hidden = set(range(1, NV + 1)) - set(shown)
        expected = TABLE.exists(self.models(assumed), hidden)
        for model in self.solver.enum_models(assumed, projection=shown):
            cube = TABLE.of([[x] for x in model])
            assert [abs(x) for x in model] == shown and expected & cube
            expected &= ~cube
            self.clauses.append([-x for x in model])
        self.last = None
        assert not expected

    def propagate(self):
        assumed = list({abs(x): x for x in self.literals(4)}.values())
        is_consistent, implied = self.solver.propagate(assumed)
        models = self.models(assumed)
        assert is_consistent or not models
        assert all(models & TABLE.columns[-x] == 0 for x in implied)

    def set_phases(self):
        if self.rng.random() < 0.2:
            self.solver.set_phases(self.literals(5))

    def read_figures(self):
        solver = self.solver
        assert solver.nof_vars() == NV and solver.nof_clauses() >= 0
        assert 0 <= solver.time() <= solver.time_accum()
        assert solver.accum_stats()["conflicts"] >= 0


METHODS = {
    **{Driver.add_clause: 4, Driver.append_formula: 2, Driver.add_atmost: 1, Driver.solve: 6},
    **{Driver.solve_limited: 2, Driver.toggle_interrupt: 0.5, Driver.enumerate: 0.5},
    **{Driver.propagate: 1, Driver.set_phases: 1, Driver.read_figures: 0.5},
    **{Driver.add_xor_clause: 0.5, Driver.connect_propagator: 0.6, Driver.steer: 1},
    **{Driver.flip_bits: 0.5, Driver.activate_atmost: 0.3},
    **{Driver.toggle_propagator: 1.5, Driver.drop_propagator: 0.7},
}


def drive(seed, name, with_proof=False, **options):
    rng = random.Random(seed)
    with (
        pytest.MonkeyPatch.context() as patch,
        Solver(name, use_timer=True, with_proof=with_proof, **options) as solver,
    ):
        patch.setattr(planning_effort, "TRIVIAL_VARIABLES", rng.choice([0, 16]))
        patch.setattr(turns_effort, "FIRST_CONFLICTS", rng.choice([1, 300]))
        driver = Driver(rng, solver, with_proof)
        rest_the_partner(patch, lambda: driver.is_forced)
        if rng.random() < 0.3:
            driver.configure()
        driver.clauses.append(list(range(1, NV + 1)))
        solver.add_clause(driver.clauses[0])
        for method in rng.choices(list(METHODS), list(METHODS.values()), k=30):
            driver.is_forced = rng.random() < 0.6
            # What a partner lacks is an error of PySAT's, which must leave all as it was.
            with suppress(*[NotImplementedError, AttributeError] * (name == "cms")):
                method(driver)
        solver.delete()
        assert solver.solve() is None
        solver.new(name, [[1], [-1, -2]], **options)
        assert solver.solve() and solver.get_model() == [1, -2]
    return driver.plans


SETTINGS = {
    "default": {"name": None},
    "proof": {"name": None, "with_proof": True, "threads": 1},
    "cadical195": {"name": "cadical195", "with_proof": True},
    "glucose4": {"name": "glucose4", "with_proof": True},
    "minisat22": {"name": "minisat22"},
    "minicard": {"name": "minicard"},
    "cryptominisat": {"name": "cms"},
}


@pytest.mark.parametrize("setting", SETTINGS)
@given(seed=st.integers(0, 2**32))
def test_random_calls(setting, seed):
    if setting == "cryptominisat":
        pytest.importorskip("pycryptosat")
    drive(seed, **SETTINGS[setting])


def test_both_sides_give_both_answers_in_those_runs():
    plans = sum((drive(seed, None) for seed in range(10)), Counter())
    assert len(plans) == 4 and min(plans.values()) >= 5


def test_those_runs_call_every_method(monkeypatch):
    names = {name for name in dir(pysat.solvers.Solver) if not name.startswith("_")}
    called = set()

    def noting(name, method):
        return lambda *arguments, **options: called.add(name) or method(*arguments, **options)

    for name in names:
        monkeypatch.setattr(Solver, name, noting(name, getattr(Solver, name)), raising=False)
    for seed in range(40):
        drive(seed, None, with_proof=seed % 8 == 0)
    assert not names - called
