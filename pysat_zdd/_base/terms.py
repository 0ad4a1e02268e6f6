"""Weighted sums of literals."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .errors import InputError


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
