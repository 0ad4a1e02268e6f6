"""The jobs of native/interface/graph.h."""

from __future__ import annotations

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .jobs import Outcome, Task, run_inline


@dataclass(eq=False)
class Renumbered(Outcome):
    names: Ints
    literals: Ints


@dataclass(eq=False)
class Renumber(Task[Renumbered]):
    function, outcome = "pz_renumber", Renumbered

    formula: Flat


@dataclass(eq=False)
class Components(Outcome):
    formula: Flat
    clause_counts: Ints


@dataclass(eq=False)
class Split(Task[Components]):
    function, outcome = "pz_split", Components

    formula: Flat


@dataclass(eq=False)
class Connected(Outcome):
    labels: Ints
    leaders: Ints


@dataclass(eq=False)
class Connect(Task[Connected]):
    function, outcome = "pz_connect", Connected

    formula: Flat
    labels: Ints


@dataclass(eq=False)
class Ordered(Outcome):
    elimination: Ints
    tree: Ints
    width: int
    entries: float


@dataclass(eq=False)
class Order(Task[Ordered]):
    function, outcome = "pz_order", Ordered

    formula: Flat
    by_fill: bool = False
    last: Ints | None = None
    max_width: int = 0
    is_thorough: bool = False


def variables_in(formula: Flat) -> Ints:
    """As `Flat.variables`, but with four bytes for each, as encodings may have millions."""
    return run_inline(Renumber(formula)).names
