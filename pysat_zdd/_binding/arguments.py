"""The jobs of native/interface/arguments.h."""

from __future__ import annotations

from enum import IntEnum

from .._base.fields import dataclass, field
from .._base.flat import Flat, Ints, ints, longs
from .constraints import Constraints
from .core import lib
from .elimination import Reduce
from .jobs import Outcome, Task
from .structs import READERS, read


class Rule(IntEnum):
    SUM = lib.PZ_SUM
    ROUNDING = lib.PZ_ROUNDING
    CLIQUE = lib.PZ_CLIQUE
    PROPAGATION = lib.PZ_PROPAGATION
    LIFTING = lib.PZ_LIFTING


@dataclass(eq=False)
class Argument:
    constraints: Constraints
    modulus: int
    sums: Flat
    factors: Ints
    cubes: Flat = field(default_factory=Flat)
    atom_of_cube: Ints = field(default_factory=ints)
    has_model: bool = False
    model: Ints = field(default_factory=ints)
    derived: Constraints = field(default_factory=Constraints)
    rules: Ints = field(default_factory=ints)
    divisors: Ints = field(default_factory=longs)

    def __bool__(self) -> bool:
        return bool(self.sums or self.has_model)


@dataclass(eq=False)
class Recovered:
    constraints: Constraints
    fingerprints: Ints


READERS["pz_recovered"] = lambda struct: read(struct, Recovered)
READERS["pz_argument"] = lambda struct: read(struct, Argument)


@dataclass(eq=False)
class Searched(Outcome):
    argument: Argument
    system: Constraints
    is_cut_short: bool
    ticks: int
    guess: Ints
    recovered: Recovered


@dataclass(eq=False)
class Search(Task[Searched]):
    function, outcome = "pz_search", Searched

    formula: Flat
    ticks: int
    most_ticks: int = 0
    wants_facts: bool = False
    wants_recovered: bool = False
    earlier: Recovered | None = None
    known: Constraints | None = None


@dataclass(eq=False)
class Prove(Reduce):
    function = "pz_prove"

    argument: Argument
    wants_core: bool = False
    stated: Constraints | None = None
    needs_proof: bool = False


class Closeness(IntEnum):
    ON_CYCLES = lib.PZ_ON_CYCLES
    TWO_NEAR = lib.PZ_TWO_NEAR
    ALL_NEAR = lib.PZ_ALL_NEAR


@dataclass(eq=False)
class PartFound(Outcome):
    part: Flat


@dataclass(eq=False)
class FindPart(Task[PartFound]):
    function, outcome = "pz_find_part", PartFound

    formula: Flat
    ticks: int
    closeness: Closeness


@dataclass(eq=False)
class UnitsTraced(Outcome):
    units: Ints


@dataclass(eq=False)
class TraceUnits(Task[UnitsTraced]):
    function, outcome = "pz_trace_units", UnitsTraced

    formula: Flat
    shortened: Flat
