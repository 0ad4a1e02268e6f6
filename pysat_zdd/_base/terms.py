"""Weighted sums of literals."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from . import checks
from .errors import InputError, InputTypeError


def checked_terms(literals: list[int], bound: Any, weights: Any) -> tuple[Any, list[Any]]:
    """The bound and a list of the weights, in Python's own numbers, which can't overflow."""
    if isinstance(weights, Mapping) and weights:
        weights = [weights.get(literal) for literal in literals]
    listed = [_number(it, "a weight") for it in (() if weights is None else weights)]
    bound = _number(bound, "the bound")
    return math.floor(bound) if all(type(it) is int for it in listed) else bound, listed


def _number(value: Any, name: str) -> Any:
    if isinstance(value, numbers.Integral):
        return int(value)
    if not (isinstance(value, numbers.Real | Decimal) and math.isfinite(value)):
        raise InputTypeError(f"{name} must be a finite number, got {checks.described(value)}")
    return value if isinstance(value, numbers.Rational | Decimal) else float(value)


def plain_terms(literals: list[int], bound: Any, weights: Any) -> tuple[list[int], Any, list[Any]]:
    """The same bound on a sum with each variable once, and positive weights of any type."""
    if isinstance(weights, Mapping):
        weights = [weights[literal] for literal in literals] if weights else []
    if len(weights := list(weights) or [1] * len(literals)) != len(literals):
        raise InputError(f"the constraint has {len(literals)} literals, but {len(weights)} weights")
    factors: dict[int, Any] = {}
    for literal, weight in zip(literals, weights, strict=True):
        factors[abs(literal)] = factors.get(abs(literal), 0) + (weight if literal > 0 else -weight)
        bound -= weight if literal < 0 else 0
    bound -= sum(it for it in factors.values() if it < 0)
    terms = {variable if it > 0 else -variable: abs(it) for variable, it in factors.items() if it}
    return list(terms), bound, list(terms.values())
