"""The stages of deciding a formula: units, components, plans, the race, and the replay."""

from __future__ import annotations

import contextlib
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

from .._base.errors import LimitExceeded
from .._base.flat import Flat, Ints, ints, refuted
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


@dataclass
class Solving:
    run: Run
    record: Record
    formula: Flat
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
        return start, settle_all(run, list(map(self._contest, components(start.formula))))

    def _contest(self, part: Flat) -> Contest:
        lead, *others = _BUCKETS[self.engine]
        problem = Problem(self.run, self._task(part, lead), self.method.orders, others)
        problem.only_orders = self.method.strategy == "graph"
        problem.needs_proof = self.record.proof is not None
        return Contest(self.run, problem.task, planner.plans(problem), self.executor)

    def _conclude(self, start: Reduction, winners: list[Attempt]) -> Verdict:
        """Replays the winners for the proof or the trace."""
        run, record = self.run, self.record
        is_refuted = start.is_refuted or winners[0].outcome.status == Status.REFUTED
        if record.traces or (record.proof and is_refuted):
            logged = None
            if self._units:
                logged = run.require(run.execute(self._units, record, silent=True)).residual
            for winner in winners:
                record.note(f"plan: {winner.plan}")
                task = replace(winner.plan.task, full_trail=not is_refuted)
                if logged is not None:
                    # The same part again, now with its clauses' numbers in the proof.
                    wanted = task.formula.literals
                    task.formula = next(p for p in components(logged) if p.literals == wanted)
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
            return Verdict(None, engine, name, refuted(), eliminated)
        return Verdict(reduction.restore(ints(), self.nv), engine, name, Flat(), eliminated)

    def _cdcl(self, formula: Flat) -> Cdcl:
        return Cdcl(self.run, self.solver, formula, self.nv, self.record.proof is not None)

    def _accept(self, rival: Cdcl, answer: Answer) -> Ints | None:
        self.record.note(f"{self.solver}: {'' if answer.satisfiable else 'un'}satisfiable")
        if answer.satisfiable:
            return answer.model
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
        with self._cdcl(self.formula) as rival:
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
            return Verdict(
                self._accept(rival, answer), "cdcl", f"cdcl: {self.solver}", self.formula
            )
