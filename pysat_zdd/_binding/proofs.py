"""The jobs of native/interface/proofs.h."""

from __future__ import annotations

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .jobs import Outcome, Task


@dataclass(eq=False)
class Elaborated(Outcome):
    steps_read: int


@dataclass(eq=False)
class Elaborate(Task[Elaborated]):
    function, outcome = "pz_elaborate", Elaborated

    formula: Flat
    drat_file: int
    names: Ints | None = None
    ends: Ints | None = None
    conclusions: Flat | None = None
    places: Ints | None = None


@dataclass(eq=False)
class Supposed(Outcome):
    ids: Ints
    guard: int
    definition: int


@dataclass(eq=False)
class Suppose(Task[Supposed]):
    function, outcome = "pz_suppose", Supposed

    literals: Ints


@dataclass(eq=False)
class Concluded(Outcome):
    id: int


@dataclass(eq=False)
class Conclude(Task[Concluded]):
    function, outcome = "pz_conclude", Concluded

    literals: Ints
    guard: int
    definition: int


@dataclass(eq=False)
class Forgotten(Outcome):
    deleted: int


@dataclass(eq=False)
class Forget(Task[Forgotten]):
    function, outcome = "pz_forget", Forgotten

    formula: Flat


@dataclass(eq=False)
class Checked(Outcome):
    is_verified: bool
    steps: int
    failing_step: int
    reason: bytes


@dataclass(eq=False)
class Check(Task[Checked]):
    function, outcome = "pz_check", Checked

    formula: Flat
    variables: int
    lrat_file: int
    target: Flat | None = None
