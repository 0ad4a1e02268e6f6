"""A call that the partner's first slice has not answered. It runs the table of `solve`, in which
the partner takes the place of the first CDCL solver."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence
from functools import partial

from .._base.errors import LimitExceeded
from .._base.fields import dataclass, field, replace
from .._base.flat import Flat, ints, longs
from .._binding.constraint import Constraint
from .._binding.elimination import Reduce
from .._calls.deciding import allowed, cdcl_rows, diagram_rows, wait_for_core
from .._problem.cache import Cache
from .._problem.decision import Decision
from .._problem.question import Answer, Question
from .._problem.stated import encoded
from .._schedule.loop import Loop
from .._schedule.run import Run
from .._schedule.technique import Row, together
from . import effort
from .slices import Slices


@dataclass(frozen=True)
class Refutation:
    plan: str
    core: list[int]
    task: Reduce | None  # refutes what the core leaves of some clauses; None if propagation does


@dataclass(frozen=True)
class Model:
    plan: str
    literals: list[int]


@dataclass
class HardCalls:
    """Those of one solver, and how the other techniques have fared in them. Times are seconds."""

    techniques: frozenset[str]
    needs_proof: bool
    threads: int
    memory: int
    cache: Cache = field(default_factory=Cache)
    wasted: float = 0  # in calls that the others have not answered, since their last answer
    waited: float = 0  # by the others, since their last try; it adds up over calls

    def alone(self, slices: Slices, seconds: float = math.inf) -> None:
        """The partner searches, for so long or until the call is over."""
        table: list[Row[None]] = [Row("partner", lambda _: slices.search(), 1)]
        with Loop(Run(1), table, None, is_timed=True) as loop:
            loop.run(lambda: slices.is_over, seconds)
            self.waited += loop.now
        if loop.setback and not slices.is_over:  # without a limit, None would pass for False
            raise MemoryError

    def outlasts_head_start(self, slices: Slices, literals: int) -> bool:
        """The partner first searches alone. True if the call is still open after that."""
        usual = effort.HEAD_START + effort.HEAD_START_PER_LITERAL * literals
        added = min(effort.HEAD_START_PER_WASTE * self.wasted, effort.MAX_ADDED_HEAD_START)
        if usual + added > self.waited:
            self.alone(slices, usual + added - self.waited)
        if slices.status is not None:  # only what was added has been earned for a later call
            self.waited = max(0, self.waited - usual)
        if not slices.is_over:
            self.waited = 0
        return not slices.is_over

    def decide(
        self, slices: Slices, clauses: Flat, constraints: Sequence[Constraint]
    ) -> Refutation | Model | None:
        """What another technique has found. Otherwise the slices have the partner's status."""
        if not self.outlasts_head_start(slices, len(clauses.literals)):
            return None
        self.cache.lasting_clauses = len(clauses)
        run, assumed = Run(self.threads, memory_limit=self.memory), slices.assumed
        with contextlib.suppress(LimitExceeded, MemoryError):
            lists = [clauses.literals, assumed, *(it.literals for it in constraints)]
            variables = set(map(abs, set().union(*lists)))
            # A copy, as a propagator may add clauses while a job reads them.
            own = Flat(clauses.literals[:], clauses.sizes[:])
            given = encoded(run, own, max(variables, default=0), constraints, ints(assumed))
            run.set_aside(given.overhead)
            question = Question(run, given, ints(assumed), self.techniques, self.needs_proof)
            if answer := self.race(Decision(replace(question, cache=self.cache)), slices):
                return _for_the_partner(answer, question, variables)
        self.wasted = 0 if slices.has_followed_guess else self.wasted + run.elapsed()
        return None

    def race(self, board: Decision, slices: Slices) -> Answer | None:
        rows = diagram_rows(board.question)
        if not self.needs_proof:  # their steps would not fit in with the partner's
            rows += filter(None, map(_beside_partner, cdcl_rows(board.question)))
        favour = min(effort.MOST_FAVOURED, 1 + self.wasted / effort.DOUBLING_WASTE)
        share = effort.PARTNER_SHARE * favour
        table = [Row("partner", partial(_partner, slices), share)]
        with Loop(board.run, table + allowed(board.question, rows), board, is_timed=True) as loop:
            loop.run(until=lambda: board.answer or slices.is_over)
            if board.answer:
                wait_for_core(loop, board, until=lambda: slices.is_over)
        answer = board.take_answer()
        return answer if slices.status is None else None


def _beside_partner(row: Row[Decision]) -> Row[Decision] | None:
    """The partner is the first solver, so the strongest takes the place of the light one."""
    if row.name == "cdcl":
        return replace(row, share=effort.CDCL_SHARE, after=effort.CDCL_AFTER)
    return None if row.name == "light-cdcl" else row


async def _partner(slices: Slices, board: Decision) -> None:
    while not slices.is_over:
        await together([slices.search()], until=lambda: board.guess and slices.takes_advice)
        if guess := board.guess:
            board.guess, highest = [], board.question.given.own_variables
            await slices.follow([literal for literal in guess if abs(literal) <= highest])


def _for_the_partner(answer: Answer, question: Question, variables: set[int]) -> Refutation | Model:
    if answer.model is not None:
        return Model(answer.plan, [x for x in answer.model if abs(x) in variables])
    assumed, task = question.assumptions, answer.task
    used = set(assumed if answer.core is None else answer.core)
    if task and task.formula is question.formula:
        # A replay must not use the other assumptions, which are the last clauses.
        ids = longs(range(1, len(task.formula) + 1))
        for position, literal in enumerate(assumed, len(ids) - len(assumed)):
            ids[position] *= literal in used
        task = replace(task, formula=replace(task.formula, ids=ids))
    return Refutation(answer.plan, [x for x in dict.fromkeys(assumed) if x in used], task)
