"""Scripts for PySAT's Processor, run on that class and on ours."""

import inspect

import pysat.process
import pytest
from hypothesis import given
from oracles import assert_model, formulas, satisfiable, top
from pysat.solvers import NoSuchSolverError, Solver

import pysat_zdd

both = pytest.mark.parametrize("Processor", [pysat.process.Processor, pysat_zdd.Processor])


@both
def test_preprocess_solve_restore(Processor):
    processor = Processor(bootstrap_with=[[-1, 2], [1, -2]], engine="cd195")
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
                    assert_model(processor.restore(solver.get_model()), clauses, top(clauses))


def test_elim_off_keeps_every_variable():
    assert pysat_zdd.Processor([[1, 2], [-2, 3]]).process(elim=False).eliminated == []


@pytest.mark.parametrize(
    "method", ["__init__", "add_clause", "append_formula", "process", "restore"]
)
def test_same_parameters(method):
    ours, theirs = (getattr(owner.Processor, method) for owner in (pysat_zdd, pysat.process))
    assert list(inspect.signature(ours).parameters) == list(inspect.signature(theirs).parameters)
