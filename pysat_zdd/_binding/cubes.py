"""The job of native/interface/cubes.h."""

from __future__ import annotations

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .jobs import Outcome, Task


@dataclass(eq=False)
class LookedAhead(Outcome):
    cubes: Flat
    free: Ints


@dataclass(eq=False)
class LookAhead(Task[LookedAhead]):
    function, outcome = "pz_look_ahead", LookedAhead

    formula: Flat
    cube: Ints
    depth: int
    free: int
    allowed: Ints | None = None
