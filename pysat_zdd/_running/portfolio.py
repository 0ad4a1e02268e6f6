"""Runs plans under work budgets that grow geometrically, until one finishes.

A wrong plan blows up within a few steps, while a right one has steps of even cost. So the budget
is for each step, with a looser one for the whole. Work is counted in recursive calls on a single
thread, so the same plan wins on any machine; further threads run further plans.
"""

from __future__ import annotations

import contextlib
import math
from collections import deque
from collections.abc import Callable, Container, Generator, Iterable, Iterator
from itertools import accumulate, chain, pairwise
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar

from .._base.fields import dataclass, replace
from .._base.flat import Flat, joined
from .._binding.elimination import Eliminate, Eliminated, Reduce
from .._binding.graph import Split
from .._binding.jobs import Job, Status, run_inline
from . import effort
from .run import Run

if TYPE_CHECKING:
    from concurrent.futures import Executor

T = TypeVar("T", bound=Reduce, covariant=True)


@dataclass(frozen=True)
class Plan(Generic[T]):
    engine: str  # this and the name are for people
    name: str
    task: T  # without budgets, ready for a replay
    weight: float = 1  # its share of each budget
    explain: Callable[[], Iterable[str]] = tuple  # lines for the trace
    only_refutes: bool = False  # as the task has only some of the clauses
    units: Eliminate | None = None  # what leads to the task's formula, if not the usual propagation
    is_on_whole: bool = False  # then nothing does
    has_core: bool = True  # else a refutation on the whole formula may rest on any assumption
    if_done: Callable[[], Plan[Reduce] | None] | None = None  # follows one that only refutes
    most_work: float = math.inf  # about what it takes at worst

    def __str__(self) -> str:
        return f"{self.engine}: {self.name}"


# Plans are drawn one at a time, as those before have failed. None ends a round's supply.
Supply: TypeAlias = Iterator["Plan[Reduce] | None"]


@dataclass
class Attempt:
    plan: Plan[Reduce]
    outcome: Eliminated


def components(formula: Flat) -> list[Flat]:
    """Parts that share no variable. Small ones are bundled, as each part costs a job."""
    split = run_inline(Split(formula))
    if len(split.clause_counts) <= 1:
        return [formula]
    whole, ids = split.formula, split.formula.ids
    assert ids is not None
    small: list[Flat] = []
    parts: list[Flat] = []
    literal = 0
    for first, end in pairwise(accumulate(split.clause_counts, initial=0)):
        sizes = whole.sizes[first:end]
        size = sum(sizes)
        part = Flat(whole.literals[literal : literal + size], sizes, ids[first:end])
        literal += size
        (parts if size > effort.SMALL_COMPONENT else small).append(part)
    return ([joined(small, with_ids=True)] if small else []) + sorted(parts, key=len)


class Contest:
    """The plans for one task. A plan drops out once it has ended for any reason but its budget."""

    def __init__(
        self,
        run: Run,
        task: Eliminate,
        supply: Supply,
        executor: Executor | None = None,
    ) -> None:
        self._run, self._task, self._executor = run, task, executor
        self._supply: Supply | None = supply
        self._is_first_round = True
        self._plans: list[Plan[Reduce]] = []
        self.budget = effort.FIRST_BUDGET + effort.BUDGET_PER_LITERAL * len(task.formula.literals)
        self.oversized: list[Attempt] = []  # those whose residual is too large to list
        self.may_run_unbounded = True  # the last plan left, with all threads

    @property
    def formula(self) -> Flat:
        return self._task.formula

    @property
    def is_open(self) -> bool:
        return self._supply is not None or bool(self._plans)

    def round(self) -> Generator[Attempt, None, None]:
        """One try for each plan, with a larger budget than the last. Yields those that finish."""
        if sure := self._sure_plan():
            self._plans = [it for it in self._plans if it is not sure]
            if (outcome := self._run.execute(replace(sure.task))).finished:
                yield Attempt(sure, outcome)
        first_round, self._is_first_round = self._is_first_round, False
        waiting = chain(self._new_plans(), self._plans)
        lanes = 1 if first_round else self._lanes()
        alone = self._supply is None and len(self._plans) == 1 and self.may_run_unbounded
        tried, self._plans = set(map(id, self._plans)), []
        if self._executor:
            results = self._remotely(self._executor, list(waiting))
        else:
            results = self._locally(waiting, lanes, alone, tried)
        with contextlib.closing(results):
            for plan, outcome in results:
                self._run.check()
                if plan.only_refutes and outcome.status == Status.DONE:
                    sequel = plan.if_done and plan.if_done()
                    if sequel and (found := self._run.execute(replace(sequel.task))).finished:
                        yield Attempt(sequel, found)
                    continue
                if outcome.finished:
                    yield Attempt(plan, outcome)
                elif outcome.status in (Status.OUT_OF_WORK, Status.CANCELLED) and not alone:
                    self._plans.append(plan)
                elif outcome.status == Status.TOO_LARGE:
                    self.oversized.append(Attempt(plan, outcome))
        self.budget *= effort.GROWTH
        if self.budget > effort.MAX_BUDGET:
            self._supply, self._plans = None, []

    def first_of_round(self) -> Attempt | None:
        with contextlib.closing(self.round()) as attempts:
            return next(attempts, None)

    def _sure_plan(self) -> Plan[Reduce] | None:
        """One whose worst case is near the budget gains more from all threads than from rivals."""
        plan = min(self._plans, key=lambda it: it.most_work, default=None)
        return plan if plan and plan.most_work <= self.budget * effort.SURE_STEPS else None

    def _new_plans(self) -> Iterator[Plan[Reduce]]:
        supply, self._supply = self._supply, None
        for plan in supply or ():
            if plan is None:
                self._supply = supply
                return
            yield plan

    def _lanes(self) -> int:
        """As many as can't run each other out of memory, which would change who wins."""
        heaviest = max((plan.weight for plan in self._plans), default=1)
        worst = (
            self.budget * heaviest * effort.STEPS_PER_TOTAL[self._task.goal] * effort.BYTES_PER_WORK
        )
        roomy = self._run.memory // (1 << 30)
        return max(
            1, min(self._run.threads, len(self._plans), max(roomy, int(self._run.memory // worst)))
        )

    def _slice(self, plan: Plan[Reduce], lanes: int) -> Reduce:
        step = int(self.budget * plan.weight)
        return replace(
            plan.task,
            threads=1,
            step_budget=step,
            total_budget=step * effort.STEPS_PER_TOTAL[self._task.goal],
            memory_limit=max(1, self._run.memory // lanes),
        )

    def _locally(
        self, plans: Iterator[Plan[Reduce]], lanes: int, alone: bool, tried: Container[int] = ()
    ) -> Generator[tuple[Plan[Reduce], Eliminated], None, None]:
        run = self._run
        running: deque[tuple[Plan[Reduce], Job[Eliminated]]] = deque()
        try:
            while True:
                while len(running) < lanes and (plan := next(plans, None)):
                    task = replace(plan.task) if alone else self._slice(plan, lanes)
                    running.append((plan, run.start(task)))
                if not running:
                    return
                plan, job = running.popleft()
                run.is_promising = id(plan) not in tried and plan.weight > 1
                outcome = run.finish(job)
                run.is_promising = False
                if outcome.status == Status.OUT_OF_MEMORY and lanes > 1:
                    # It gets all the memory, as it would have on one thread.
                    plans = iter([plan, *(later for later, _ in running), *plans])
                    lanes = 1
                    while running:
                        run.drop(running.pop()[1])
                else:
                    yield plan, outcome
        finally:
            for _, job in running:
                run.drop(job)

    def _remotely(
        self, executor: Executor, plans: list[Plan[Reduce]]
    ) -> Generator[tuple[Plan[Reduce], Eliminated], None, None]:
        from concurrent import futures  # it brings in `logging`, which is slow to import

        run = self._run
        pending: dict[futures.Future[Eliminated], Plan[Reduce]] = {}
        lost: list[Plan[Reduce]] = []
        try:
            for plan in plans:
                try:
                    task = self._slice(plan, len(plans))
                    pending[executor.submit(run_slice, task, run.time_left())] = plan
                except Exception:  # each executor has its own for a cluster that is gone
                    lost.append(plan)
            heard, has_answered = run.elapsed(), False
            while pending:
                run.check(f"{len(pending)} plans are with the executor")
                futures.wait(pending, effort.TICK, futures.FIRST_COMPLETED)
                for future in [future for future in pending if future.done()]:
                    plan = pending.pop(future)
                    outcome = None if future.cancelled() or future.exception() else future.result()
                    if outcome is None or outcome.status == Status.OUT_OF_MEMORY:
                        lost.append(plan)
                        continue
                    heard, has_answered = run.elapsed(), True
                    run.peak_nodes = max(run.peak_nodes, outcome.counters.peak_nodes)
                    yield plan, outcome
                if pending and run.elapsed() - heard > effort.SILENT_SECONDS:
                    # A scheduler that has gone away may never say so, and the caller is idle.
                    future = next(reversed(pending))
                    yield from self._locally(iter([pending[future]]), 1, alone=False)
                    del pending[future]
                    future.cancel()
            if not has_answered:
                self._executor = None
        finally:
            for future in pending:
                future.cancel()
        # What a worker died of, or had no room for, is tried here.
        yield from self._locally(iter(lost), 1, alone=False)


def run_slice(task: Reduce, seconds: float) -> Eliminated:
    """What an executor's worker runs. Only the verdict goes back: the caller replays the winner."""
    run = Run(threads=1, time_limit=max(seconds, effort.TICK))
    task = replace(task, memory_limit=min(task.memory_limit, run.memory))
    outcome = run.execute(task)
    return replace(outcome, trail=outcome.trail[:0], has_residual=False)


def settle_all(run: Run, contests: list[Contest], whole: Contest | None = None) -> list[Attempt]:
    """A winner for each contest, or as soon as there is one, a single attempt that refutes.

    So does any winner of the contest on the whole formula, of which the others have parts.
    """
    winners: dict[int, Attempt] = {}
    while len(winners) < len(contests):
        open_ones = [
            i for i, contest in enumerate(contests) if i not in winners and contest.is_open
        ]
        rival = whole if whole and whole.is_open else None
        if not (open_ones or rival):
            raise run.out_of_memory()
        if rival:
            rival.may_run_unbounded = not open_ones
            if attempt := rival.first_of_round():
                return [Attempt(replace(attempt.plan, is_on_whole=True), attempt.outcome)]
        for index in open_ones:
            contests[index].may_run_unbounded = len(open_ones) == 1 and not rival
            attempt = contests[index].first_of_round()
            if attempt and attempt.outcome.status == Status.REFUTED:
                return [attempt]
            if attempt:
                winners[index] = attempt
        run.failed_rounds += 1
    return [winners[index] for index in range(len(contests))]
