"""The stages of deciding a formula: units, components, plans, the race, and the replay."""

from __future__ import annotations

import contextlib
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

from .._base.errors import LimitExceeded
from .._base.flat import Flat, Ints, ints, refuted, with_ids_from
from .._binding.arguments import TraceUnits
from .._binding.elimination import Eliminate, Engine
from .._binding.jobs import Status
from .._binding.reduction import Reduction
from .._running.cdcl import Answer, Cdcl
from .._running.portfolio import Attempt, Contest, Plan, components, settle_all
from .._running.race import RivalNeedsMemory, RivalWon, racing
from .._running.record import Record
from .._running.run import Run
from . import planner
from .planner import likeliest_plan
from .preprocessing import preprocess
from .problem import ENGINE_OF, PAPER_STRATEGIES, Method, Problem, plain_plan

_CONJUNCTIONS = {"bdd-direct": Engine.BDD_DIRECT, "bdd-from-zdd": Engine.BDD_FROM_ZDD}
_BUCKETS = {
    "auto": (Engine.BDD_BUCKETS, Engine.ZDD_BUCKETS),
    "bdd": (Engine.BDD_BUCKETS,),
    "zdd": (Engine.ZDD_BUCKETS,),
}


@dataclass
class Verdict:
    model: Ints | None  # None if refuted
    engine: str
    plan: str | None
    after: Flat
    eliminated: int = 0
    core: Ints | None = None  # the assumptions that a refutation has used; None if any may be


@dataclass
class Solving:
    run: Run
    record: Record
    formula: Flat
    assumptions: Ints  # the formula ends with these, as unit clauses
    nv: int
    engine: str
    method: Method
    solver: str
    executor: Executor | None
    _units: Eliminate | None = field(default=None, init=False)

    def decide(self) -> Verdict:
        if self.engine == "hybrid":
            return self._hybrid()
        if self.engine == "auto":
            return self._race()
        plan = self._single_plan()
        if plan is None or self.executor:
            return self._conclude(*self._search())
        self.record.note(f"plan: {plan}")
        outcome = self.run.require(self.run.execute(plan.task, self.record))
        return self._verdict(Reduction(self.formula), [Attempt(plan, outcome)])

    def _task(self, formula: Flat, engine: Engine) -> Eliminate:
        return Eliminate(formula, engine, growth=self.method.bound)

    def _single_plan(self) -> Plan[Eliminate] | None:
        """The plan where the options leave no choice."""
        strategy, orders = self.method.strategy, self.method.orders
        if engine := _CONJUNCTIONS.get(self.engine):
            task = self._task(self.formula, engine)
            if strategy == "graph":
                return likeliest_plan(Problem(self.run, task, orders))
            return plain_plan(task, orders)
        if strategy in PAPER_STRATEGIES:
            engine = Engine.BDD_BUCKETS if self.engine == "bdd" else PAPER_STRATEGIES[strategy]
            return plain_plan(self._task(self.formula, engine), orders)
        if orders.diagram is not None and orders.elimination is not None:
            return plain_plan(self._task(self.formula, _BUCKETS[self.engine][0]), orders)
        return None

    def _search(self) -> tuple[Reduction, list[Attempt]]:
        """Finds plans that finish, and records nothing."""
        run, start = self.run, Reduction(self.formula)
        if plan := self._single_plan():
            return start, settle_all(run, [Contest(run, plan.task, iter([plan]), self.executor)])
        if min(self.formula.sizes, default=2) < 2:
            self._units = Eliminate(self.formula, Engine.UNITS, threads=1)
            start = start.then(run.require(run.execute(self._units)))
            if start.is_refuted:
                return start, []
        parts = components(replace(start.formula, ids=None))  # numbered by position, for a replay
        contests = [self._contest(part, part is parts[-1]) for part in parts]
        return start, settle_all(run, contests)

    def _contest(self, part: Flat, is_largest: bool) -> Contest:
        lead, *others = _BUCKETS[self.engine]
        problem = Problem(self.run, self._task(part, lead), self.method.orders, others)
        problem.only_orders = self.method.strategy == "graph"
        problem.whole = self.formula if is_largest else None
        problem.wants_core = bool(self.assumptions)
        problem.needs_proof = self.record.proof is not None
        return Contest(self.run, problem.task, planner.plans(problem), self.executor)

    def _units_before(self, winners: list[Attempt]) -> Eliminate | None:
        return (winners[0].plan.units if winners else None) or self._units

    def _conclude(self, start: Reduction, winners: list[Attempt]) -> Verdict:
        """Replays the winners for the proof or the trace."""
        run, record = self.run, self.record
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
                outcome = self.run.require(self.run.execute(task, silent=True))
            reduction = reduction.then(outcome)
        plan = winners[-1].plan if winners else None
        engine = plan.engine if plan else ENGINE_OF[_BUCKETS[self.engine][0]]
        name, eliminated = str(plan or "unit propagation"), len(reduction.eliminated)
        if reduction.is_refuted:
            return Verdict(None, engine, name, refuted(), eliminated, self._core(winners))
        return Verdict(reduction.restore(ints(), self.nv), engine, name, Flat(), eliminated)

    def _core(self, winners: list[Attempt]) -> Ints | None:
        if not self.assumptions or not (units := self._units_before(winners)):
            return None
        used = (winners[0].outcome.core or winners[0].plan.task.formula) if winners else Flat()
        with contextlib.suppress(LimitExceeded):  # the answer stands, with a larger core
            return self.run.require(self.run.execute(TraceUnits(units.formula, used))).units
        return None

    def _cdcl(self, formula: Flat, assumed: int = 0) -> Cdcl:
        return Cdcl(self.run, self.solver, formula, self.nv, self.record.proof is not None, assumed)

    def _accept(self, rival: Cdcl, answer: Answer) -> Ints | None:
        self.record.note(f"{self.solver}: {'' if answer.satisfiable else 'un'}satisfiable")
        if answer.satisfiable:
            return answer.literals
        rival.append_proof(self.record)
        return None

    def _hybrid(self) -> Verdict:
        reduction, limit = preprocess(self.run, self.record, self.formula, self.method, ints())
        if limit:
            raise limit
        model = None
        if not reduction.is_refuted:
            with self._cdcl(reduction.formula) as solver:
                if not (answer := solver.try_briefly()):
                    solver.start()
                    answer = solver.wait()
                model = self._accept(solver, answer)
        if model is not None:
            model = reduction.restore(model, self.nv)
        plan = f"hybrid: {self.solver}"
        return Verdict(model, "hybrid", plan, reduction.formula, len(reduction.eliminated))

    def _race(self) -> Verdict:
        with self._cdcl(self.formula, len(self.assumptions)) as rival:
            if not (answer := rival.try_briefly()):
                rival.start()
                found = None
                try:
                    # Diagrams that run out of memory leave the field to the rival.
                    with (
                        contextlib.suppress(RivalNeedsMemory, LimitExceeded, MemoryError),
                        racing(self.run, rival, len(self.formula.literals)),
                    ):
                        found = self._search()
                except RivalWon as won:
                    answer = won.answer
                if found:
                    rival.stop()
                    return self._conclude(*found)
                answer = answer or rival.wait()
            model, plan = self._accept(rival, answer), f"cdcl: {self.solver}"
            return Verdict(model, "cdcl", plan, self.formula, core=answer.literals)
