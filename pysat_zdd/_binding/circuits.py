"""The jobs of native/interface/circuits.h."""

from __future__ import annotations

from enum import IntEnum

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .core import lib
from .elimination import Reduce
from .jobs import Outcome, Task


class CircuitMethod(IntEnum):
    MERGING = lib.PZ_MERGING
    TRUTH_TABLES = lib.PZ_TRUTH_TABLES
    FUNCTIONS = lib.PZ_FUNCTIONS


class InputOrder(IntEnum):
    INTERLEAVED = lib.PZ_INTERLEAVED
    DEPTH_FIRST = lib.PZ_DEPTH_FIRST


@dataclass(eq=False)
class DecideCircuit(Reduce):
    function = "pz_decide_circuit"

    method: CircuitMethod = CircuitMethod.MERGING
    order: InputOrder = InputOrder.INTERLEAVED
    depth: int = 0
    counts: bool = False
    shown: Ints | None = None


@dataclass(eq=False)
class Surveyed(Outcome):
    gates: int
    merged: int
    is_swept: bool
    is_decided: bool
    inputs: int
    suits_tables: bool


@dataclass(eq=False)
class SurveyCircuit(Task[Surveyed]):
    function, outcome = "pz_survey_circuit", Surveyed

    formula: Flat
    depth: int = 0
    counts: bool = False
    shown: Ints | None = None
