"""A formula part of the way through elimination, with the way back to the input's models."""

from __future__ import annotations

from dataclasses import dataclass, field

from . import _machine
from ._errors import InputError
from ._flat import Flat, Ints, ints, refuted
from ._native import Kind, Outcome, Status, Task, run_inline
from ._pickling import State, pack, pack_formula, unpack, unpack_formula

_BYTES_PER_LITERAL = 48  # in a Python list


@dataclass(frozen=True)
class Reduction:
    formula: Flat
    trail: Ints = field(default_factory=ints)
    eliminated: Ints = field(default_factory=ints)
    is_refuted: bool = False
    highest_frozen: int = 0  # it may lie above the input's variables

    def as_plain(self) -> State:
        packed = {"trail": pack(self.trail), "eliminated": pack(self.eliminated)}
        return vars(self) | packed | {"formula": pack_formula(self.formula)}

    @classmethod
    def from_plain(cls, plain: State) -> Reduction:
        trail, eliminated = unpack(plain["trail"]), unpack(plain["eliminated"])
        formula = unpack_formula(plain["formula"])
        return cls(formula, trail, eliminated, plain["is_refuted"], plain["highest_frozen"])

    def then(self, outcome: Outcome) -> Reduction:
        """After one more stage, which has finished or has left a residual."""
        eliminated = self.eliminated + outcome.variables
        if outcome.status == Status.REFUTED:
            return Reduction(refuted(), ints(), eliminated, is_refuted=True)
        return Reduction(outcome.formula, self.trail + outcome.trail, eliminated)

    def restore(self, model: Ints, nv: int) -> Ints:
        """From a model of the formula to one of the input, over 1..nv and frozen variables."""
        if self.highest_frozen > nv:
            nv = max([nv, *(abs(x) for x in model if abs(x) <= self.highest_frozen)])
        if self.is_refuted:
            raise InputError("the formula is unsatisfiable, so there is no model to restore")
        if nv * _BYTES_PER_LITERAL > _machine.default_memory():
            raise InputError(
                f"the formula is satisfiable, but a model over 1..{nv} does not fit in memory: "
                "number the variables without large gaps"
            )
        task = Task(Kind.RESTORE, self.formula, first=self.trail, second=model, bound=nv)
        outcome = run_inline(task)
        outcome.raise_errors()
        if (falsified := outcome.numbers[0]) >= 0:
            raise InputError(f"this is no model of the residual: clause {falsified + 1} is false")
        return outcome.formula.literals
