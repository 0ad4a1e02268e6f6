"""Plans for a formula that encodes a circuit: its gates are functions of its inputs."""

from __future__ import annotations

from ..._base.fields import replace
from ..._base.flat import Flat, Ints
from ..._binding.circuits import CircuitMethod, DecideCircuit, InputOrder, SurveyCircuit
from ..._binding.elimination import Goal
from ..._running.portfolio import Plan, Supply
from ..._running.run import Run
from .. import effort
from ..problem import Problem


def plans(problem: Problem) -> Supply:
    if problem.takes_any_method and problem.task.goal == Goal.DECIDE:
        yield from for_circuit(problem.run, problem.formula, needs_proof=problem.needs_proof)


def brief_plans(problem: Problem) -> Supply:
    """Those of the first round that have a proof, without surveying the merging that they do."""
    survey = problem.run.execute(SurveyCircuit(problem.formula))
    if survey.finished and survey.gates:
        depth = 0 if survey.is_decided or survey.is_swept else 1
        task = DecideCircuit(problem.formula, depth=depth)
        yield from _as_functions(f"circuit of {survey.gates} gates", task, _share(problem.formula))


def _share(formula: Flat) -> float:
    return min(1, effort.SMALL_CIRCUIT / max(1, len(formula.literals)))


def for_circuit(
    run: Run, formula: Flat, shown: Ints | None = None, needs_proof: bool = False
) -> Supply:
    """They count the models over `shown`, if that is given."""
    counts, share = shown is not None, _share(formula)
    built_on = -1  # merged gates, in the last plans that build functions
    for depth in range(effort.SWEEP_DEPTHS):
        if depth > 1:
            yield None
        survey = run.execute(SurveyCircuit(formula, depth, counts, shown))
        if not survey.finished or not survey.gates:
            return
        task = DecideCircuit(formula, depth=depth, counts=counts, shown=shown)
        name = f"circuit of {survey.gates} gates, {survey.merged} merged"
        if survey.is_decided:
            yield Plan("bdd", f"{name}, by propagation and simulation", task)
            return
        name += f", over {survey.inputs} inputs"
        is_last = survey.is_swept or depth == effort.SWEEP_DEPTHS - 1
        if depth == 0 and survey.suits_tables and not needs_proof:
            tables = replace(task, method=CircuitMethod.TRUTH_TABLES)
            yield Plan("bdd", f"{name}, by truth tables", tables, share * effort.TABLE_WEIGHT)
        # A first search for equal gates costs less than a BDD that fails.
        if (depth == 1 or is_last) and survey.merged > built_on:
            built_on = survey.merged
            yield from _as_functions(name, task, share)
        if is_last:
            return


def _as_functions(name: str, task: DecideCircuit, share: float) -> Supply:
    for order, label, weight in [
        (InputOrder.INTERLEAVED, "interleaved", share),
        (InputOrder.DEPTH_FIRST, "depth-first", share * effort.FALLBACK_WEIGHT),
    ]:
        functions = replace(task, method=CircuitMethod.FUNCTIONS, order=order)
        yield Plan("bdd", f"{name}, as functions, in {label} order", functions, weight)
