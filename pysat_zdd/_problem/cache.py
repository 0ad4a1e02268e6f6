"""What a `Solver` keeps from one hard call for the next."""

from __future__ import annotations

from .._base.fields import dataclass, field
from .._base.flat import Ints
from .._binding.arguments import Recovered
from .._binding.constraints import Constraints
from .part import Attempt


@dataclass
class Cache:
    lasting_clauses: int = 0  # so many of the formula's first will be in the next call's too
    constraints: Constraints = field(default_factory=Constraints)  # read from those
    weights: dict[int, list[Ints]] = field(default_factory=dict)  # that have fitted, by number
    survey: Recovered | None = None  # what the last search for an argument has recovered
    searches_failed: int = 0  # before the one that has last found an argument
    solved: dict[bytes, Attempt] = field(default_factory=dict)  # parts, by their clauses
