"""Preprocessing and projection."""

from __future__ import annotations

import warnings
from typing import Any

from .._base import checks
from .._base.checks import Clauses, Numbers, Path
from .._base.errors import InputError
from .._base.fields import replace
from .._base.flat import MAX_VARIABLE, Ints, ints
from .._calls.preprocessing import preprocess
from .._calls.projection import Projection
from .._formats.asked import Asked, warn_of_unknown
from .._formats.clauses import reserve
from .._formats.instance import Instance
from .._problem.method import Method
from .._schedule.record import Record
from .._schedule.run import Progress, Run
from .options import checked_method, traced_names
from .residual import Residual, make_residual
from .stats import PendingStats, figures

MAX_EFFORT = 2**20  # budgets stay within 64 bits


def eliminate(
    formula: Clauses,
    *,
    freeze: Numbers | None = None,
    variables: Numbers | None = None,
    keep: Numbers | None = None,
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
    names: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
) -> Residual:
    """Eliminates variables, to preprocess a formula or to project it.

    Without `variables` and `keep` it preprocesses: it removes the variables that go cheaply, and at
    a limit it returns what it has reached. With one of them it projects: exactly the chosen
    variables go, and at a limit it raises `LimitExceeded`. The options that are not listed here are
    those of `solve`.

    Args:
        formula: A formula of clauses only. For one with constraints, pass `encode(formula)`.
        freeze: Variables or literals that must stay, because later clauses, assumptions or costs
            use them. Unit clauses on them stay too.
        variables: The variables to project away, however much the formula grows.
        keep: The variables to project onto. All others are eliminated.
        bound: How much a step of preprocessing may grow the formula, as in `solve`.
        reencode: Whether shared nodes of the diagram may get fresh variables above `nv`. The size
            of a projection is then linear in its nodes. Preprocessing names only the nodes that
            save clauses, and only if the formula shrinks by a tenth.
        effort: A factor on the reasoning that comes before preprocessing; 0 turns that off.
        symmetry: Whether preprocessing adds clauses that break symmetry, and so loses models.
        proof: The file for a proof that the residual follows from the input.

    Examples:
        >>> eliminate([[1, 2], [-2, 3], [-3, 4]], variables=[2, 3]).clauses
        [[1, 4]]
        >>> eliminate([[1, 2], [-2, 3], [4]], freeze=[1, 3, 4]).clauses
        [[4], [1, 3]]
    """
    run = Run(threads, time_limit, memory_limit, progress)
    method = checked_method(strategy, bound, diagram_order, elimination_order)
    instance, frozen = Instance.of(formula), ints(map(abs, checks.literals(freeze, "freeze")))
    named = None if variables is None else checks.variables(variables, "variables")
    if keep is not None:
        if named is not None:
            raise InputError("pass either the variables to eliminate or those to keep, not both")
        instance, named = _onto(instance, checks.variables(keep, "keep") + frozen)
    if named is not None:
        _check_projection(instance.asked, named, frozen, method, effort, symmetry)
    if checks.flag(symmetry, "symmetry") and proof is not None:
        message = (
            "no symmetry is broken: the proof is to show that the residual follows from the input"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=2)
        symmetry = False
    files = proof, proof_format, binary, trace, traced_names(formula, instance, names, trace)
    return eliminated(instance, run, method, frozen, named, effort, reencode, files, symmetry)


def _onto(instance: Instance, kept: Ints) -> tuple[Instance, Ints]:
    """Of what was counted only the kept variables are, and all others are to be eliminated."""
    asked = instance.asked
    asked.require_meaningful(kept, "keep")
    warn_of_unknown(kept, asked.nv, "keep has", stacklevel=3)
    own = asked.own
    asked = asked.showing({variable for variable in kept if variable in own})
    return replace(instance, asked=asked), ints(sorted(instance.clauses.variables() - set(kept)))


def _check_projection(
    asked: Asked, named: Ints, frozen: Ints, method: Method, effort: float, symmetry: bool
) -> None:
    if both := set(named).intersection(frozen):
        raise InputError(f"variable {min(both)} is both frozen and among those to eliminate")
    if costly := asked.costly.intersection(named):
        raise InputError(f"variable {min(costly)} is in the objective, so it can't be eliminated")
    if symmetry:
        raise InputError("a projection keeps all models, so it can't break symmetry")
    if effort != 1:
        raise InputError("effort is for preprocessing: a projection does no reasoning")
    if method.bound and method.strategy not in ("node", "clause"):
        raise InputError(
            "a projection eliminates its variables whatever the growth: bound is for "
            "preprocessing, and for the strategies 'node' and 'clause'"
        )


def eliminated(
    instance: Instance,
    run: Run,
    method: Method,
    frozen: Ints,
    named: Ints | None,
    effort: float,
    reencode: bool = False,
    files: tuple[Any, ...] = (None, None, False, None),
    symmetry: bool = False,
) -> Residual:
    effort = min(checks.amount(effort, "effort"), MAX_EFFORT)
    flat, nv, asked = instance.clauses, instance.nv, instance.asked
    warn_of_unknown(asked.shown or (), nv, "the comments show", stacklevel=3)
    frozen = frozen + ints(sorted(asked.needed(flat.literals).difference(named or ())))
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
    highest_left = (
        max(map(abs, reduction.formula.literals), default=0) if reencode or symmetry else 0
    )
    if named is not None:
        asked = asked.after_projection(named, () if reduction.is_refuted else reduction.eliminated)
    elif not reduction.is_refuted:
        ordered = flat.variables().difference(frozen) if reduction.is_ordered else ()
        asked = asked.after_preprocessing(reduction.eliminated, ordered)
    with run.memory_errors():
        residual = make_residual(
            replace(reduction, highest_frozen=highest_frozen, highest_internal=nv),
            instance.asked.own_nv,
            asked.with_fresh(max(nv, highest_left)),
            PendingStats(known, flat, reduction.formula),
        )
    reserve(max(residual.nv, highest_frozen))
    if limit and fails:
        limit.residual = residual
        raise limit
    return residual
