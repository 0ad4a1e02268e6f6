"""The job of native/interface/symmetry.h."""

from __future__ import annotations

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .constraints import Constraints
from .jobs import Outcome, Task


@dataclass(eq=False)
class ModelsOrdered(Outcome):
    formula: Flat
    added: int
    clauses: int
    unencoded: Constraints
    is_relaxed: bool
    variables: int
    permutations: Flat
    bits: float
    values: int
    is_cut_short: bool


@dataclass(eq=False)
class OrderModels(Task[ModelsOrdered]):
    function, outcome = "pz_order_models", ModelsOrdered

    formula: Flat
    constraints: Constraints | None
    frozen: Ints
    variables: int
    ticks: int
    least_share: float = 0
    is_for_solver: bool = False
    is_provable: bool = False
