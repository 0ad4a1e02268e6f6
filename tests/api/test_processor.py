"""Scripts for PySAT's Processor, run on that class and on ours."""

import inspect
import io
import pickle
import random

import pysat.process
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule
from oracles import Table, assert_model, formulas, random_clauses, satisfiable, top
from pysat.examples import rc2
from pysat.formula import WCNF, Atom, Formula
from pysat.solvers import NoSuchSolverError, Solver

import pysat_zdd

HAS_ENGINES = "engine" in inspect.signature(pysat.process.Processor).parameters
needs_a_sound_peer = pytest.mark.skipif(
    not HAS_ENGINES, reason="the Processor and RC2 of this PySAT give wrong results themselves"
)

both = pytest.mark.parametrize("Processor", [pysat.process.Processor, pysat_zdd.Processor])


@both
def test_preprocess_solve_restore(Processor):
    engine = {"engine": "cd195"} if HAS_ENGINES else {}
    processor = Processor(bootstrap_with=[[-1, 2], [1, -2]], **engine)
    processor.append_formula([[-2, 3], [1]])
    processor.add_clause([-3, 4])
    processed = processor.process(rounds=2, block=True)
    assert (processed.clauses, processed.status, processor.get_status()) == ([], True, True)
    with Solver(bootstrap_with=processed) as solver:
        assert solver.solve()
        assert processor.restore(solver.get_model()) == [1, 2, 3, 4]
    processor.delete()


@both
def test_clauses_added_after_processing(Processor):
    with Processor(bootstrap_with=[[-1, 2], [-2, 3], [-1, -3]]) as processor:
        assert processor.process().status
        processor.add_clause([1])
        assert processor.process().clauses == [[]] and processor.get_status() is False


@both
def test_an_unknown_engine(Processor):
    if Processor is pysat.process.Processor and not HAS_ENGINES:
        pytest.skip("this PySAT has one engine")
    with pytest.raises(NoSuchSolverError):
        Processor(engine="other")


@given(formulas())
def test_frozen_literals_take_assumptions(clauses):
    with pysat_zdd.Processor(clauses) as processor:
        processed = processor.process(freeze=[1, -2])
        assert satisfiable(processed.clauses, [1, -2]) == satisfiable(clauses, [1, -2])
        if processed.status:
            with Solver(bootstrap_with=processed) as solver:
                if solver.solve():
                    restored = processor.restore(solver.get_model())
                    assert_model(restored, clauses, max(2, top(clauses)))


def test_elim_off_keeps_every_variable():
    assert pysat_zdd.Processor([[1, 2], [-2, 3]]).process(elim=False).eliminated == []


@pytest.mark.parametrize(
    "method", ["__init__", "add_clause", "append_formula", "process", "restore"]
)
def test_same_parameters(method):
    ours, theirs = (getattr(owner.Processor, method) for owner in (pysat_zdd, pysat.process))
    ours, theirs = (list(inspect.signature(it).parameters) for it in (ours, theirs))
    assert ours[: len(theirs)] == theirs if HAS_ENGINES else set(ours) >= set(theirs)
    assert not HAS_ENGINES or ours[len(theirs) :] == ["effort"] * (method == "process")


@both
def test_freezing_lasts(Processor):
    processor = Processor([[-1, 2], [-2, 3], [-3, 4]])
    processor.process(freeze=[1, 4])
    assert [sorted(clause) for clause in processor.process().clauses] == [[-1, 4]]


@both
@pytest.mark.parametrize(("model", "last"), [([1, -2, 3], 3), ([1, -2], -3), ([1, -2, 3, 4], 3)])
def test_restore_covers_frozen_variables(Processor, model, last):
    processor = Processor([[1, 2]])
    processor.process(freeze=[1, 2, 3])
    assert processor.restore(model) == [1, -2, last]


def test_restore_answers_for_clauses_added_since():
    processor = pysat_zdd.Processor([[1, 2]])
    processor.process(freeze=[1, 2])
    processor.add_clause([3])
    assert processor.restore([1, -2, 3]) == [1, -2, 3]
    with pytest.raises(pysat_zdd.InputError, match=r"clause 2, which process\(\) has not seen"):
        processor.restore([1, -2])


literals = st.integers(1, 9).flatmap(lambda v: st.sampled_from([v, -v]))


class BesidePysat(RuleBasedStateMachine):
    """Both get the same calls. Whatever PySAT's promises, ours must keep too."""

    def __init__(self):
        super().__init__()
        self.ours, self.theirs = pysat_zdd.Processor(), pysat.process.Processor()
        self.clauses, self.frozen, self.residuals, self.is_current = [], set(), None, False
        self.table = Table(9)

    def on_frozen(self, clauses):
        return self.table.exists(self.table.of(clauses), set(range(1, 10)) - self.frozen)

    @rule(clause=st.lists(literals, min_size=1, max_size=4))
    def add_clause(self, clause):
        self.clauses.append(clause)
        self.is_current = False
        for processor in (self.ours, self.theirs):
            processor.add_clause(clause)

    @rule(seed=st.integers())
    def append_formula(self, seed):
        clauses = random_clauses(random.Random(seed), 8, 5, (2, 3, 3))
        self.clauses += clauses
        self.is_current = False
        for processor in (self.ours, self.theirs):
            processor.append_formula(clauses)

    @rule(freeze=st.lists(literals, max_size=3), rounds=st.integers(0, 2), elim=st.booleans())
    def process(self, freeze, rounds, elim):
        self.frozen.update(map(abs, freeze))
        self.residuals = [
            processor.process(rounds=rounds, elim=elim, freeze=freeze)
            for processor in (self.ours, self.theirs)
        ]
        self.is_current = True
        ours, theirs = self.residuals
        assert self.on_frozen(ours.clauses) == self.on_frozen(self.clauses)
        assert satisfiable(ours.clauses) == satisfiable(theirs.clauses)
        assert ours.status is self.ours.get_status() is (ours.clauses != [[]])

    @precondition(lambda self: self.residuals and self.residuals[0].status)
    @rule(wishes=st.lists(literals, unique_by=abs))
    def restore(self, wishes):
        wishes = [literal for literal in wishes if abs(literal) in self.frozen]
        with Solver(bootstrap_with=self.residuals[0]) as solver:
            if not solver.solve(assumptions=wishes):
                return
            model = solver.get_model()
        try:
            restored = self.ours.restore(model)
        except pysat_zdd.InputError:
            assert not self.is_current
            return
        highest = max([top(self.clauses), *self.frozen])
        assert_model(restored, self.clauses + [[wish] for wish in wishes], highest)
        with Solver(bootstrap_with=self.residuals[1]) as solver:
            if self.is_current and solver.solve():
                assert len(self.theirs.restore(solver.get_model())) == highest


TestBesidePysat = needs_a_sound_peer(BesidePysat.TestCase)


@needs_a_sound_peer
@given(formulas(10), st.integers().map(random.Random))
def test_inside_rc2(monkeypatch, hard, rng):
    problem = WCNF()
    problem.extend(hard[: len(hard) // 2])
    for clause in random_clauses(rng, 13, 12, (1, 1, 2)):
        problem.append(clause, weight=rng.randint(1, 5))
    if not satisfiable(problem.hard):
        return
    monkeypatch.setattr(rc2, "Processor", pysat_zdd.Processor)
    with rc2.RC2(problem.copy()) as plain, rc2.RC2(problem.copy(), process=1) as processed:
        plain.compute()
        true = set(processed.compute())
        lost = sum(w for c, w in zip(problem.soft, problem.wght, strict=True) if true.isdisjoint(c))
        assert all(true.intersection(clause) for clause in problem.hard)
        assert lost == processed.cost == plain.cost


@pytest.fixture
def fresh_pool(request):
    Formula.set_context(request.node.name)
    yield
    Formula.set_context("default")


@both
def test_formula_objects(fresh_pool, Processor):
    x, y, z = map(Atom, "xyz")
    formula = (x ^ y) & (y >> z) & ~(x & z)
    with Processor(bootstrap_with=formula) as processor:
        wish = Formula.literals([y])
        with Solver(bootstrap_with=processor.process(freeze=wish)) as solver:
            assert solver.solve(assumptions=wish)
            atoms = Formula.formulas(processor.restore(solver.get_model()))
    assert set(atoms) == {~x, y, z}


DIFFERENT = [[1, 2], [-1, -2]]
PICKLED = pickle.dumps(pysat_zdd.eliminate(DIFFERENT, freeze=[1, 2]))


@pytest.mark.parametrize(
    "make",
    [
        lambda: pysat_zdd.eliminate(DIFFERENT, freeze=[1, 2]),
        lambda: pysat_zdd.Processor(DIFFERENT).process(freeze=[1, 2]),
        lambda: pysat_zdd.ClauseSet(DIFFERENT).to_cnf(),
        lambda: pysat_zdd.read_dimacs(io.StringIO("1 2 0 -1 -2 0")),
        lambda: pickle.loads(PICKLED),
    ],
    ids=["eliminate", "Processor", "ClauseSet", "read_dimacs", "pickle"],
)
def test_what_we_return_reserves_its_variables(fresh_pool, make):
    assert satisfiable(list(make() & Atom("x") & Atom("y")))


TECHNIQUES = ["decompose", "congruence", "sweep", "probe", "subsume", "vivify"]
# Clauses, and one that only this technique derives from them.
DERIVED_BY = {
    "subsume": ([[1, 2, 3], [1, 2, -3, 4]], {1, 2, 4}),
    "probe": ([[-1, 2], [-1, 3], [-2, -3, 4], [-2, -3, -4]], {-1}),
    "vivify": ([[1, 2, 3], [1, 4], [-4, 2]], {1, 2}),
}


@pytest.mark.parametrize("switch", DERIVED_BY)
def test_a_switch_turns_its_technique_off(switch):
    clauses, derived = DERIVED_BY[switch]
    for is_on in (True, False):
        switches = dict.fromkeys(TECHNIQUES, False) | {switch: is_on}
        residual = pysat_zdd.Processor(clauses).process(elim=False, **switches)
        assert (derived in map(set, residual.clauses)) == is_on and not residual.eliminated


@given(formulas(), st.lists(st.sampled_from([*TECHNIQUES, "elim"])))
def test_any_switches_keep_the_models(clauses, off):
    with pysat_zdd.Processor(clauses) as processor:
        residual = processor.process(**dict.fromkeys(off, False))
        assert satisfiable(residual.clauses) == satisfiable(clauses)
        if result := pysat_zdd.solve(residual):
            assert_model(processor.restore(result.model), clauses, top(clauses))
