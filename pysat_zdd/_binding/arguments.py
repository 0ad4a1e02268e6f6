"""The jobs of native/interface/arguments.h."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

from .._base.fields import dataclass, field
from .._base.flat import Flat, Ints, ints
from .core import lib
from .elimination import Reduce
from .jobs import Outcome, Task
from .structs import READERS, read


class Relation(IntEnum):
    AT_LEAST = lib.PZ_AT_LEAST
    EXACTLY = lib.PZ_EXACTLY
    PARITY = lib.PZ_PARITY


@dataclass(eq=False)
class Constraints:
    literals: Flat
    relations: Ints
    bounds: Ints
    supports: Flat

    def __len__(self) -> int:
        return len(self.bounds)

    def only(self, positions: Sequence[int]) -> Constraints:
        literals, supports = list(self.literals), list(self.supports)
        return Constraints(
            Flat.of(literals[i] for i in positions),
            ints(self.relations[i] for i in positions),
            ints(self.bounds[i] for i in positions),
            Flat.of(supports[i] for i in positions),
        )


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

    def __bool__(self) -> bool:
        return bool(self.sums or self.has_model)


@dataclass(eq=False)
class Recovered:
    constraints: Constraints
    fingerprints: Ints


READERS["pz_recovered"] = lambda struct: read(struct, Recovered)
READERS["pz_constraints"] = lambda struct: read(struct, Constraints)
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


@dataclass(eq=False)
class Prove(Reduce):
    function = "pz_prove"

    argument: Argument
    wants_core: bool = False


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
