"""Eliminating exactly the variables that the user names, and keeping the result small.

First go those that cost nothing. For the rest, plans compete: local elimination that prunes
redundant clauses as it goes, BDDs that end in an irredundant cover, and ZDD buckets.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from ._errors import LimitExceeded
from ._flat import Flat, Ints
from ._native import Goal, Kind, Outcome, Status, Task
from ._planner import PAPER_STRATEGIES, Orders, Plan, plain_plan, plans
from ._portfolio import Attempt, Contest
from ._record import Record
from ._reduction import Reduction
from ._run import Run

_MAX_LITERALS, _BYTES_PER_LITERAL = 50_000_000, 100
_MAX_PRUNED = 2_000_000  # literals
_ACCEPTED_GROWTH = 4  # a residual this many times the input is taken at once
_HOPELESS = 2**40  # clauses; no other plan will make so many into few
_PATIENCE = 2  # rounds in which a smaller one may still come


def max_literals(run: Run) -> int:
    return min(_MAX_LITERALS, run.memory // _BYTES_PER_LITERAL)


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
                    plan = plain_plan(PAPER_STRATEGIES[strategy], orders)
                    self.plan = str(plan)
                    self._advance(plan.applied_to(replace(self._task(), bound=bound)))
                else:
                    self._compete(strategy, orders)
        except LimitExceeded as limit:
            return limit
        self.reached = replace(self.reached, eliminated=self._named)
        return None

    def _task(self) -> Task:
        return Task(
            Kind.LOCAL,
            self.reached.formula,
            Goal.PROJECT,
            keep=self._named,
            invert_keep=True,
            first_fresh=self._first_fresh,
            max_literals=max_literals(self._run),
        )

    def _advance(self, task: Task, silent: bool = False) -> None:
        outcome = self._run.execute(task, self._record, silent)
        if outcome.has_residual or outcome.status == Status.REFUTED:
            self.reached = self.reached.then(outcome)
        self._run.require(outcome)

    def _compete(self, strategy: str, orders: Orders) -> None:
        if orders.elimination is None:
            self._advance(replace(self._task(), goal=Goal.BOUNDED, threads=1))
        kind = Kind.LOCAL
        if not self.reached.formula.variables().isdisjoint(self._named):
            winner = self._search(strategy, orders)
            self.plan, kind = str(winner.plan), winner.plan.kind
            if self._record.proof or self._record.traces:
                self._record.note(f"plan: {winner.plan}")
                self._advance(winner.task, silent=True)
            else:
                self.reached = self.reached.then(winner.outcome)
        if self.reached.is_refuted:
            return
        if len(self.reached.formula.literals) <= _MAX_PRUNED:
            self._advance(replace(self._task(), threads=1))  # nothing is left to do but to prune
        if self._first_fresh and kind == Kind.LOCAL and not self.reached.is_refuted:
            self.reached = reencoded(self._run, self._record, self.reached, self._first_fresh)

    def _plans(self, strategy: str, orders: Orders) -> Iterator[Plan]:
        formula = self.reached.formula
        if strategy == "auto":
            yield Plan("pruning", Kind.LOCAL, orders.diagram, orders.elimination, weight=8)
        kept = formula.variables().difference(self._named)
        yield from plans(formula, self._run, (Kind.BDD_BUCKETS, Kind.ZDD_BUCKETS), orders, kept)

    def _search(self, strategy: str, orders: Orders) -> Attempt:
        contest = Contest(self._run, self._task(), self._plans(strategy, orders))
        accepted = _ACCEPTED_GROWTH * len(self.reached.formula.literals)
        best: Attempt | None = None
        smallest: Outcome | None = None
        patience = _PATIENCE
        while contest.is_open and patience >= 0:
            with contextlib.closing(contest.round()) as attempts:
                for attempt in attempts:
                    if best is None or _size(attempt.outcome) < _size(best.outcome):
                        best = attempt
                    if _size(best.outcome) <= accepted or best.plan.kind == Kind.LOCAL:
                        return best
            smallest = min(
                (it.outcome for it in contest.oversized), key=Outcome.unlisted_size, default=None
            )
            # Only a BDD's cover is irredundant; the size of a ZDD says little about other plans.
            covers = [it.outcome for it in contest.oversized if it.plan.kind == Kind.BDD_BUCKETS]
            if covers and min(map(Outcome.unlisted_size, covers))[0] > _HOPELESS:
                break
            if best or smallest:
                contest.may_run_unbounded = False
                patience -= 1
        if best is None:
            raise self._run.limit_of(smallest) if smallest else self._run.out_of_memory()
        return best


def reencoded(run: Run, record: Record, reduction: Reduction, first_fresh: int) -> Reduction:
    """The same clauses through one ZDD, with its shared nodes named."""
    task = Task(Kind.ORIGINAL, reduction.formula, Goal.PROJECT, invert_keep=True)
    task.first_fresh, task.max_literals = first_fresh, len(reduction.formula.literals)
    return reduction.then(run.require(run.execute(task, record)))


def _size(outcome: Outcome) -> int:
    return len(outcome.formula.literals)
