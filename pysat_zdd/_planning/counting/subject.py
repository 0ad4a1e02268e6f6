"""What is counted."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base.fields import dataclass, field, replace
from ..._base.flat import Flat, joined
from ..._binding.constraint import Constraint


@dataclass(frozen=True)
class Subject:
    formula: Flat
    counted: set[int]
    pinned: set[int] = field(default_factory=set)  # counted, and the network must have them
    defined: set[int] = field(default_factory=set)  # hidden, but the counted ones define them
    constraints: Sequence[Constraint] = ()  # inequalities that hold too

    def with_clauses(self, implied: Flat) -> Subject:
        return replace(self, formula=joined([self.formula, implied], with_ids=False))
