"""A CDCL solver that answers for the input with an ordered formula."""

from __future__ import annotations

from typing import Any

from .._base.errors import Error
from .._base.fields import replace
from .._base.flat import ints
from . import solvers
from .cdcl import Answer, Cdcl, extended
from .ordered import SUFFIX, OrderedFormula
from .record import Record
from .run import Run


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
