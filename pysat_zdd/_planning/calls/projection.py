"""Eliminating exactly the variables that the user names, and keeping the result small.

First go those that cost nothing. For the rest, plans compete: local elimination that prunes
redundant clauses as it goes, BDDs that end in an irredundant cover, and ZDD buckets.
"""

from __future__ import annotations

import contextlib

from ..._base.errors import LimitExceeded
from ..._base.fields import replace
from ..._base.flat import Flat, Ints, ints
from ..._binding.elimination import Eliminate, Eliminated, Engine, Goal, Reduce
from ..._binding.jobs import Status
from ..._binding.reduction import Reduction
from ..._running.portfolio import Attempt, Contest, Supply
from ..._running.record import Record
from ..._running.run import Run
from .. import effort, planner
from ..method import Orders
from ..problem import PAPER_STRATEGIES, Problem, plain_plan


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

    def _plans(self, strategy: str, orders: Orders) -> Supply:
        formula = self.reached.formula
        if strategy == "auto":
            yield replace(
                plain_plan(self._task(), orders), name="pruning", weight=effort.PRUNING_WEIGHT
            )
        kept = formula.variables().difference(self._named)
        task = replace(self._task(), engine=Engine.BDD_BUCKETS)
        yield from planner.plans(Problem(self._run, task, orders, [Engine.ZDD_BUCKETS], kept))

    def _search(self, strategy: str, orders: Orders) -> Attempt:
        contest = Contest(self._run, self._task(), self._plans(strategy, orders))
        accepted = effort.ACCEPTED_GROWTH * len(self.reached.formula.literals)
        best: Attempt | None = None
        smallest: Eliminated | None = None
        patience = effort.PATIENCE
        while contest.is_open and patience >= 0:
            with contextlib.closing(contest.round()) as attempts:
                for attempt in attempts:
                    if best is None or _size(attempt.outcome) < _size(best.outcome):
                        best = attempt
                    if _size(best.outcome) <= accepted or best.plan.engine == "local":
                        return best
            smallest = min((it.outcome for it in contest.oversized), key=_unlisted, default=None)
            # Only a BDD's cover is irredundant; the size of a ZDD says little about other plans.
            covers = [it.outcome for it in contest.oversized if it.plan.engine == "bdd"]
            if covers and min(map(_unlisted, covers))[0] > effort.HOPELESS:
                break
            if best or smallest:
                contest.may_run_unbounded = False
                patience -= 1
        if best is None:
            raise self._run.limit_of(smallest) if smallest else self._run.out_of_memory()
        return best


def reencoded(
    run: Run, record: Record, reduction: Reduction, first_fresh: int, goal: Goal = Goal.PROJECT
) -> Reduction:
    """The same clauses through one ZDD, with its shared nodes named."""
    task = Eliminate(reduction.formula, Engine.ORIGINAL, goal, named=ints())
    task.first_fresh, task.max_literals = first_fresh, len(reduction.formula.literals)
    return reduction.then(run.require(run.execute(task, record)))


def _size(outcome: Eliminated) -> int:
    return len(outcome.residual.literals)


def _unlisted(outcome: Eliminated) -> tuple[int, int]:
    return outcome.unlisted.clauses, outcome.unlisted.nodes
