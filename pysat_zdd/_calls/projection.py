"""Eliminating exactly the variables that the user names, and keeping the result small.

First go those that cost nothing. For the rest, plans compete: local elimination that prunes
redundant clauses as it goes, BDDs that end in an irredundant cover, and ZDD buckets.
"""

from __future__ import annotations

from .._base.errors import LimitExceeded
from .._base.fields import replace
from .._base.flat import Flat, Ints
from .._binding.elimination import Eliminate, Eliminated, Engine, Goal, Reduce
from .._binding.jobs import Status
from .._binding.reduction import Reduction
from .._problem.board import Board
from .._problem.method import Orders
from .._problem.part import PAPER_STRATEGIES, Attempt, Part, plain_plan
from .._schedule.effort import SECONDS_PER_WORK
from .._schedule.loop import Loop
from .._schedule.record import Record
from .._schedule.run import Run
from .._schedule.technique import Row
from .._techniques import effort
from .._techniques.contest import Contest, by_contests, first_budget
from .._techniques.orders.bandwidth import bandwidth
from .._techniques.orders.greedy import buckets
from .._techniques.reencoding import reencoding


async def _enter_pruning(contest: Contest) -> None:
    part = contest.part
    plan = plain_plan(replace(part.task, engine=Engine.LOCAL), part.orders)
    await contest.enter(replace(plan, name="pruning", weight=effort.PRUNING_WEIGHT))


def _table(failure: float) -> list[Row[Board]]:
    """`failure` is what a plan is charged that fails in its first round."""
    return [
        Row("pruning", by_contests(_enter_pruning, takes_all=True), share=4),
        Row("buckets", buckets, share=3),
        Row("bandwidth", bandwidth, share=1, after=2 * failure),
    ]


class _Residuals(Board):
    """The smallest residual so far, and the smallest of those that are too large to list."""

    def __init__(self, run: Run, part: Part) -> None:
        super().__init__(run, {"buckets"})
        self.add(part)
        self.has_all_parts = True
        self.best: Attempt | None = None
        self.unlisted: Eliminated | None = None
        self.is_final = False

    async def accept(self, part: Part, attempt: Attempt) -> None:
        outcome = attempt.outcome
        if outcome.status == Status.TOO_LARGE:
            self.unlisted = min(self.unlisted or outcome, outcome, key=_unlisted)
            # Only a BDD's cover is irredundant; the size of a ZDD says little about other plans.
            is_cover = attempt.plan.engine == "bdd"
            self.is_final |= is_cover and outcome.unlisted.clauses > effort.HOPELESS
        elif self.best is None or _size(outcome) < _size(self.best.outcome):
            self.best = attempt
            is_small = _size(outcome) <= effort.ACCEPTED_GROWTH * len(part.formula.literals)
            self.is_final = is_small or attempt.plan.engine == "local"


def max_literals(run: Run) -> int:
    return min(effort.MAX_LITERALS, run.memory // effort.BYTES_PER_LITERAL)


class Projection:
    """`reached` is a valid residual at all times."""

    def __init__(
        self, run: Run, record: Record, formula: Flat, named: Ints, first_fresh: int
    ) -> None:
        self._run, self._record, self._named, self._first_fresh = run, record, named, first_fresh
        self.reached = Reduction(formula)
        self.plan = "local"

    def attempt(self, strategy: str, bound: int, orders: Orders) -> LimitExceeded | None:
        try:
            with self._run.memory_errors():
                if strategy in PAPER_STRATEGIES:
                    task = replace(self._task(), engine=PAPER_STRATEGIES[strategy], growth=bound)
                    plan = plain_plan(task, orders)
                    self.plan = str(plan)
                    self._advance(plan.task)
                else:
                    self._compete(strategy, orders)
        except LimitExceeded as limit:
            return limit
        self.reached = replace(self.reached, eliminated=self._named)
        return None

    def _task(self) -> Eliminate:
        return Eliminate(
            self.reached.formula,
            Engine.LOCAL,
            Goal.PROJECT,
            named=self._named,
            first_fresh=self._first_fresh,
            max_literals=max_literals(self._run),
        )

    def _advance(self, task: Reduce, silent: bool = False) -> None:
        outcome = self._run.execute(task, self._record, silent)
        if outcome.has_residual or outcome.status == Status.REFUTED:
            self.reached = self.reached.then(outcome)
        self._run.require(outcome)

    def _compete(self, strategy: str, orders: Orders) -> None:
        if orders.elimination is None:
            self._advance(replace(self._task(), goal=Goal.BOUNDED, threads=1))
        engine = "local"
        if not self.reached.formula.variables().isdisjoint(self._named):
            winner = self._search(strategy, orders)
            self.plan, engine = str(winner.plan), winner.plan.engine
            if self._record.proof or self._record.traces:
                self._record.note(f"plan: {winner.plan}")
                self._advance(winner.plan.task, silent=True)
            else:
                self.reached = self.reached.then(winner.outcome)
        if self.reached.is_refuted:
            return
        if len(self.reached.formula.literals) <= effort.MAX_PRUNED:
            self._advance(replace(self._task(), threads=1))  # nothing is left to do but to prune
        if self._first_fresh and engine == "local" and not self.reached.is_refuted:
            self.reached = reencoded(self._run, self._record, self.reached, self._first_fresh)

    def _search(self, strategy: str, orders: Orders) -> Attempt:
        run, formula = self._run, self.reached.formula
        task, kept = replace(self._task(), engine=Engine.BDD_BUCKETS), formula.variables()
        board = _Residuals(run, Part(task, orders, [Engine.ZDD_BUCKETS], kept - set(self._named)))
        failure = effort.CHARGED_STEPS * first_budget(len(formula.literals)) * SECONDS_PER_WORK
        table = [it for it in _table(failure) if strategy == "auto" or it.name != "pruning"]
        with Loop(run, table, board) as loop:
            loop.run(until=lambda: board.best or board.unlisted)
            loop.run(lambda: board.is_final, effort.PATIENCE * (loop.now + failure))
            if not board.best:
                raise run.limit_of(board.unlisted) if board.unlisted else loop.why_stuck()
        return board.best


def reencoded(
    run: Run, record: Record, reduction: Reduction, first_fresh: int, goal: Goal = Goal.PROJECT
) -> Reduction:
    """The same clauses through one ZDD, with its shared nodes named."""
    task = reencoding(reduction.formula, first_fresh, goal)
    return reduction.then(run.require(run.execute(task, record)))


def _size(outcome: Eliminated) -> int:
    return len(outcome.residual.literals)


def _unlisted(outcome: Eliminated) -> tuple[int, int]:
    return outcome.unlisted.clauses, outcome.unlisted.nodes
