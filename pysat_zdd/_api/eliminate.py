"""Preprocessing and projection."""

from __future__ import annotations

import warnings

from .._base import checks
from .._base.checks import Clauses, Numbers, Path
from .._base.errors import InputError
from .._base.fields import replace
from .._base.flat import MAX_VARIABLE, ints
from .._formats.annotations import Annotated, warn_of_unknown
from .._formats.clauses import flatten, reserve
from .._planning.calls.preprocessing import preprocess
from .._planning.calls.projection import Projection
from .._planning.method import Method
from .._running.record import Record
from .._running.run import Progress, Run
from .options import checked_method
from .residual import Residual, make_residual
from .stats import PendingStats, figures

MAX_EFFORT = 2**20  # budgets stay within 64 bits


def eliminate(
    formula: Clauses,
    *,
    freeze: Numbers | None = None,
    variables: Numbers | None = None,
    bound: int = 0,
    reencode: bool = False,
    effort: float = 1,
    symmetry: bool = False,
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
    exactly those go, and at a limit `LimitExceeded` is raised. With `symmetry` the residual
    keeps only some of the models that are alike.

    >>> eliminate([[1, 2], [-2, 3], [-3, 4]], variables=[2, 3]).clauses
    [[1, 4]]
    >>> eliminate([[1, 2], [-2, 3], [4]], freeze=[1, 3, 4]).clauses
    [[4], [1, 3]]
    """
    run = Run(threads, time_limit, memory_limit, progress)
    method = checked_method(strategy, bound, diagram_order, elimination_order)
    files = proof, proof_format, binary, trace
    return eliminated(
        formula,
        run,
        method,
        freeze,
        variables,
        effort,
        reencode,
        files,
        checks.flag(symmetry, "symmetry"),
    )


def eliminated(
    formula: Clauses,
    run: Run,
    method: Method,
    freeze: Numbers | None,
    variables: Numbers | None,
    effort: float,
    reencode: bool = False,
    files: tuple[Path | None, str | None, bool, Path | None] = (None, None, False, None),
    symmetry: bool = False,
) -> Residual:
    effort = min(checks.amount(effort, "effort"), MAX_EFFORT)
    frozen = ints(map(abs, checks.literals(freeze, "freeze")))
    named = None if variables is None else checks.variables(variables, "variables")
    if named and (both := set(named).intersection(frozen)):
        raise InputError(f"variable {min(both)} is both frozen and among those to eliminate")
    if symmetry and named is not None:
        raise InputError("a projection keeps all models, so it can't break symmetry")
    if symmetry and files[0] is not None:
        message = (
            "no symmetry is broken: the proof is to show that the residual follows from the input"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=3)
        symmetry = False
    flat, nv = flatten(formula)
    comments = Annotated.of(formula).readable(stacklevel=3)
    shown = comments.shown() or set()
    warn_of_unknown(shown, nv, "the comments show", stacklevel=3)
    frozen.extend(shown.difference(named or ()))
    highest_frozen = max(frozen, default=0)
    highest = max(nv, highest_frozen, max(named or (), default=0))
    if reencode and highest == MAX_VARIABLE:
        raise InputError(f"reencode needs fresh variables, and there are none above {highest}")
    first_fresh = highest + 1 if reencode else 0
    method = replace(method, symmetry_after=highest if symmetry else None)

    with Record(flat, highest if reencode else nv, *files) as record:
        if named is None:
            reduction, limit = preprocess(run, record, flat, method, frozen, first_fresh, effort)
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
    elif reduction.eliminated or reencode or symmetry:
        comments = comments.after_preprocessing()
    with run.memory_errors():
        residual = make_residual(
            replace(reduction, highest_frozen=highest_frozen),
            nv,
            comments,
            PendingStats(known, flat, reduction.formula),
        )
    if reencode or symmetry:
        residual.nv = max(nv, max(map(abs, reduction.formula.literals), default=0))
    reserve(max(residual.nv, highest_frozen))
    if limit and fails:
        limit.residual = residual
        raise limit
    return residual
