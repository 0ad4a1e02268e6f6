"""A formula whose symmetry is broken, and a CDCL solver that answers for the input with it."""

from __future__ import annotations

from typing import Any

from .._base.errors import Error
from .._base.fields import dataclass, replace
from .._base.flat import Flat, Ints, ints
from .._binding.symmetry import ModelsOrdered, OrderModels
from . import solvers
from .cdcl import Answer, Cdcl, extended
from .record import Record
from .run import Run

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


class OrderedCdcl(Cdcl):
    def __init__(self, run: Run, name: str | None, ordered: OrderedFormula) -> None:
        with_proof = ordered.task.is_provable
        assumed = len(ordered.assumptions) * ordered.gives_cores
        name = name or solvers.strongest_first(with_proof or bool(assumed))[0]
        super().__init__(run, name, ordered.formula, ordered.variables, with_proof, assumed)
        self._ordered = ordered

    def __str__(self) -> str:
        return f"{self.name}, {SUFFIX}"

    def _solve(self, solver: Any, conflicts: int | None = None) -> Answer | None:
        ordered, answer = self._ordered, super()._solve(solver)
        assert answer is not None
        if not answer.satisfiable:
            return answer if ordered.gives_cores else Answer(False, ordered.assumptions)
        own = {it for it in ordered.formula.variables() if it <= ordered.task.variables}
        model = ints(x for x in answer.literals if abs(x) in own)
        whole = extended(self._run, ordered.given, model) if ordered.found.is_relaxed else model
        if whole is None:
            raise Error("an encoding says more than its constraints")
        return Answer(True, whole)

    def append_proof(self, record: Record) -> None:
        if record.proof:
            replay = self._run.execute(replace(self._ordered.task, memory_limit=0), record)
            self._formula = self._run.require(replay).formula
            super().append_proof(record)
