"""A formula part of the way through elimination, with the way back to the input's models."""

from __future__ import annotations

from typing import Any

from .._base import machine
from .._base.errors import InputError
from .._base.fields import dataclass, field
from .._base.flat import Flat, Ints, ints, refuted
from .elimination import Eliminated, Restore
from .jobs import Status, run_inline

_BYTES_PER_LITERAL = 48  # in a Python list


class NoModel(InputError):
    """What was given as a model falsifies a clause."""

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, self.args  # pickles name public classes only


def require_room_for_model(nv: int) -> None:
    if nv * _BYTES_PER_LITERAL > machine.default_memory():
        raise InputError(
            f"a model over 1..{nv} does not fit in memory: number the variables without large gaps"
        )


@dataclass(frozen=True)
class Reduction:
    formula: Flat
    trail: Ints = field(default_factory=ints)
    eliminated: Ints = field(default_factory=ints)
    is_refuted: bool = False
    highest_frozen: int = 0  # it may lie above the input's variables
    highest_internal: int = 0  # the trail may have these, though a model of the input does not
    is_ordered: bool = False  # whether it has clauses that break symmetry

    def then(self, outcome: Eliminated) -> Reduction:
        """After one more stage, which has finished or has left a residual."""
        eliminated = self.eliminated + outcome.eliminated
        if outcome.status == Status.REFUTED:
            return Reduction(refuted(), ints(), eliminated, is_refuted=True)
        return Reduction(outcome.residual, self.trail + outcome.trail, eliminated)

    def restore(self, model: Ints, nv: int) -> Ints:
        """From a model of the formula to one of the input, over 1..nv and frozen variables."""
        if self.highest_frozen > nv:
            nv = max([nv, *(abs(x) for x in model if abs(x) <= self.highest_frozen)])
        if self.is_refuted:
            raise InputError("the formula is unsatisfiable, so there is no model to restore")
        require_room_for_model(max(nv, self.highest_internal))
        outcome = run_inline(
            Restore(self.formula, self.trail, model, max(nv, self.highest_internal))
        )
        outcome.raise_errors()
        if clause := outcome.false_clause:
            raise NoModel(f"this is no model of the residual: clause {clause} is false")
        return outcome.model[:nv]
