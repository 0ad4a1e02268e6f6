"""Deciding a formula with diagrams: units, components, plans, and the replay."""

from __future__ import annotations

import contextlib
from collections.abc import Callable

from ..._base.errors import LimitExceeded
from ..._base.fields import replace
from ..._base.flat import Flat, Ints, ints, refuted, with_ids_from
from ..._binding.arguments import TraceUnits
from ..._binding.elimination import Eliminate, Engine
from ..._binding.jobs import Status
from ..._binding.reduction import Reduction
from ..._running.ordered import OrderedFormula
from ..._running.portfolio import Attempt, Contest, Plan, components, settle_all
from .. import planner
from ..constraints.symmetry import described
from ..planner import likeliest_plan
from ..problem import ENGINE_OF, PAPER_STRATEGIES, Problem, SymmetryWish, plain_plan
from ..sources import whole
from .question import Question, Verdict

_CONJUNCTIONS = {"bdd-direct": Engine.BDD_DIRECT, "bdd-from-zdd": Engine.BDD_FROM_ZDD}
_BUCKETS = {
    "auto": (Engine.BDD_BUCKETS, Engine.ZDD_BUCKETS),
    "bdd": (Engine.BDD_BUCKETS,),
    "zdd": (Engine.ZDD_BUCKETS,),
}


class Solving:
    def __init__(
        self, asked: Question, enter: Callable[[OrderedFormula], None] | None = None
    ) -> None:
        """`enter` puts an ordered formula in the race."""
        self._enter, self._symmetry = enter, None
        if asked.symmetry and (enter or not (asked.record.proof or asked.assumptions)):
            self._symmetry = SymmetryWish(asked.nv, asked.assumptions, self._take)
        self._asked, self._run, self._record = asked, asked.run, asked.record
        self._units: Eliminate | None = None

    def decide(self) -> Verdict:
        plan = self._single_plan()
        if plan is None or self._asked.executor:
            return self.conclude(*self.search())
        self._record.note(f"plan: {plan}")
        outcome = self._run.require(self._run.execute(plan.task, self._record))
        return self._verdict(Reduction(self._asked.formula), [Attempt(plan, outcome)])

    def _task(self, formula: Flat, engine: Engine) -> Eliminate:
        return Eliminate(formula, engine, growth=self._asked.method.bound)

    def _single_plan(self) -> Plan[Eliminate] | None:
        """The plan where the options leave no choice."""
        strategy, orders = self._asked.method.strategy, self._asked.method.orders
        if engine := _CONJUNCTIONS.get(self._asked.engine):
            task = self._task(self._asked.formula, engine)
            if strategy == "graph":
                return likeliest_plan(Problem(self._run, task, orders))
            return plain_plan(task, orders)
        if strategy in PAPER_STRATEGIES:
            engine = (
                Engine.BDD_BUCKETS if self._asked.engine == "bdd" else PAPER_STRATEGIES[strategy]
            )
            return plain_plan(self._task(self._asked.formula, engine), orders)
        if orders.diagram is not None and orders.elimination is not None:
            return plain_plan(
                self._task(self._asked.formula, _BUCKETS[self._asked.engine][0]), orders
            )
        return None

    def search(self) -> tuple[Reduction, list[Attempt]]:
        """Finds plans that finish, and records nothing."""
        run, start = self._run, Reduction(self._asked.formula)
        if plan := self._single_plan():
            return start, settle_all(
                run, [Contest(run, plan.task, iter([plan]), self._asked.executor)]
            )
        if min(self._asked.formula.sizes, default=2) < 2:
            self._units = Eliminate(self._asked.formula, Engine.UNITS, threads=1)
            start = start.then(run.require(run.execute(self._units)))
            if start.is_refuted:
                return start, []
        parts = components(replace(start.formula, ids=None))  # numbered by position, for a replay
        contests = [self._contest(part, part is parts[-1]) for part in parts]
        winners = settle_all(run, contests, self._on_whole())
        is_on_whole = winners and winners[0].plan.is_on_whole
        return Reduction(self._asked.formula) if is_on_whole else start, winners

    def _on_whole(self) -> Contest | None:
        problem = self._problem(self._asked.formula)
        if not problem.takes_any_method:
            return None
        problem.stated = self._asked.stated
        return Contest(self._run, problem.task, whole.plans(problem))

    def _take(self, ordered: OrderedFormula) -> None:
        self._record.note(*described(ordered.found) if self._record.traces else ())
        if self._enter:
            self._enter(ordered)

    def _contest(self, part: Flat, is_largest: bool) -> Contest:
        problem = self._problem(part)
        problem.whole = self._asked.formula if is_largest else None
        return Contest(self._run, problem.task, planner.plans(problem), self._asked.executor)

    def _problem(self, part: Flat) -> Problem:
        lead, *others = _BUCKETS[self._asked.engine]
        problem = Problem(self._run, self._task(part, lead), self._asked.method.orders, others)
        problem.only_orders = self._asked.method.strategy == "graph"
        problem.executor, problem.symmetry = self._asked.executor, self._symmetry
        problem.assumed = len(self._asked.assumptions)
        problem.needs_proof = self._record.proof is not None
        return problem

    def _units_before(self, winners: list[Attempt]) -> Eliminate | None:
        if winners and winners[0].plan.is_on_whole:
            return None
        return (winners[0].plan.units if winners else None) or self._units

    def conclude(self, start: Reduction, winners: list[Attempt]) -> Verdict:
        """Replays the winners for the proof or the trace."""
        run, record = self._run, self._record
        is_refuted = start.is_refuted or winners[0].outcome.status == Status.REFUTED
        if record.traces or (record.proof and is_refuted):
            logged = None
            if units := self._units_before(winners):
                logged = run.require(run.execute(units, record, silent=True)).residual
            for winner in winners:
                record.note(f"plan: {winner.plan}")
                record.note(*winner.plan.explain() if record.traces else ())
                task = replace(winner.plan.task, full_trail=not is_refuted)
                if logged is not None and logged.ids:
                    task.formula = with_ids_from(logged.ids, task.formula)
                winner.outcome = run.require(run.execute(task, record, silent=True))
        return self._verdict(start, winners)

    def _verdict(self, start: Reduction, winners: list[Attempt]) -> Verdict:
        reduction = start
        for winner in winners:
            outcome = winner.outcome
            if outcome.status == Status.DONE and not outcome.has_residual:
                task = replace(winner.plan.task, full_trail=True)
                outcome = self._run.require(self._run.execute(task, silent=True))
            reduction = reduction.then(outcome)
        plan = winners[-1].plan if winners else None
        engine = plan.engine if plan else ENGINE_OF[_BUCKETS[self._asked.engine][0]]
        name, eliminated = str(plan or "unit propagation"), len(reduction.eliminated)
        if reduction.is_refuted:
            return Verdict(None, engine, name, refuted(), eliminated, self._core(winners))
        return Verdict(reduction.restore(ints(), self._asked.nv), engine, name, Flat(), eliminated)

    def _core(self, winners: list[Attempt]) -> Ints | None:
        if winners and winners[0].plan.is_on_whole:
            if not winners[0].plan.has_core:
                return None
            return ints(clause[0] for clause in winners[0].outcome.core if len(clause) == 1)
        if not self._asked.assumptions or not (units := self._units_before(winners)):
            return None
        used = (winners[0].outcome.core or winners[0].plan.task.formula) if winners else Flat()
        with contextlib.suppress(LimitExceeded):  # the answer stands, with a larger core
            return self._run.require(self._run.execute(TraceUnits(units.formula, used))).units
        return None
