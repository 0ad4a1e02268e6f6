"""The names by which users choose techniques. docs/techniques.md describes each."""

from __future__ import annotations

from typing import Any

from .._base import checks
from .._base.errors import InputError

ORDERS = ("grid", "buckets", "bandwidth")
CDCL = ("cdcl", "light-cdcl", "elimination", "shuffled-cdcl", "cubes")
REFUTING = ("arguments", "sums", "minimum-sum", "loads", "symmetry", "circuits", "strays")
SOLVING = (*CDCL, "local-search", *REFUTING, *ORDERS)
IMPROVING = ("local-search", "improving-cdcl", "tightening-cdcl", "neighbourhoods", "mip")
MINIMIZING = (
    "cores",
    "halves",
    *IMPROVING,
    *REFUTING,
    *ORDERS,
    "cdcl",
    "elimination",
    "shuffled-cdcl",
    "cubes",
)
COUNTING = (
    "summing",
    *ORDERS,
    "circuits",
    "listing",
    "constraints",
    "backbone",
    "definitions",
    "cubes",
)


def chosen_of(techniques: Any, known: tuple[str, ...]) -> frozenset[str]:
    """None stands for all."""
    if techniques is None:
        return frozenset(known)
    names = (
        [techniques] if isinstance(techniques, str) else checks.as_list(techniques, "techniques")
    )
    if not names:
        raise InputError(f"techniques is empty: choose from {', '.join(known)}")
    return frozenset(checks.choice(name, "technique", known) for name in names)
