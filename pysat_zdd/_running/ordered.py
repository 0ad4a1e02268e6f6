"""A formula whose symmetry is broken."""

from __future__ import annotations

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .._binding.symmetry import ModelsOrdered, OrderModels

SUFFIX = "with symmetry broken"


@dataclass(frozen=True)
class OrderedFormula:
    task: OrderModels  # ready for a replay
    found: ModelsOrdered
    formula: Flat
    variables: int
    given: Flat  # the input, with the assumptions as its last clauses
    assumptions: Ints
    gives_cores: bool = False  # then it ends with the assumptions too, and no permutation moves one
