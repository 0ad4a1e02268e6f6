"""Tries a technique's plans for a part under budgets that grow geometrically, until one finishes.

A wrong plan blows up within a few steps, while a right one has steps of even cost. So the budget is
for each step, with a looser one for the whole. It counts recursive calls on a single thread, so a
plan finishes in the same round on any machine.
"""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial
from typing import TypeAlias, TypeVar

from .._base.fields import replace
from .._base.flat import Flat
from .._binding.elimination import Eliminated, Reduce
from .._binding.jobs import Status
from .._problem.board import Board
from .._problem.part import Attempt, Part, Plan
from .._schedule.pieces import Native, Piece
from .._schedule.run import Run
from .._schedule.technique import Work, together, until
from . import effort

B = TypeVar("B", bound=Board)

Accept: TypeAlias = Callable[[Attempt], Awaitable[object]]


def first_budget(literals: int) -> int:
    return effort.FIRST_BUDGET + effort.BUDGET_PER_LITERAL * literals


class Contest:
    """A plan drops out once it has ended for any reason but its budget."""

    def __init__(self, board: Board, part: Part, accept: Accept | None = None) -> None:
        """`accept` gets each plan that finishes, in place of the board."""
        self.board, self.part = board, part
        self._accept = accept or partial(board.accept, part)
        self._plans: list[Plan[Reduce]] = []
        self._budget = first_budget(len(part.task.formula.literals))

    async def enter(self, plan: Plan[Reduce]) -> None:
        """Tries the plan with this round's budget."""
        step = int(self._budget * plan.weight)
        total = step * effort.STEPS_PER_TOTAL[self.part.task.goal]
        task = replace(plan.task, threads=1, step_budget=step, total_budget=total)
        piece: Piece[Eliminated] = _Try(task, effort.CHARGED_STEPS * self._budget, plan)
        if (cluster := self.board.cluster) and step >= self.board.least_sent:
            from .._schedule.remote import Remote

            piece = Remote(cluster, _verdict, task.formula, replace(task, formula=Flat()), piece)
        if (outcome := await piece).status == Status.OUT_OF_WORK:
            self._plans.append(plan)
        elif outcome.finished or outcome.status == Status.TOO_LARGE:
            await self._accept(Attempt(plan, outcome))

    async def run_to_end(self, plan: Plan[Reduce], threads: int) -> None:
        outcome = await Native(replace(plan.task, threads=threads), reports=True)
        if outcome.finished or outcome.status == Status.TOO_LARGE:
            await self._accept(Attempt(plan, outcome))

    async def next_round(self) -> None:
        """Tries all the plans again, side by side, with a larger budget."""
        self._budget *= effort.GROWTH
        plans, self._plans = self._plans if self._budget <= effort.MAX_BUDGET else [], []
        sure = min(plans, key=lambda it: it.most_work, default=None)
        if sure and sure.most_work <= self._budget * effort.SURE_STEPS:
            # Its worst case is near the budget, so it gains more from all threads than from rivals.
            plans = [it for it in plans if it is not sure]
            await self.run_to_end(sure, self.board.run.threads)
        if plans:
            await together(map(self.enter, plans))

    async def finish(self) -> None:
        while self._plans:
            await self.next_round()


class _Try(Native[Eliminated]):
    """One that finishes is not charged, so the technique that suits many parts keeps its turn."""

    def __init__(self, task: Reduce, work: float, plan: Plan[Reduce]) -> None:
        promise = plan.weight if plan.weight >= effort.ARGUMENT_WEIGHT else plan.promise
        super().__init__(task, work * min(1, plan.weight), promise, reports=True)

    def has_ended(self) -> bool:
        if (has_ended := super().has_ended()) and self._outcome.finished:
            self.work = 0
        return has_ended


def _verdict(formula: Callable[[], Flat], task: Reduce, run: Run) -> Eliminated:
    """What an executor runs. The caller replays a winner, and takes over what lacks memory."""
    outcome = run.execute(replace(task, formula=formula()))
    if outcome.status in (Status.OUT_OF_MEMORY, Status.CANCELLED):
        raise run.limit_of(outcome)
    return replace(outcome, trail=outcome.trail[:0], has_residual=False)


async def on_each_part(board: B, work: Callable[[B, Part], Work], takes_all: bool = False) -> None:
    """Works on each part until that is closed. Unless `takes_all`, not where it has one plan."""
    taken = 0

    async def lane() -> None:
        nonlocal taken
        while taken < len(board.parts):
            part, taken = board.parts[taken], taken + 1
            if part.is_open and (takes_all or not part.has_one_plan):
                await _while_open(part, work(board, part))

    while taken < len(board.parts) or not board.has_all_parts:
        await until(lambda: taken < len(board.parts) or board.has_all_parts)
        await together(lane() for _ in range(min(effort.PARTS_AT_ONCE, len(board.parts) - taken)))


async def _while_open(part: Part, work: Work) -> None:
    await together([work], until=lambda: not part.is_open)


Source: TypeAlias = Callable[[Contest], Work]


def by_contests(source: Source, takes_all: bool = False) -> Callable[[Board], Work]:
    """The technique that tries the source's plans on each part."""

    async def on_part(board: Board, part: Part) -> None:
        contest = Contest(board, part)
        await source(contest)
        await contest.finish()

    return partial(on_each_part, work=on_part, takes_all=takes_all)
