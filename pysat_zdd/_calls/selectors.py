"""A frozen variable with only one sign can switch its clauses on. Not all may be on at once."""

from __future__ import annotations

from array import array
from collections.abc import Callable

from .._base.fields import replace
from .._base.flat import Flat, Ints, ints, joined
from .._binding.arguments import Prove, TraceUnits
from .._binding.elimination import Eliminate, Engine
from .._binding.jobs import Status
from .._binding.proofs import Conclude, Suppose
from .._binding.reduction import Reduction
from .._problem.part import Plan
from .._schedule.record import Record
from .._schedule.run import Run


def with_selector_clause(
    run: Run,
    record: Record,
    reduction: Reduction,
    frozen: Ints,
    search: Callable[[Flat], Plan[Prove] | None],
) -> Reduction:
    formula = reduction.formula
    present = set(formula.literals) if frozen else set()
    signs = ((x, -x) for variable in sorted(set(frozen)) for x in (variable, -variable))
    switches = ints(on for on, off in signs if off in present and on not in present)
    if not switches:
        return reduction
    assumed = _with_units(formula, switches)
    left = run.require(run.execute(Eliminate(assumed, Engine.UNITS), silent=True)).residual
    if not left or not (plan := search(replace(left, ids=None))):
        return reduction
    outcome = run.execute(replace(plan.task, wants_core=True), silent=True)
    if outcome.status != Status.REFUTED:
        return reduction
    units = run.require(run.execute(TraceUnits(assumed, outcome.core))).units
    used = ints(sorted(set(units).intersection(switches), key=abs))
    plan.note_in(record)
    ids = array("q", [_derive(run, record, formula, used, plan.task)] if record.proof else [])
    clause = Flat(ints(-x for x in used), ints([len(used)]), ids)
    return replace(reduction, formula=joined([formula, clause], record.proof is not None))


def _with_units(formula: Flat, units: Ints, ids: Ints | None = None) -> Flat:
    return joined([formula, Flat(units, ints([1]) * len(units), ids)], ids is not None)


def _derive(run: Run, record: Record, formula: Flat, used: Ints, task: Prove) -> int:
    """Logs the refutation under the switches that it needs. Returns their clause's number."""
    supposed = run.require(run.execute(Suppose(used), record))
    units = Eliminate(_with_units(formula, used, supposed.ids), Engine.UNITS)
    left = run.require(run.execute(units, record, silent=True)).residual
    if left:
        id_of = dict(zip(map(bytes, left), left.ids or (), strict=True))
        # The task also has clauses of other switches, which lie outside its core.
        ids = array("q", (id_of.get(bytes(clause), 0) for clause in task.formula))
        run.require(run.execute(replace(task, formula=replace(task.formula, ids=ids)), record))
    return run.require(run.execute(Conclude(used, supposed.guard, supposed.definition), record)).id
