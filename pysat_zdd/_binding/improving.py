"""The structs and the jobs of native/interface/improving.h."""

from __future__ import annotations

from typing import Any

from .._base.fields import dataclass, field
from .._base.flat import Flat, Ints, ints, longs
from .constraints import Constraints
from .core import ffi, lib
from .jobs import Outcome, Task, allocated
from .structs import READERS, read


@dataclass(eq=False)
class Problem:
    formula: Flat
    constraints: Constraints
    costly: Ints = field(default_factory=ints)
    costs: Ints = field(default_factory=longs)

    @property
    def size(self) -> int:
        """In literals."""
        return len(self.formula.literals) + len(self.constraints.literals.literals)

    def variables(self) -> set[int]:
        lists = self.formula.literals, self.constraints.literals.literals, self.costly
        return set(map(abs, set().union(*lists)))


READERS["pz_problem"] = lambda struct: read(struct, Problem)


def new_walker(memory_limit: int) -> Any:
    return ffi.gc(allocated(lib.pz_walker_open(memory_limit)), lib.pz_walker_free)


@dataclass(eq=False)
class Walked(Outcome):
    has_model: bool
    model: Ints
    has_ended: bool
    fewest_violated: int


@dataclass(eq=False)
class Walk(Task[Walked]):
    function, outcome = "pz_walk", Walked

    walker: Any
    problem: Problem
    seed: int
    start: Ints | None = None
    ticks: int = 0


@dataclass(eq=False)
class Surroundings(Outcome):
    problem: Problem
    is_whole: bool


@dataclass(eq=False)
class Neighbourhood(Task[Surroundings]):
    function, outcome = "pz_neighbourhood", Surroundings

    problem: Problem
    model: Ints
    seed: int
    size: int


@dataclass(eq=False)
class Met(Outcome):
    has_weighted_equation: bool
    has_model: bool
    model: Ints
    is_exhausted: bool


@dataclass(eq=False)
class Halves(Task[Met]):
    function, outcome = "pz_halves", Met

    problem: Problem
    below: int
    work: int


@dataclass(eq=False)
class Completed(Outcome):
    model: Ints


@dataclass(eq=False)
class Complete(Task[Completed]):
    function, outcome = "pz_complete", Completed

    formula: Flat
    values: Ints


@dataclass(eq=False)
class Appraised(Outcome):
    model: Ints
    paid: Ints


@dataclass(eq=False)
class Appraise(Task[Appraised]):
    function, outcome = "pz_appraise", Appraised

    formula: Flat
    constraints: Constraints | None
    costly: Ints
    soft_clauses: Flat
    variables: int
    values: Ints
