"""Tools that preprocess or count."""

from decimal import Decimal
from importlib import import_module
from typing import Any

import pysat.process
from pysat.solvers import Solver

import pysat_zdd
from pysat_zdd import eliminate
from pysat_zdd._formats.asked import Asked

from .clock import UNSOLVED, Clock, Figures, formula

_MEMORY = 4 << 30


def _preprocessed(cnf: Any, way: str) -> tuple[Any, Any]:
    """The residual, and what restores its models."""
    if way == "Processor":
        processor = pysat.process.Processor(bootstrap_with=cnf)
        return processor.process(), processor
    return (residual := eliminate(cnf, reencode=way == "reencode")), residual


def preprocess(clock: Clock, source: str, way: str) -> Figures:
    cnf = formula(source)
    with clock:
        residual, _ = _preprocessed(cnf, way)
    variables = {abs(literal) for clause in residual.clauses for literal in clause}
    return {"variables": len(variables), "clauses": len(residual.clauses) * bool(variables)}


def then_solve(clock: Clock, source: str, way: str, name: str) -> Figures:
    cnf = formula(source)
    with clock:
        residual, restorer = _preprocessed(cnf, way)
        with Solver(name=name, bootstrap_with=residual.clauses) as solver:
            if status := residual.status and solver.solve():
                restorer.restore(solver.get_model())
    return {"answer": status}


def _logarithm(total: Any) -> Figures:
    return {"answer": float(Decimal(total).log10())}


def count(clock: Clock, source: str) -> Figures:
    cnf = formula(source)
    try:
        with clock:
            total = pysat_zdd.count(cnf, memory_limit=_MEMORY)
    except pysat_zdd.LimitExceeded:
        return UNSOLVED
    return _logarithm(total)


def ganak(clock: Clock, source: str) -> Figures:
    cnf, pyganak = formula(source), import_module("pyganak")
    asked = Asked(cnf.comments, cnf.nv)
    with clock:
        counter = pyganak.WeightedCounter() if asked.weights else pyganak.Counter()
        counter.new_vars(cnf.nv)
        counter.add_clauses(cnf.clauses)
        if asked.shown is not None:
            counter.set_sampling_set(sorted(asked.shown))
        for literal, weight in asked.weights.items():
            counter.set_lit_weight(literal, float(weight))
        total = counter.count()
    return _logarithm(total) if total else {}  # its floats underflow
