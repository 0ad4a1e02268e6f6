"""The jobs of native/interface/elimination.h."""

from __future__ import annotations

from enum import IntEnum

from .._base.fields import dataclass, field
from .._base.flat import Flat, Ints, Size
from .constraints import Constraints
from .core import lib
from .jobs import Outcome, Task


class Engine(IntEnum):
    UNITS = lib.PZ_UNITS
    LOCAL = lib.PZ_LOCAL
    ZDD_BUCKETS = lib.PZ_ZDD_BUCKETS
    BDD_BUCKETS = lib.PZ_BDD_BUCKETS
    ORIGINAL = lib.PZ_ORIGINAL
    NODE = lib.PZ_NODE
    CLAUSE = lib.PZ_CLAUSE
    BDD_DIRECT = lib.PZ_BDD_DIRECT
    BDD_FROM_ZDD = lib.PZ_BDD_FROM_ZDD
    NUMBER_BUCKETS = lib.PZ_NUMBER_BUCKETS


class Technique(IntEnum):
    SUBSTITUTION = lib.PZ_SUBSTITUTION
    MERGING_GATES = lib.PZ_MERGING_GATES
    PROBING = lib.PZ_PROBING
    SUBSUMPTION = lib.PZ_SUBSUMPTION
    VIVIFICATION = lib.PZ_VIVIFICATION


class Goal(IntEnum):
    DECIDE = lib.PZ_DECIDE
    BOUNDED = lib.PZ_BOUNDED
    PROJECT = lib.PZ_PROJECT
    COUNT = lib.PZ_COUNT
    COMPILE = lib.PZ_COMPILE


@dataclass(eq=False)
class Eliminated(Outcome):
    has_residual: bool
    residual: Flat
    eliminated: Ints
    trail: Ints
    models: int
    unlisted: Size
    core: Flat
    network: Ints


@dataclass(eq=False)
class Reduce(Task[Eliminated]):
    """Any family that takes a formula to a residual or to a refutation."""

    outcome = Eliminated

    formula: Flat
    full_trail: bool = field(default=False, kw_only=True)


@dataclass(eq=False)
class Eliminate(Reduce):
    function = "pz_eliminate"

    engine: Engine
    goal: Goal = Goal.DECIDE
    levels: Ints | None = None
    order: Ints | None = None
    groups: Ints | None = None
    frozen: Ints | None = None
    named: Ints | None = None
    growth: int = 0
    first_fresh: int = 0
    max_literals: int = 0
    skipped: int = 0
    reencodes: bool = False
    costly: Ints | None = None
    costs: Ints | None = None
    allowed: int = 0
    pinned: Ints | None = None
    constraints: Constraints | None = None


@dataclass(eq=False)
class Restored(Outcome):
    false_clause: int
    model: Ints


@dataclass(eq=False)
class Restore(Task[Restored]):
    function, outcome = "pz_restore", Restored

    residual: Flat
    trail: Ints
    model: Ints
    variables: int
