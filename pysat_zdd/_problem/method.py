"""The options that say how variables are chosen."""

from __future__ import annotations

from .._base.fields import dataclass
from .._base.flat import Ints


@dataclass(frozen=True)
class Orders:
    """The user's own; they override the planner's."""

    diagram: Ints | None = None
    elimination: Ints | None = None

    def __bool__(self) -> bool:
        return self.diagram is not None or self.elimination is not None


@dataclass(frozen=True)
class Method:
    strategy: str
    bound: int
    orders: Orders
    skipped: int = 0  # techniques of local elimination
    symmetry_after: int | None = None  # `eliminate` breaks symmetry, with variables above this one
