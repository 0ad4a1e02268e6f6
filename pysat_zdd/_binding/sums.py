"""The jobs of native/interface/sums.h."""

from __future__ import annotations

from enum import IntEnum
from typing import Any

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .arguments import Argument
from .constraints import Constraints
from .core import ffi, lib
from .jobs import Outcome, Task, allocated


class Relaxation(IntEnum):
    UNSOLVED = lib.PZ_UNSOLVED
    OPTIMAL = lib.PZ_OPTIMAL
    INFEASIBLE = lib.PZ_INFEASIBLE


def new_tree(memory_limit: int) -> Any:
    return ffi.gc(allocated(lib.pz_tree_open(memory_limit)), lib.pz_tree_free)


@dataclass(eq=False)
class Planted(Outcome):
    costs: Any


@dataclass(eq=False)
class Plant(Task[Planted]):
    function, outcome = "pz_plant", Planted

    tree: Any
    formula: Flat
    constraints: Constraints
    cube: Ints
    is_frugal: bool
    has_cost_bound: bool


@dataclass(eq=False)
class Branched(Outcome):
    has_model: bool
    asks: bool
    model: Ints
    refuted_bound: int
    removed: Ints
    starts: Ints
    columns: Ints
    entries: Any  # this and the bounds are arrays of doubles
    row_lower: Any
    row_upper: Any
    changed: Ints
    lower: Any
    upper: Any
    ticks: int
    depth: int
    leaves: int
    conflicts: int


@dataclass(eq=False)
class Branch(Task[Branched]):
    function, outcome = "pz_branch", Branched

    tree: Any
    relaxation: Relaxation = Relaxation.UNSOLVED
    values: Any = None
    duals: Any = None
    bound: int = 0


@dataclass(eq=False)
class Harvested(Outcome):
    argument: Argument
    splits: Ints


@dataclass(eq=False)
class Harvest(Task[Harvested]):
    function, outcome = "pz_harvest", Harvested

    tree: Any
