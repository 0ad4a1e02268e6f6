"""The engines that have a CDCL solver: the race of `auto`, and `hybrid`.

The planner is imported once a solver is at work, as small formulas never need it.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ..._base.errors import LimitExceeded
from ..._base.flat import MAX_VARIABLE, Flat, Ints, ints
from ..._binding.reduction import Reduction
from ..._running import effort, solvers
from ..._running.cdcl import AfterElimination, Answer, Cdcl
from ..._running.race import Referee, RivalNeedsMemory, RivalWon
from ..._running.record import Record
from ..._running.run import Run
from .question import Question, Verdict

if TYPE_CHECKING:
    from ..._running.ordered import OrderedFormula


class WithCdcl:
    def __init__(self, asked: Question, owner: contextlib.ExitStack) -> None:
        self._asked, self._owner = asked, owner
        self._with_proof = asked.record.proof is not None

    def _names(self, assumed: int = 0) -> list[str]:
        chosen = self._asked.solver
        return [chosen] if chosen else solvers.strongest_first(self._with_proof or bool(assumed))

    def _begin(self, formula: Flat, nv: int, assumed: int = 0) -> tuple[Cdcl, Answer | None]:
        """A solver that has answered at once, or one that is at work."""
        run, enter = self._asked.run, self._owner.enter_context
        first = self._asked.solver or solvers.QUICKEST
        solver = enter(Cdcl(run, first, formula, nv, self._with_proof, assumed))
        if not (answer := solver.try_briefly()):
            solver.name = self._names(assumed)[0]
            solver.start()
        return solver, answer

    def _accept(self, solver: Cdcl, answer: Answer) -> Ints | None:
        self._asked.record.note(f"{solver}: {'' if answer.satisfiable else 'un'}satisfiable")
        if answer.satisfiable:
            return answer.literals
        solver.append_proof(self._asked.record)
        return None

    def _preprocessor(self, reencode: bool, scale: float) -> Callable[[Run, Record], Reduction]:
        from .preprocessing import preprocess

        asked = self._asked
        first_fresh = asked.nv + 1 if reencode and asked.nv < MAX_VARIABLE // 2 else 0

        def reduce(run: Run, record: Record) -> Reduction:
            reduction, limit = preprocess(
                run, record, asked.formula, asked.method, ints(), first_fresh, scale
            )
            if limit:
                raise limit
            return reduction

        return reduce

    def hybrid(self) -> Verdict:
        asked, model, name = self._asked, None, self._names()[0]
        reduction = self._preprocessor(reencode=True, scale=1)(asked.run, asked.record)
        left = reduction.formula
        if not reduction.is_refuted:
            solver, answer = self._begin(left, max(left.variables(), default=0))
            model, name = self._accept(solver, answer or solver.wait()), solver.name
        if model is not None:
            model = reduction.restore(model, asked.nv)
        return Verdict(model, "hybrid", f"hybrid: {name}", left, len(reduction.eliminated))

    def _reserves(self) -> Iterator[Cdcl]:
        asked = self._asked
        if asked.assumptions:  # they would give no core
            return
        # The newer solvers re-encode and merge gates themselves, so an older one gains most.
        names = [asked.solver] if asked.solver else [solvers.QUICKEST, *self._names()]
        for reencode in (True, False):
            reduce = self._preprocessor(reencode, scale=0)
            for name in names:
                reserve = AfterElimination(asked.run, name, asked.nv, self._with_proof, reduce)
                yield self._owner.enter_context(reserve)

    def _sprinter(self) -> Cdcl | None:
        asked, name = self._asked, solvers.QUICKEST if self._with_proof else solvers.LIGHTEST
        if asked.solver or len(asked.formula.literals) > effort.LARGEST_SPRINTED:
            return None
        assumed = len(asked.assumptions)
        solver = Cdcl(asked.run, name, asked.formula, asked.nv, self._with_proof, assumed)
        return self._owner.enter_context(solver)

    def race(self) -> Verdict:
        asked = self._asked
        rival, answer = self._begin(asked.formula, asked.nv, len(asked.assumptions))
        if not answer:
            literals = len(asked.formula.literals)
            referee = Referee(asked.run, rival, self._reserves(), literals, self._sprinter())
            found = None
            try:
                # Diagrams that run out of memory leave the field to the first solver.
                with (
                    contextlib.suppress(RivalNeedsMemory, LimitExceeded, MemoryError),
                    referee.racing(),
                ):
                    from ..._running.ordered_cdcl import OrderedCdcl
                    from .solving import Solving

                    def enter(ordered: OrderedFormula) -> None:
                        solver = OrderedCdcl(asked.run, asked.solver, ordered)
                        referee.favour(self._owner.enter_context(solver))

                    referee.give_head_start()
                    diagrams = Solving(asked, enter)
                    found = diagrams.search()
            except RivalWon as won:
                rival.stop()
                rival, answer = won.rival, won.answer
            if found:
                rival.stop()
                return diagrams.conclude(*found)
            answer = answer or rival.wait()
        model = self._accept(rival, answer)
        return Verdict(model, "cdcl", f"cdcl: {rival}", asked.formula, core=answer.literals)
