"""Plans for a formula that encodes a circuit, whose gates are functions of its inputs.

Equal gates are merged, and what is left is decided by BDDs or truth tables. See docs/circuits.md.
"""

from __future__ import annotations

from .._base.fields import replace
from .._base.flat import Flat, Ints
from .._binding.circuits import CircuitMethod, DecideCircuit, InputOrder, SurveyCircuit
from .._problem.part import Plan
from .._schedule.pieces import Native
from . import effort
from .contest import Contest, by_contests, first_budget


async def brief_plans(formula: Flat) -> list[Plan[DecideCircuit]]:
    """Those of the first round that have a proof, without surveying the merging that they do."""
    survey = await Native(SurveyCircuit(formula))
    if not (survey.finished and survey.gates):
        return []
    task = DecideCircuit(formula, depth=0 if survey.is_decided or survey.is_swept else 1)
    return _as_functions(f"circuit of {survey.gates} gates", task, _share(formula))


def _share(formula: Flat) -> float:
    return min(1, effort.SMALL_CIRCUIT / max(1, len(formula.literals)))


async def enter_circuit(contest: Contest, shown: Ints | None = None) -> None:
    """With `shown` the plans count the models over those variables."""
    formula, counts = contest.part.formula, shown is not None
    share = _share(formula)
    built_on = -1  # merged gates, in the last plans that build functions
    for depth in range(effort.SWEEP_DEPTHS):
        if depth > 1:
            await contest.next_round()
        work = first_budget(len(formula.literals)) * effort.GROWTH**depth
        survey = await Native(SurveyCircuit(formula, depth, counts, shown), work)
        if not survey.finished or not survey.gates:
            return
        task = DecideCircuit(formula, depth=depth, counts=counts, shown=shown)
        name = f"circuit of {survey.gates} gates, {survey.merged} merged"
        if survey.is_decided:
            return await contest.enter(Plan("bdd", f"{name}, by propagation and simulation", task))
        name += f", over {survey.inputs} inputs"
        is_last = survey.is_swept or depth == effort.SWEEP_DEPTHS - 1
        if depth == 0 and survey.suits_tables and not contest.board.needs_proof:
            tables, weight = replace(task, method=CircuitMethod.TRUTH_TABLES), effort.TABLE_WEIGHT
            plan = Plan("bdd", f"{name}, by truth tables", tables, share * weight)
            await contest.enter(replace(plan, promise=effort.TABLE_PROMISE))
        # A first search for equal gates costs less than a BDD that fails.
        if (depth == 1 or is_last) and survey.merged > built_on:
            built_on = survey.merged
            for plan in _as_functions(name, task, share):
                await contest.enter(plan)
        if is_last:
            return


def _as_functions(name: str, task: DecideCircuit, share: float) -> list[Plan[DecideCircuit]]:
    task = replace(task, method=CircuitMethod.FUNCTIONS)
    return [
        Plan("bdd", f"{name}, as functions, in {label} order", replace(task, order=order), weight)
        for order, label, weight in [
            (InputOrder.INTERLEAVED, "interleaved", share),
            (InputOrder.DEPTH_FIRST, "depth-first", share * effort.FALLBACK_WEIGHT),
        ]
    ]


circuits = by_contests(enter_circuit)
