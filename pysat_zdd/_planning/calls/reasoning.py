"""What `solve` would try, within a fixed amount of work, before elimination blurs the structure."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice, takewhile

from ..._base.fields import dataclass, replace
from ..._base.flat import Flat, Ints, ints, joined, with_ids_from
from ..._binding.arguments import Prove, Search
from ..._binding.elimination import Eliminate, Engine, Reduce
from ..._binding.graph import Order
from ..._binding.jobs import Status
from ..._binding.proofs import Forget
from ..._binding.reduction import Reduction
from ..._running import effort as running_effort
from ..._running.portfolio import Attempt, Contest, Plan, components
from ..._running.record import Record
from ..._running.run import Run
from .. import effort
from ..problem import Problem
from ..sources import arguments, circuits, rows_and_columns, whole
from .selectors import with_selector_clause


@dataclass
class Reasoning:
    run: Run
    record: Record
    frozen: Ints
    scale: float  # the user's effort

    def refute_by_sums(self, start: Reduction) -> Reduction:
        """On the input's encodings, before propagation. It returns `start` itself if it fails."""
        if len(start.formula.literals) > self.scale * effort.LARGEST_SUMMED:
            return start
        problem = self._problem(start.formula)
        supply = whole.plans(problem, effort.BRIEF_SHARE * self.scale)
        contest = Contest(self.run, problem.task, supply)
        contest.may_run_unbounded = False
        for _ in range(1 + int(math.log(max(1, self.scale), running_effort.GROWTH))):
            if (found := contest.first_of_round()) and found.outcome.status == Status.REFUTED:
                return self._apply(start, [problem.formula], {0: found})
        return start

    def reduce(self, start: Reduction) -> Reduction:
        """Refuted, or without the components that have a model and with the facts found.

        Units have been propagated. It returns `start` itself if it has found nothing.
        """
        formula = start.formula
        parts = components(replace(formula, ids=None))
        findings: dict[int, Attempt] = {}
        for index, part in enumerate(parts):
            if finding := self._examine(part, len(part.literals) / max(1, len(formula.literals))):
                findings[index] = finding
                if finding.outcome.status == Status.REFUTED:
                    return self._apply(start, [part], {0: finding})
        reduction = self._apply(start, parts, findings) if findings else start
        return with_selector_clause(self.run, self.record, reduction, self.frozen, self._search)

    def _examine(self, part: Flat, share: float) -> Attempt | None:
        """The fixed part of the budget is shared out, so that many components cost no more."""
        if part.has_at_most(effort.EASY_VARIABLES):
            return None
        budget = effort.PLAN_WORK * share + effort.PLAN_WORK_PER_LITERAL * len(part.literals)
        may_go = not self.frozen or part.variables().isdisjoint(self.frozen)
        facts = None
        for plan in self._plans(part, share):
            work = int(self.scale * budget * plan.weight) + 1
            task = replace(plan.task, threads=1, step_budget=work, total_budget=work)
            attempt = Attempt(plan, self.run.execute(task, silent=True))
            self.run.check()
            if attempt.outcome.status == Status.REFUTED:
                return attempt
            if attempt.outcome.status == Status.DONE and attempt.outcome.residual:
                facts = attempt
            elif attempt.outcome.status == Status.DONE:
                return attempt if may_go else facts
        return facts

    def _search(
        self, formula: Flat, share: float = 1, wants_facts: bool = False
    ) -> Plan[Prove] | None:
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
        if len(part.literals) > self.scale * share * effort.LARGEST_PLANNED:
            return
        for source in (circuits.brief_plans, rows_and_columns.plans):
            first_round = filter(None, takewhile(bool, source(problem)))
            yield from islice(first_round, math.ceil(self.scale))
        widest = math.ceil(effort.WIDEST_PLANNED * self.scale)
        if (order := self.run.execute(Order(part, max_width=widest))).finished:
            yield problem.plan("minimum degree", order.elimination)

    def _apply(
        self, start: Reduction, parts: list[Flat], findings: dict[int, Attempt]
    ) -> Reduction:
        """Replays the findings where that is needed, and puts the parts together again."""
        run, record, reduction = self.run, self.record, start
        if record.proof and (ids := start.formula.ids):
            parts = [with_ids_from(ids, part) for part in parts]
        for index, finding in findings.items():
            plan, outcome, part = finding.plan, finding.outcome, parts[index]
            refutes = outcome.status == Status.REFUTED
            record.note(f"plan: {plan}", *(plan.explain() if record.traces else ()))
            is_watched = record.proof or record.traces or run.progress
            if is_watched or not (refutes or outcome.has_residual):
                task = replace(plan.task, formula=part, threads=1, full_trail=not refutes)
                # Only the steps to a refutation or to a fact belong in the proof.
                is_logged = refutes or (isinstance(task, Prove) and bool(outcome.residual))
                outcome = run.require(run.execute(task, record if is_logged else None))
            reduction, parts[index] = reduction.then(outcome), outcome.residual
            if refutes:
                gone = set(reduction.eliminated).difference(self.frozen)
                return replace(
                    reduction, eliminated=ints(filter(gone.__contains__, reduction.eliminated))
                )
            if not outcome.residual:
                if record.proof:
                    run.require(run.execute(Forget(part), record))
                rest = part.variables().difference(outcome.eliminated)
                reduction = replace(reduction, eliminated=reduction.eliminated + ints(sorted(rest)))
        return replace(reduction, formula=joined(parts, with_ids=record.proof is not None))
