"""What `solve` would try, within a fixed amount of work, before elimination blurs the structure."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile

from .._base.fields import dataclass, replace
from .._base.flat import Flat, Ints, ints, joined, with_ids_from
from .._binding.arguments import Prove, Search, TraceUnits
from .._binding.elimination import Eliminate, Engine, Goal, Reduce
from .._binding.jobs import Status
from .._binding.reduction import Reduction
from .._running.portfolio import Plan, components
from .._running.record import Record
from .._running.run import Run
from . import effort
from .problem import Problem
from .sources import arguments, circuits, greedy, rows_and_columns


@dataclass
class _Finding:
    plan: Plan[Reduce]
    refutes: bool


@dataclass
class Reasoning:
    run: Run
    record: Record
    frozen: Ints
    scale: float  # the user's effort

    def reduce(self, formula: Flat) -> Reduction:
        """Refuted, or without the components that have a model and with the facts found."""
        start = Reduction(formula)
        if not self.scale or len(formula.variables()) <= effort.EASY_VARIABLES:
            return start
        units = Eliminate(formula, Engine.UNITS, Goal.BOUNDED, frozen=self.frozen, threads=1)
        left = self._propagated(units)
        if left is None:
            return start  # elimination begins with the same conflict
        parts = components(left)
        findings: dict[int, _Finding] = {}
        for index, part in enumerate(parts):
            if finding := self._examine(part, len(part.literals) / max(1, len(left.literals))):
                findings[index] = finding
                if finding.refutes:
                    return self._apply(units, [part], {0: finding})
        reduction = self._apply(units, parts, findings) if findings else start
        return self._with_selector_clause(reduction)

    def _propagated(self, units: Eliminate) -> Flat | None:
        if min(units.formula.sizes) > 1:
            return units.formula
        outcome = self.run.require(self.run.execute(replace(units), silent=True))
        return None if outcome.status == Status.REFUTED else replace(outcome.residual, ids=None)

    def _examine(self, part: Flat, share: float) -> _Finding | None:
        """The fixed part of the budget is shared out, so that many components cost no more."""
        if len(part.variables()) <= effort.EASY_VARIABLES:
            return None
        budget = effort.PLAN_WORK * share + effort.PLAN_WORK_PER_LITERAL * len(part.literals)
        may_go = not self.frozen or part.variables().isdisjoint(self.frozen)
        facts = None
        for plan in self._plans(part, share):
            work = int(self.scale * budget * plan.weight) + 1
            task = replace(plan.task, threads=1, step_budget=work, total_budget=work)
            outcome = self.run.execute(task, silent=True)
            self.run.check()
            if outcome.status == Status.REFUTED:
                return _Finding(plan, refutes=True)
            if outcome.status == Status.DONE and outcome.residual:
                facts = _Finding(plan, refutes=False)
            elif outcome.status == Status.DONE:
                return _Finding(plan, refutes=False) if may_go else facts
        return facts

    def _search(self, formula: Flat, share: float, wants_facts: bool) -> Plan[Prove] | None:
        size = len(formula.literals)
        ticks = self.scale * (effort.BRIEF_TICKS + effort.TICKS_PER_LITERAL * size)
        most = self.scale * (effort.MOST_TICKS * share + effort.MOST_TICKS_PER_LITERAL * size)
        search = Search(formula, int(ticks) + 1, int(most) + 1, wants_facts)
        found = self.run.execute(search, silent=True)
        self.run.check()
        if not (found.finished and found.argument):
            return None
        return arguments.plan_for(self._problem(formula), found.argument)

    def _problem(self, formula: Flat) -> Problem:
        # A plan must have a proof whether or not one is wanted, or that would change the residual.
        return Problem(self.run, Eliminate(formula, Engine.BDD_BUCKETS), needs_proof=True)

    def _plans(self, part: Flat, share: float) -> Iterator[Plan[Reduce]]:
        if plan := self._search(part, share, wants_facts=True):
            yield plan
        problem = self._problem(part)
        if len(part.literals) <= self.scale * share * effort.LARGEST_PLANNED:
            for source in (circuits.plans, rows_and_columns.plans, greedy.by_degree):
                yield from filter(None, takewhile(bool, source(problem)))

    def _apply(
        self, units: Eliminate, parts: list[Flat], findings: dict[int, _Finding]
    ) -> Reduction:
        """Replays the findings for the proof and the trace, and puts the parts together again."""
        run, record = self.run, self.record
        reduction = Reduction(units.formula)
        if min(units.formula.sizes) <= 1:
            reduction = reduction.then(run.require(run.execute(units, record)))
            if ids := reduction.formula.ids:
                parts = [with_ids_from(ids, part) for part in parts]
        for index, finding in findings.items():
            plan, part = finding.plan, parts[index]
            record.note(f"plan: {plan}", *(plan.explain() if record.traces else ()))
            task = replace(plan.task, formula=part, threads=1, full_trail=not finding.refutes)
            # Only the steps to a refutation or to a fact belong in the proof.
            is_logged = finding.refutes or isinstance(task, Prove)
            outcome = run.require(run.execute(task, record if is_logged else None))
            reduction, parts[index] = reduction.then(outcome), outcome.residual
            if finding.refutes:
                return reduction
            if not outcome.residual:
                rest = part.variables().difference(outcome.eliminated)
                reduction = replace(reduction, eliminated=reduction.eliminated + ints(sorted(rest)))
        return replace(reduction, formula=joined(parts, with_ids=record.proof is not None))

    def _with_selector_clause(self, reduction: Reduction) -> Reduction:
        """A frozen variable with only one sign can switch its clauses on. Not all may be on."""
        formula = reduction.formula
        if not self.frozen or self.record.proof:  # the core can't yet weaken a whole proof
            return reduction
        present = set(formula.literals)
        signs = ((x, -x) for variable in sorted(set(self.frozen)) for x in (variable, -variable))
        switches = ints(on for on, off in signs if off in present and on not in present)
        if not switches:
            return reduction
        assumed = Flat(formula.literals + switches, formula.sizes + ints([1]) * len(switches))
        left = self._propagated(Eliminate(assumed, Engine.UNITS, threads=1))
        if not left or not (plan := self._search(left, 1, wants_facts=False)):
            return reduction
        outcome = self.run.execute(replace(plan.task, wants_core=True), silent=True)
        if outcome.status != Status.REFUTED:
            return reduction
        units = self.run.require(self.run.execute(TraceUnits(assumed, outcome.core))).units
        clause = ints(-x for x in sorted(set(units).intersection(switches), key=abs))
        self.record.note(f"plan: {plan}", *(plan.explain() if self.record.traces else ()))
        more = Flat(formula.literals + clause, formula.sizes + ints([len(clause)]))
        return replace(reduction, formula=more)
