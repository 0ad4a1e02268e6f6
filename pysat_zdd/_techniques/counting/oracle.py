"""A CDCL solver in this process, for many short questions about one part of a formula."""

from __future__ import annotations

from collections.abc import Iterable

from ..._base.flat import Flat, ints
from ..._binding.constraint import Constraint
from ..._binding.elimination import Eliminate
from ..._binding.graph import Renumber
from ..._problem.stated import encoded
from ..._pysat.names import QUICKEST
from ..._schedule.run import Run
from .. import effort


class Oracle:
    """Its variables are 1, 2, ... for `names`, and up to `variables` those of the encodings.

    A second copy of the part has the next as many.
    """

    def __init__(self, run: Run, part: Eliminate, purpose: str, has_copy: bool = False) -> None:
        """Raises `MemoryError` if it would take over half of the run's memory."""
        from ..._pysat.cdcl import Cdcl  # slow to import, and seldom needed

        numbered = run.require(run.execute(Renumber(part.formula), silent=True))
        self.names, self._run, self._purpose = numbered.names, run, purpose
        clauses = Flat(numbered.literals, part.formula.sizes)
        given = encoded(run, clauses, len(self.names), self._renumbered(part.constraints or ()))
        self.variables = shift = given.variables
        self.bytes = (1 + has_copy) * (
            effort.ORACLE_BYTES_PER_LITERAL * len(given.formula.literals)
            + effort.ORACLE_BYTES_PER_VARIABLE * given.variables
        )
        if self.bytes > run.memory // 2:
            raise MemoryError
        self.solver, self._calls = Cdcl.named(QUICKEST), 0
        copies, sizes = [given.formula.literals], given.formula.sizes
        self.conflicts = min(effort.ORACLE_CONFLICTS, 1 + effort.ORACLE_WORK // len(copies[0]))
        if has_copy:
            copies.append(ints(x + shift if x > 0 else x - shift for x in copies[0]))
        for literals in copies:
            self.solver.load(Flat(literals, sizes))

    def _renumbered(self, constraints: Iterable[Constraint]) -> list[Constraint]:
        numbers = {s * name: s * i for i, name in enumerate(self.names, 1) for s in (1, -1)}
        return [
            Constraint([numbers[x] for x in literals], [min(w, bound) for w in weights], bound)
            for literals, weights, bound, *_ in constraints
        ]

    def numbers_of(self, variables: set[int]) -> list[int]:
        return [number for number, name in enumerate(self.names, 1) if name in variables]

    def ask(self, assumed: list[int]) -> bool | None:
        self._run.check(self._purpose)
        self._calls += 1
        return self.solver.search(assumed, self.conflicts)

    def model(self) -> list[int]:
        return self.solver.answer(True) or []

    def work(self) -> int:
        """So far, in about the diagrams' units. Unlike time, it is the same on any machine."""
        done = self.solver.counts()
        return int(
            done["propagations"] * effort.WORK_PER_PROPAGATION
            + done["conflicts"] * effort.WORK_PER_CONFLICT
            + self._calls * (effort.WORK_PER_CALL + self.variables * effort.WORK_PER_VALUE)
        )
