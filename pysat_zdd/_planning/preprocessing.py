"""Bounded elimination."""

from __future__ import annotations

from .._base.errors import LimitExceeded
from .._base.fields import replace
from .._base.flat import Flat, Ints, ints
from .._binding.elimination import Eliminate, Engine, Goal
from .._binding.jobs import Status
from .._binding.reduction import Reduction
from .._running.record import Record
from .._running.run import Run
from .method import Method
from .planner import likeliest_plan
from .problem import PAPER_STRATEGIES, Problem, plain_plan
from .projection import max_literals, reencoded
from .reasoning import Reasoning


def preprocess(
    run: Run,
    record: Record,
    formula: Flat,
    method: Method,
    frozen: Ints,
    first_fresh: int = 0,
    effort: float = 1,
) -> tuple[Reduction, LimitExceeded | None]:
    """Bounded elimination: how far it came, and the limit that stopped it, if any."""
    start = reached = Reduction(formula)
    try:
        with run.memory_errors():
            if method.strategy == "auto" and not method.orders:
                reached = Reasoning(run, record, frozen, effort).reduce(formula)
            if reached.is_refuted:
                return reached, None
            reasoned = reached
            task = _bounded_task(run, reasoned.formula, method, frozen)
            if task.engine != Engine.LOCAL:
                task.first_fresh = first_fresh
            reached = start if record.proof else reasoned
            outcome = run.execute(task, record)
            if outcome.has_residual or outcome.status == Status.REFUTED:
                reached = reasoned.then(outcome)
            run.require(outcome)
            if first_fresh and task.engine == Engine.LOCAL and not reached.is_refuted:
                plain, reached = reached, start if record.proof else reached
                reached = reencoded(run, record, plain, first_fresh)
    except LimitExceeded as limit:
        if reached is start:
            record.restart_proof()  # its steps lead to a formula that we don't have
        return reached, limit
    return reached, None


def _bounded_task(run: Run, formula: Flat, method: Method, frozen: Ints) -> Eliminate:
    task = Eliminate(formula, Engine.LOCAL, Goal.BOUNDED, frozen=frozen, growth=method.bound)
    if method.strategy in ("node", "clause"):
        task.engine = PAPER_STRATEGIES[method.strategy]
        task.max_literals = max(max_literals(run), len(formula.literals))
        return plain_plan(task, method.orders).task
    task.threads = 1
    if method.strategy == "graph":
        task = likeliest_plan(Problem(run, task, method.orders, kept=set(frozen))).task
        return replace(task, order=task.order or task.levels)
    task = plain_plan(task, method.orders).task
    if method.strategy == "original" and not task.order:
        task.order = ints(sorted(formula.variables()))
    return task
