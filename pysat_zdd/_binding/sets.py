"""The jobs of native/interface/sets.h."""

from __future__ import annotations

from enum import IntEnum

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .core import lib
from .jobs import Outcome, Task


class Operation(IntEnum):
    UNION = lib.PZ_UNION
    UNION_FREE = lib.PZ_UNION_FREE
    DIFFERENCE = lib.PZ_DIFFERENCE
    DISTRIBUTE = lib.PZ_DISTRIBUTE
    MINIMAL = lib.PZ_MINIMAL
    POSITIVE = lib.PZ_POSITIVE
    NEGATIVE = lib.PZ_NEGATIVE
    WITHOUT = lib.PZ_WITHOUT
    EXTRACT = lib.PZ_EXTRACT


@dataclass(eq=False)
class SetMade(Outcome):
    diagram: Ints
    nodes: int


@dataclass(eq=False)
class BuildSet(Task[SetMade]):
    function, outcome = "pz_build_set", SetMade

    formula: Flat
    only_measure: bool = False


@dataclass(eq=False)
class Operate(Task[SetMade]):
    function, outcome = "pz_operate", SetMade

    operation: Operation
    set: Ints
    other: Ints | None = None
    variable: int = 0
