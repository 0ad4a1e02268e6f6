"""Preprocessing and projection."""

from __future__ import annotations

from dataclasses import dataclass, replace

from . import _arguments
from ._annotations import Annotated, warn_of_unknown
from ._arguments import Clauses, Numbers, Path
from ._errors import InputError, LimitExceeded
from ._flat import MAX_VARIABLE, Flat, Ints, ints
from ._native import Goal, Kind, Status, Task
from ._planner import PAPER_STRATEGIES, Orders, graph_plan, plain_plan
from ._projection import Projection, max_literals, reencoded
from ._record import Record
from ._reduction import Reduction
from ._residual import Residual, make_residual
from ._run import Progress, Run
from ._stats import PendingStats, figures


@dataclass(frozen=True)
class Method:
    """The options that say how variables are chosen."""

    strategy: str
    bound: int
    orders: Orders

    @classmethod
    def checked(
        cls, strategy: str, bound: int, diagram: Numbers | None, elimination: Numbers | None
    ) -> Method:
        return cls(
            _arguments.choice(strategy, "strategy", _arguments.STRATEGIES),
            _arguments.whole_number(bound, "bound", 0, 2**58),
            Orders(
                _arguments.order(diagram, "diagram_order"),
                _arguments.order(elimination, "elimination_order"),
            ),
        )


def eliminate(
    formula: Clauses,
    *,
    freeze: Numbers | None = None,
    variables: Numbers | None = None,
    bound: int = 0,
    reencode: bool = False,
    strategy: str = "auto",
    diagram_order: Numbers | None = None,
    elimination_order: Numbers | None = None,
    proof: Path | None = None,
    proof_format: str | None = None,
    binary: bool = False,
    trace: Path | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Residual:
    """Eliminates variables and keeps logical equivalence; docs/api.md explains the options.

    Without `variables` it preprocesses: a variable goes if that grows the formula by at most
    `bound`, and at a limit the residual reached so far is returned. With `variables` it projects:
    exactly those go, and at a limit `LimitExceeded` is raised.

    >>> eliminate([[1, 2], [-2, 3], [-3, 4]], variables=[2, 3]).clauses
    [[1, 4]]
    >>> eliminate([[1, 2], [-2, 3], [4]], freeze=[1, 3, 4]).clauses
    [[4], [1, 3]]
    """
    run = Run(threads, time_limit, memory_limit, progress)
    method = Method.checked(strategy, bound, diagram_order, elimination_order)
    frozen = ints(map(abs, _arguments.literals(freeze, "freeze")))
    named = None if variables is None else _arguments.variables(variables, "variables")
    if named and (both := set(named).intersection(frozen)):
        raise InputError(f"variable {min(both)} is both frozen and among those to eliminate")
    flat, nv = _arguments.flatten(formula)
    comments = Annotated.of(formula).readable(stacklevel=2)
    shown = comments.shown() or set()
    warn_of_unknown(shown, nv, "the comments show", stacklevel=2)
    frozen.extend(shown.difference(named or ()))
    highest_frozen = max(frozen, default=0)
    highest = max(nv, highest_frozen, max(named or (), default=0))
    if reencode and highest == MAX_VARIABLE:
        raise InputError(f"reencode needs fresh variables, and there are none above {highest}")
    first_fresh = highest + 1 if reencode else 0

    with Record(flat, highest if reencode else nv, proof, proof_format, binary, trace) as record:
        if named is None:
            reduction, limit = preprocess(run, record, flat, method, frozen, first_fresh)
            plan = "whole formula" if method.strategy in ("node", "clause") else "local"
        else:
            projection = Projection(run, record, flat, named, first_fresh)
            limit = projection.attempt(method.strategy, method.bound, method.orders)
            reduction, plan = projection.reached, projection.plan
        fails = limit is not None and (named is not None or limit.limit == "size")
        written = record.commit(with_proof=not fails)

    known = figures(run, "zdd", method.strategy, plan, len(set(reduction.eliminated)))
    known |= written | {"limit": limit.limit if limit else None}
    if named is not None:
        comments = comments.after_projection(named, nv)
    elif reduction.eliminated or reencode:
        comments = comments.after_preprocessing()
    with run.memory_errors():
        residual = make_residual(
            replace(reduction, highest_frozen=highest_frozen),
            nv,
            comments,
            PendingStats(known, flat, reduction.formula),
        )
    if reencode:
        residual.nv = max(nv, max(map(abs, reduction.formula.literals), default=0))
    _arguments.reserve(max(residual.nv, highest_frozen))
    if limit and fails:
        limit.residual = residual
        raise limit
    return residual


def preprocess(
    run: Run, record: Record, formula: Flat, method: Method, frozen: Ints, first_fresh: int = 0
) -> tuple[Reduction, LimitExceeded | None]:
    """Bounded elimination: how far it came, and the limit that stopped it, if any."""
    start = reached = Reduction(formula)
    try:
        with run.memory_errors():
            task = _bounded_task(run, formula, method, frozen)
            if task.kind != Kind.LOCAL:
                task.first_fresh = first_fresh
            outcome = run.execute(task, record)
            if outcome.has_residual or outcome.status == Status.REFUTED:
                reached = start.then(outcome)
            run.require(outcome)
            if first_fresh and task.kind == Kind.LOCAL and not reached.is_refuted:
                plain, reached = reached, start if record.proof else reached
                reached = reencoded(run, record, plain, first_fresh)
    except LimitExceeded as limit:
        if reached is start:
            record.restart_proof()  # its steps lead to a formula that we don't have
        return reached, limit
    return reached, None


def _bounded_task(run: Run, formula: Flat, method: Method, frozen: Ints) -> Task:
    task = Task(Kind.LOCAL, formula, Goal.BOUNDED, keep=frozen, bound=method.bound)
    if method.strategy in ("node", "clause"):
        task.max_literals = max(max_literals(run), len(formula.literals))
        return plain_plan(PAPER_STRATEGIES[method.strategy], method.orders).applied_to(task)
    task.threads = 1
    if method.strategy == "graph":
        plan = graph_plan(formula, run, Kind.LOCAL, method.orders, set(frozen))
        return replace(plan.applied_to(task), order=plan.order or plan.levels)
    task = plain_plan(Kind.LOCAL, method.orders).applied_to(task)
    if method.strategy == "original" and not task.order:
        task.order = ints(sorted(formula.variables()))
    return task
