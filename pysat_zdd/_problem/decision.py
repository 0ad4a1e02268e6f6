"""The board of a call that decides a formula."""

from __future__ import annotations

import math
from functools import partial

from .._base.fields import dataclass, replace
from .._base.flat import Flat, Ints, ints, refuted, with_ids_from
from .._binding.arguments import TraceUnits
from .._binding.elimination import Eliminate, Engine
from .._binding.graph import Split
from .._binding.reduction import Reduction
from .._binding.symmetry import ModelsOrdered, OrderModels
from .._schedule.log import log
from .._schedule.pieces import Native
from .._schedule.record import Record
from .board import Board
from .meaning import Meaning
from .part import ENGINE_OF, Attempt, Part, components
from .question import Answer, Question

_BUCKETS = {"zdd": [Engine.ZDD_BUCKETS], "bdd": [Engine.BDD_BUCKETS]}
# What is left to do once a plan has finished comes before any other work.
_FINISHING = 1000


@dataclass(frozen=True)
class OrderedFormula:
    """The formula with its symmetry broken."""

    task: OrderModels  # ready for a replay
    found: ModelsOrdered
    formula: Flat
    variables: int
    gives_cores: bool  # then it ends with the assumptions too, and no permutation moves one


class Decision(Board):
    def __init__(self, question: Question) -> None:
        super().__init__(question.run, question.techniques)
        self.question, self.cluster = question, question.cluster
        # Beside CDCL solvers the diagrams have a small share, and cubes make better use of slots.
        self.least_sent = math.inf if question.engine == "auto" else 0
        self.needs_proof, self.wants_core = question.needs_proof, bool(question.assumptions)
        self.meaning = Meaning(question.given, question.cache)
        self.whole = self._part(question.formula)
        self.ordered: OrderedFormula | None = None
        self.guess: list[int] = []  # literals that may be close to a model
        # Literals that hold in every model. A proof or a core would need to know why.
        self.units: list[int] = []
        self.exchanges_units = not (self.needs_proof or self.wants_core)
        self.answer: Answer | None = None
        self._units: Eliminate | None = None  # the propagation that has led to the parts
        self._propagated = Reduction(question.formula)
        self._winners: dict[Part, Attempt] = {}

    @property
    def is_settled(self) -> bool:
        """Whether there is an answer, and no better core to hope for."""
        if not (answer := self.answer):
            return False
        names_all = answer.model is None and answer.core is None
        return not (names_all and len(self.question.assumptions) > 1)

    def post(self, answer: Answer) -> None:
        log("%s: %ssatisfiable", answer.plan, "un" * (answer.model is None))
        if not self.answer or (answer.core is not None and not self.is_settled):
            self.answer = answer

    def take_answer(self) -> Answer | None:
        """An answer refers to its board, and that cycle would keep both until a collection."""
        answer, self.answer = self.answer, None
        return answer

    def _part(self, formula: Flat) -> Part:
        method = self.question.method
        lead, *others = _BUCKETS.get(self.question.engine, [Engine.BDD_BUCKETS, Engine.ZDD_BUCKETS])
        return Part(Eliminate(formula, lead, growth=method.bound), method.orders, others)

    async def split(self) -> None:
        """Propagates the unit clauses, and posts the components of the rest as parts."""
        if min(self.question.formula.sizes, default=2) < 2:
            self._units = Eliminate(self.question.formula, Engine.UNITS)
            outcome = self.run.require(await Native(self._units, reports=True))
            self._propagated = self._propagated.then(outcome)
        if self._propagated.is_refuted:
            return await self.refute(None, self._units)
        rest = replace(self._propagated.formula, ids=None)  # numbered by position, for a replay
        for formula in components(rest, self.run.require(await Native(Split(rest)))):
            self.add(self._part(formula))
        self.has_all_parts = True
        if cache := self.question.cache:
            earlier, cache.solved = cache.solved, {}
            for part in self.parts:
                if winner := earlier.get(_key(part.formula)):
                    await self.accept(part, winner)

    async def accept(self, part: Part, attempt: Attempt) -> None:
        if attempt.refutes:
            return await self.refute(attempt, self._units)
        self._winners[part] = winner = await self._with_trail(attempt)
        part.is_open = False
        if cache := self.question.cache:
            cache.solved[_key(part.formula)] = winner
        if len(self._winners) == len(self.parts):
            self._satisfy(self._propagated, [self._winners[it] for it in self.parts], self._units)

    async def accept_on_whole(self, attempt: Attempt, has_core: bool = True) -> None:
        """Of a plan for the formula as it was given, before any propagation."""
        start = Reduction(self.question.formula)
        if not attempt.refutes:
            return self._satisfy(start, [await self._with_trail(attempt)], None)
        units = ints(clause[0] for clause in attempt.outcome.core if len(clause) == 1)
        self._post_refutation(attempt, None, units if has_core else None)

    async def refute(self, attempt: Attempt | None, units: Eliminate | None) -> None:
        """The plan is for some of what this propagation leaves. Without a plan that is refuted."""
        core = None
        if units and self.wants_core:
            used = (attempt.outcome.core or attempt.plan.task.formula) if attempt else Flat()
            traced = await Native(TraceUnits(units.formula, used), promise=_FINISHING)
            core = traced.units if traced.finished else None
        self._post_refutation(attempt, units, core)

    async def _with_trail(self, attempt: Attempt) -> Attempt:
        """A long run drops what it takes to give a model, and so does an executor."""
        if attempt.outcome.has_residual:
            return attempt
        again = Native(replace(attempt.plan.task, full_trail=True), promise=_FINISHING)
        return Attempt(attempt.plan, self.run.require(await again))

    def _satisfy(self, start: Reduction, winners: list[Attempt], units: Eliminate | None) -> None:
        trail, eliminated = start.trail[:], start.eliminated[:]
        for winner in winners:
            trail += winner.outcome.trail
            eliminated += winner.outcome.eliminated
        model = Reduction(Flat(), trail).restore(ints(), self.question.given.variables)
        plan, write = winners[-1].plan, partial(self._replay, units, winners, False)
        self.post(Answer(model, plan.engine, str(plan), write, eliminated=len(eliminated)))

    def _post_refutation(
        self, attempt: Attempt | None, units: Eliminate | None, core: Ints | None
    ) -> None:
        write = partial(self._replay, units, [attempt] if attempt else [], True)
        eliminated = len(self._propagated.eliminated) if units else 0
        engine, name, task = ENGINE_OF[self.whole.task.engine], "unit propagation", None
        if attempt:
            engine, name, task = attempt.plan.engine, str(attempt.plan), attempt.plan.task
            eliminated += len(attempt.outcome.eliminated)
        self.post(Answer(None, engine, name, write, core, refuted(), eliminated, task))

    def _replay(
        self, units: Eliminate | None, winners: list[Attempt], refutes: bool, record: Record
    ) -> None:
        """Plans compete without logging, so the winners run again."""
        if not (record.traces or (record.proof and refutes)):
            return
        run = self.run
        ids = run.require(run.execute(units, record, silent=True)).residual.ids if units else None
        for winner in winners:
            winner.plan.note_in(record)
            task = replace(winner.plan.task, full_trail=not refutes)
            task.formula = with_ids_from(ids, task.formula) if ids else task.formula
            run.require(run.execute(task, record, silent=True))


def _key(part: Flat) -> bytes:
    return (ints([len(part)]) + part.sizes + part.literals).tobytes()
