"""Between constraints as people write them and the inequalities that the core takes."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .._base import checks
from .._base.errors import InputError, InputTypeError
from .._base.terms import plain_terms
from .._binding.constraint import Constraint, Relation
from .._binding.constraints import HEAVIEST


def inequality(literals: Sequence[int], weights: Sequence[int], bound: int) -> Constraint:
    """At least the bound, with each variable once and with the smallest positive weights."""
    if min(weights, default=1) < 1 or len(set(map(abs, literals))) < len(literals):
        literals, bound, weights = plain_terms(list(literals), bound, weights)
    if bound <= 0 or bound > sum(weights):
        return Constraint((), (), int(bound > 0))
    if max(weights) > bound:
        weights = [min(it, bound) for it in weights]
    if (divisor := math.gcd(*weights)) > 1:
        weights, bound = [it // divisor for it in weights], -(-bound // divisor)
    return Constraint(literals, weights, bound)


def parity(literals: Iterable[int], is_odd: bool) -> Constraint:
    present: dict[int, bool] = {}
    for literal in literals:
        present[abs(literal)] = not present.get(abs(literal))
        is_odd ^= literal < 0
    variables = [variable for variable, is_there in present.items() if is_there]
    return Constraint(variables, [1] * len(variables), int(is_odd), Relation.PARITY)


def within_reach(exact: Constraint) -> Constraint:
    """Itself, or else one that it implies, with weights that the core can add up."""
    if (total := sum(exact.weights)) <= HEAVIEST:
        return exact
    divisor = 2 * total // HEAVIEST + 1
    weights = [-(-it // divisor) for it in exact.weights]
    return exact._replace(weights=weights, bound=-(-exact.bound // divisor), is_exact=False)


def from_atmost(entry: Any, name: str) -> tuple[Constraint, int]:
    """From [literals, bound] or [literals, bound, weights]. Also its highest variable."""
    literals, weights, bound = _checked(entry, name)
    at_least = inequality(list(map(operator.neg, literals)), weights, sum(weights) - bound)
    return at_least, max(map(abs, literals), default=0)


def as_written(entry: Any) -> Constraint:
    """With the weights that its author would know again, for showing it."""
    literals, weights, bound = _checked(entry, "the constraint")
    negated, least, weights = plain_terms([-x for x in literals], sum(weights) - bound, weights)
    return Constraint(negated, weights, max(0, least))


def _checked(entry: Any, name: str) -> tuple[Sequence[int], list[int], int]:
    if not isinstance(entry, list | tuple) or len(entry) not in (2, 3):
        raise InputTypeError(
            f"{name} must be [literals, bound] or [literals, bound, weights], "
            f"got {checks.described(entry)}"
        )
    literals = checks.literals(checks.as_list(entry[0], name), name)
    bound, given = checks.integer(entry[1], f"{name}: the bound"), entry[2] if entry[2:] else None
    if isinstance(given, Mapping):
        given = [given.get(literal) for literal in literals] if given else None
    listed = [] if given is None else checks.as_list(given, f"{name}: the weights")
    weights = [checks.integer(it, f"{name}: the weights") for it in listed] or [1] * len(literals)
    if len(weights) != len(literals):
        raise InputError(f"{name} has {len(literals)} literals, but {len(weights)} weights")
    return literals, weights, bound


def atmost(literals: list[int], weights: list[int], bound: int) -> list[Any]:
    """PySAT's solvers and encoders take no negative weights."""
    if min(weights, default=0) < 0:
        literals = [x if weight >= 0 else -x for x, weight in zip(literals, weights, strict=True)]
        bound, weights = bound - sum(it for it in weights if it < 0), list(map(abs, weights))
    return [literals, bound] if set(weights) <= {1} else [literals, bound, weights.copy()]
