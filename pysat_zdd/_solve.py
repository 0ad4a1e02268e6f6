"""Deciding satisfiability."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from . import _arguments, _old_pickles
from ._arguments import Clauses, Numbers, Path
from ._cdcl import Answer, Cdcl, check_solver
from ._eliminate import Method, preprocess
from ._errors import Error, InputError, InputTypeError, LimitExceeded
from ._flat import Flat, Ints, ints, refuted
from ._native import Kind, Status, Task
from ._pickling import loaded, stored
from ._planner import ENGINE_OF, PAPER_STRATEGIES, Plan, graph_plan, plain_plan, plans
from ._portfolio import Attempt, Contest, components, settle_all
from ._race import RivalNeedsMemory, RivalWon, racing
from ._record import Record
from ._reduction import Reduction
from ._run import Progress, Run
from ._stats import PendingStats, Stats, figures

_CONJUNCTIONS = {"bdd-direct": Kind.BDD_DIRECT, "bdd-from-zdd": Kind.BDD_FROM_ZDD}
_BUCKETS = {
    "auto": (Kind.BDD_BUCKETS, Kind.ZDD_BUCKETS),
    "bdd": (Kind.BDD_BUCKETS,),
    "zdd": (Kind.ZDD_BUCKETS,),
}


class Result:
    """What `solve` found. It is true only if the formula is satisfiable.

    `status` is True, False, or None if a limit was hit. `model` covers 1..nv, or is None.
    """

    def __init__(self, status: bool | None, model: list[int] | None, pending: PendingStats) -> None:
        self.status, self.model, self._pending = status, model, pending

    @cached_property
    def stats(self) -> Stats:
        return self._pending.complete()

    def __getstate__(self) -> dict[str, Any]:
        return stored(vars(self) | {"_pending": self._pending.as_plain()})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(loaded(state, _old_pickles.upgrade))
        self._pending = PendingStats.from_plain(vars(self)["_pending"])

    def __bool__(self) -> bool:
        return self.status is True

    def __repr__(self) -> str:
        return f"<Result status={self.status} plan={self._pending.known['plan']!r}>"


def solve(
    formula: Clauses,
    *,
    assumptions: Numbers | None = None,
    engine: str = "auto",
    strategy: str = "auto",
    bound: int = 0,
    diagram_order: Numbers | None = None,
    elimination_order: Numbers | None = None,
    cdcl: str | None = None,
    proof: Path | None = None,
    proof_format: str | None = None,
    binary: bool = False,
    trace: Path | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> Result:
    """Decides a formula; docs/api.md explains the options.

    A model is checked against the input before it is returned. `proof` is written only if the
    answer is False, and refutes the formula followed by one unit clause for each assumption.

    >>> solve([[1, 2], [-1, 2]], assumptions=[1]).model
    [1, 2]
    >>> solve([[1, 2], [-1, 2]], assumptions=[-2], engine="zdd").status
    False
    """
    run = Run(threads, time_limit, memory_limit, progress)
    engine = _arguments.choice(engine, "engine", _arguments.ENGINES)
    method = Method.checked(strategy, bound, diagram_order, elimination_order)
    solver = check_solver(cdcl, with_proof=proof is not None)
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputTypeError(f"executor must be a concurrent.futures.Executor, got {executor!r}")
    flat, nv = _arguments.with_assumptions(formula, assumptions)

    with Record(flat, nv, proof, proof_format, binary, trace) as record:
        solving = _Solving(run, record, flat, nv, engine, method, solver, executor)
        status, model, limit = None, None, None
        try:
            with run.memory_errors():
                verdict = solving.decide()
                if verdict.model is not None:
                    model = _verified(flat, verdict.model, nv)
                status = model is not None
        except LimitExceeded as exceeded:
            verdict, limit = _Verdict(None, engine, None, flat), exceeded.limit
            record.note(f"stopped: {exceeded}")
        written = record.commit(with_proof=status is False)
    known = figures(run, verdict.engine, method.strategy, verdict.plan, verdict.eliminated)
    return Result(
        status, model, PendingStats(known | written | {"limit": limit}, flat, verdict.after)
    )


def _verified(formula: Flat, model: Ints, nv: int) -> list[int]:
    try:
        return Reduction(formula).restore(model, nv).tolist()
    except InputError as error:
        if "no model" in str(error):
            raise Error(f"internal error: the model found does not hold ({error})") from None
        raise


@dataclass
class _Verdict:
    model: Ints | None  # None if refuted
    engine: str
    plan: str | None
    after: Flat
    eliminated: int = 0


@dataclass
class _Solving:
    run: Run
    record: Record
    formula: Flat
    nv: int
    engine: str
    method: Method
    solver: str
    executor: Executor | None
    _units: Task | None = field(default=None, init=False)

    def decide(self) -> _Verdict:
        if self.engine == "hybrid":
            return self._hybrid()
        if self.engine == "auto":
            return self._race()
        plan = self._single_plan()
        if plan is None or self.executor:
            return self._conclude(*self._search())
        self.record.note(f"plan: {plan}")
        task = plan.applied_to(self._task(self.formula))
        outcome = self.run.require(self.run.execute(task, self.record))
        return self._verdict(Reduction(self.formula), [Attempt(plan, task, outcome)])

    def _task(self, formula: Flat) -> Task:
        return Task(Kind.UNITS, formula, bound=self.method.bound)

    def _single_plan(self) -> Plan | None:
        """The plan where the options leave no choice."""
        strategy, orders = self.method.strategy, self.method.orders
        if kind := _CONJUNCTIONS.get(self.engine):
            if strategy == "graph":
                return graph_plan(self.formula, self.run, kind, orders)
            return plain_plan(kind, orders)
        if strategy in PAPER_STRATEGIES:
            kind = Kind.BDD_BUCKETS if self.engine == "bdd" else PAPER_STRATEGIES[strategy]
            return plain_plan(kind, orders)
        if orders.diagram is not None and orders.elimination is not None:
            return plain_plan(_BUCKETS[self.engine][0], orders)
        return None

    def _search(self) -> tuple[Reduction, list[Attempt]]:
        """Finds plans that finish, and records nothing."""
        run, start = self.run, Reduction(self.formula)
        if plan := self._single_plan():
            return start, settle_all(run, [self._contest(self.formula, [plan])])
        if min(self.formula.sizes, default=2) < 2:
            self._units = Task(Kind.UNITS, self.formula, threads=1)
            start = start.then(run.require(run.execute(self._units)))
            if start.is_refuted:
                return start, []
        kinds, orders = _BUCKETS[self.engine], self.method.orders
        parts = components(start.formula)
        return start, settle_all(
            run, [self._contest(p, plans(p, run, kinds, orders)) for p in parts]
        )

    def _contest(self, formula: Flat, its_plans: Iterable[Plan]) -> Contest:
        return Contest(self.run, self._task(formula), its_plans, self.executor)

    def _conclude(self, start: Reduction, winners: list[Attempt]) -> _Verdict:
        """Replays the winners for the proof or the trace."""
        run, record = self.run, self.record
        is_refuted = start.is_refuted or winners[0].outcome.status == Status.REFUTED
        if record.traces or (record.proof and is_refuted):
            logged = None
            if self._units:
                logged = run.require(run.execute(self._units, record, silent=True)).formula
            for winner in winners:
                record.note(f"plan: {winner.plan}")
                task = replace(winner.task, full_trail=not is_refuted)
                if logged is not None:
                    # The same part again, now with its clauses' numbers in the proof.
                    wanted = task.formula.literals
                    task.formula = next(p for p in components(logged) if p.literals == wanted)
                winner.outcome = run.require(run.execute(task, record, silent=True))
        return self._verdict(start, winners)

    def _verdict(self, start: Reduction, winners: list[Attempt]) -> _Verdict:
        reduction = start
        for winner in winners:
            outcome = winner.outcome
            if outcome.status == Status.DONE and not outcome.has_residual:
                task = replace(winner.task, full_trail=True)
                outcome = self.run.require(self.run.execute(task, silent=True))
            reduction = reduction.then(outcome)
        plan = winners[-1].plan if winners else None
        engine = ENGINE_OF[plan.kind if plan else _BUCKETS[self.engine][0]]
        name, eliminated = str(plan or "unit propagation"), len(reduction.eliminated)
        if reduction.is_refuted:
            return _Verdict(None, engine, name, refuted(), eliminated)
        return _Verdict(reduction.restore(ints(), self.nv), engine, name, Flat(), eliminated)

    def _cdcl(self, formula: Flat) -> Cdcl:
        return Cdcl(self.run, self.solver, formula, self.nv, self.record.proof is not None)

    def _accept(self, rival: Cdcl, answer: Answer) -> Ints | None:
        self.record.note(f"{self.solver}: {'' if answer.satisfiable else 'un'}satisfiable")
        if answer.satisfiable:
            return answer.model
        rival.append_proof(self.record)
        return None

    def _hybrid(self) -> _Verdict:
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
        return _Verdict(model, "hybrid", plan, reduction.formula, len(reduction.eliminated))

    def _race(self) -> _Verdict:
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
            return _Verdict(
                self._accept(rival, answer), "cdcl", f"cdcl: {self.solver}", self.formula
            )
