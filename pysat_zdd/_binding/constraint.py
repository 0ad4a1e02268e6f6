"""A single constraint, as Python holds it."""

# No postponed annotations: NamedTuple would compile them, and a first compilation takes 3 ms.
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from .core import lib


class Relation(IntEnum):
    AT_LEAST = lib.PZ_AT_LEAST
    EXACTLY = lib.PZ_EXACTLY
    PARITY = lib.PZ_PARITY


class Constraint(NamedTuple):
    literals: Sequence[int]
    weights: Sequence[int]
    bound: int
    relation: int = Relation.AT_LEAST
    support: Sequence[int] = ()
    is_exact: bool = False
