"""Bounded elimination."""

from __future__ import annotations

from collections.abc import Callable

from .._base.errors import LimitExceeded
from .._base.fields import dataclass, replace
from .._base.flat import Flat, Ints, ints, joined
from .._binding.elimination import Eliminate, Eliminated, Engine, Goal
from .._binding.jobs import Status
from .._binding.reduction import Reduction
from .._binding.symmetry import ModelsOrdered, OrderModels
from .._problem.effort import FIRST_READING_WORK
from .._problem.meaning import Meaning
from .._problem.method import Method
from .._problem.part import PAPER_STRATEGIES, Part, plain_plan
from .._problem.stated import Stated
from .._schedule.loop import complete
from .._schedule.record import Record
from .._schedule.run import Run
from .._techniques.effort import EASY_VARIABLES, ROOM_PER_LITERAL, ROOMY, SYMMETRY_TICKS
from .._techniques.orders.likeliest import likeliest_plan
from .by_parts import ByParts
from .projection import max_literals, reencoded
from .reasoning import Reasoning


def preprocess(
    run: Run,
    record: Record,
    formula: Flat,
    method: Method,
    frozen: Ints,
    first_fresh: int = 0,
    effort: float = 1,
) -> tuple[Reduction, LimitExceeded | None]:
    """Bounded elimination: how far it came, and the limit that stopped it, if any."""
    start = Reduction(formula)
    stages = _Stages(run, record, method, frozen, start)
    try:
        with run.memory_errors():
            stages.go(first_fresh, effort)
    except LimitExceeded as limit:
        if not stages.has_stray_steps:
            return stages.result, limit
        record.restart_proof()
        return start, limit
    finally:
        stages.drop_elimination()
    return stages.result, None


@dataclass
class _Stages:
    run: Run
    record: Record
    method: Method
    frozen: Ints
    reached: Reduction
    has_stray_steps: bool = False  # in the proof; they lead to a formula that we don't have
    elimination: ByParts | None = None  # it may begin early, in case reasoning finds nothing
    ordering: Flat | None = None  # its variables stay, so that no trail has a fresh one

    @property
    def result(self) -> Reduction:
        if not self.ordering or self.reached.is_refuted:
            return self.reached
        whole = joined([self.reached.formula, self.ordering], with_ids=False)
        return replace(self.reached, formula=whole, is_ordered=True)

    def go(self, first_fresh: int, effort: float) -> None:
        run, method = self.run, self.method
        if method.symmetry_after is not None:
            highest = self._break_symmetry(method.symmetry_after, effort)
            first_fresh = first_fresh and max(first_fresh, highest + 1)
        if method.strategy == "auto" and not method.orders and effort:
            self._reason(effort)
        if self.reached.is_refuted:
            return
        task = self._task()
        if task.engine != Engine.LOCAL:
            task.first_fresh = first_fresh
        self.elimination = self.elimination or ByParts(run, self.record, task, self._lanes())
        self._advance(self.elimination.finish)
        if first_fresh and task.engine == Engine.LOCAL and not self.reached.is_refuted:
            self._replace(
                lambda plain: reencoded(run, self.record, plain, first_fresh, Goal.BOUNDED)
            )

    def _break_symmetry(self, variables: int, effort: float) -> int:
        """Returns the highest variable."""
        from .._techniques.symmetry import best_order, described

        run, record, formula = self.run, self.record, self.reached.formula

        async def search() -> ModelsOrdered:
            meaning = Meaning(Stated(formula, variables, variables))
            await meaning.read(effort * FIRST_READING_WORK)
            task = OrderModels(formula, None, self.frozen, variables, SYMMETRY_TICKS[-1])
            return (await best_order(task, meaning))[1]

        if not (found := run.require(complete(run, "symmetry", search))).formula:
            return variables
        record.note(*described(found, record.naming) if record.traces else ())
        # Its last clauses order the models, and the others stand for the input.
        count = len(found.formula) - found.added
        literals, sizes = found.formula.literals, found.formula.sizes
        end = sum(sizes[:count])
        self.reached = Reduction(Flat(literals[:end], sizes[:count]))
        self.ordering = Flat(literals[end:], sizes[count:])
        self.frozen = self.frozen + ints(sorted(self.ordering.variables()))
        return found.variables

    def drop_elimination(self) -> None:
        if self.elimination:
            self.elimination.drop()
        self.elimination = None

    def _lanes(self) -> int:
        run, literals = self.run, len(self.reached.formula.literals)
        is_watched = self.record.proof or self.record.traces or run.progress
        is_roomy = run.memory > ROOMY + ROOM_PER_LITERAL * literals * (1 + self.method.bound)
        return run.threads if is_roomy and not is_watched else 1

    def _task(self) -> Eliminate:
        return _bounded_task(self.run, self.reached.formula, self.method, self.frozen)

    def _reason(self, effort: float) -> None:
        run, record, formula = self.run, self.record, self.reached.formula
        if formula.has_at_most(EASY_VARIABLES):
            return
        reasoning = Reasoning(run, record, self.frozen, effort)
        if self._lanes() == 1:
            self._replace(reasoning.refute_by_sums)
        start = self.reached
        if min(formula.sizes) < 2 and not self.reached.is_refuted:
            units = Eliminate(formula, Engine.UNITS, Goal.BOUNDED, frozen=self.frozen)
            self._advance(lambda: run.execute(units, record))
        if self.reached.is_refuted:
            return
        before = self.reached
        if self._lanes() > 1:
            self.elimination = ByParts(run, record, self._task(), self._lanes())
            if (summed := reasoning.refute_by_sums(start)).is_refuted:
                self.reached = summed
                return
        self._replace(reasoning.reduce)
        if self.reached is not before:
            self.drop_elimination()

    def _replace(self, stage: Callable[[Reduction], Reduction]) -> None:
        self.has_stray_steps = self.record.proof is not None
        self.reached = stage(self.reached)
        self.has_stray_steps = False

    def _advance(self, stage: Callable[[], Eliminated]) -> None:
        """At a limit a job may still leave a valid residual."""
        self.has_stray_steps = self.record.proof is not None
        outcome = stage()
        if outcome.has_residual or outcome.status == Status.REFUTED:
            self.reached, self.has_stray_steps = self.reached.then(outcome), False
        self.run.require(outcome)


def _bounded_task(run: Run, formula: Flat, method: Method, frozen: Ints) -> Eliminate:
    task = Eliminate(formula, Engine.LOCAL, Goal.BOUNDED, frozen=frozen, growth=method.bound)
    if method.strategy in ("node", "clause"):
        task.engine = PAPER_STRATEGIES[method.strategy]
        task.max_literals = max(max_literals(run), len(formula.literals))
        return plain_plan(task, method.orders).task
    task.threads, task.skipped = 1, method.skipped
    if method.strategy == "graph":
        task = likeliest_plan(run, Part(task, method.orders, kept=set(frozen))).task
        return replace(task, order=task.order or task.levels)
    task = plain_plan(task, method.orders).task
    if method.strategy == "original" and not task.order:
        task.order = ints(sorted(formula.variables()))
    return task
