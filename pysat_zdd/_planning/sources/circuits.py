"""Plans for a formula that encodes a circuit: its gates are functions of its inputs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..._base.flat import Flat, Ints
from ..._binding.circuits import CircuitMethod, CircuitWalk, DecideCircuit, SurveyCircuit
from ..._binding.elimination import Goal, Reduce
from ..._running.portfolio import Plan, Supply
from ..._running.run import Run
from .. import effort
from ..problem import Problem

_ORDERS = [
    (CircuitWalk.SHALLOW_FIRST, True, "early inputs last"),
    (CircuitWalk.DEEP_FIRST, True, "deep inputs last"),
    (CircuitWalk.SHALLOW_FIRST, False, "early inputs first"),
    (CircuitWalk.DEEP_FIRST, False, "deep inputs first"),
]


def plans(problem: Problem) -> Supply:
    if problem.takes_any_method and problem.task.goal == Goal.DECIDE:
        yield from for_circuit(problem.run, problem.formula, needs_proof=problem.needs_proof)


def for_circuit(
    run: Run, formula: Flat, shown: Ints | None = None, needs_proof: bool = False
) -> Iterator[Plan[Reduce] | None]:
    """They count the models over `shown`, if that is given."""
    counts = shown is not None
    survey = run.execute(SurveyCircuit(formula, counts, shown))
    if not survey.finished or not survey.gates:
        return
    task = DecideCircuit(formula, counts=counts, shown=shown)
    name = f"circuit of {survey.gates} gates"
    if survey.merged:
        name += f" with {survey.merged} equalities"
    if survey.is_decided:
        yield Plan("bdd", f"{name}, by propagation and simulation", task)
        return
    name += f" over {survey.inputs} inputs"
    if survey.core_inputs <= effort.TABLE_INPUTS and not needs_proof:
        tables = replace(task, method=CircuitMethod.TRUTH_TABLES)
        yield Plan("bdd", f"{name}, by truth tables", tables)
    for place, (walk, is_reversed, order) in enumerate(_ORDERS):
        functions = replace(task, method=CircuitMethod.FUNCTIONS, walk=walk, reversed=is_reversed)
        weight = effort.CIRCUIT_WEIGHTS[place]
        yield Plan("bdd", f"{name}, {order}", functions, weight)
