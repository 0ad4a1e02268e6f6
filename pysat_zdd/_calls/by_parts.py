"""Local elimination of large components one by one: each fits the caches, and can have a thread."""

from __future__ import annotations

import contextlib
from collections import deque

from .._base.errors import LimitExceeded
from .._base.fields import replace
from .._base.flat import Flat, joined, with_ids_from
from .._binding.elimination import Eliminate, Eliminated, Engine
from .._binding.jobs import Job, Status
from .._problem.part import components
from .._schedule.record import Record
from .._schedule.run import Run
from .._techniques import effort


def _large_parts(formula: Flat) -> list[Flat]:
    if len(formula.literals) < 2 * effort.LARGE_PART:
        return [formula]
    bundles: list[list[Flat]] = [[]]
    size = 0
    for part in components(replace(formula, ids=None)):
        if size >= effort.LARGE_PART:
            bundles.append([])
            size = 0
        bundles[-1].append(part)
        size += len(part.literals)
    if len(bundles) == 1:
        return [formula]
    parts = [joined(bundle, with_ids=True) for bundle in bundles]
    return [with_ids_from(formula.ids, part) for part in parts] if formula.ids else parts


class ByParts:
    """It starts at once. The caller must call `drop` in the end."""

    def __init__(self, run: Run, record: Record, task: Eliminate, lanes: int = 1) -> None:
        self._run, self._record, self._task, self._lanes = run, record, task, lanes
        parts = _large_parts(task.formula) if task.engine == Engine.LOCAL else [task.formula]
        self._waiting = deque(parts)
        self._running: deque[tuple[Flat, Job[Eliminated]]] = deque()
        self._start_next()

    def _start_next(self) -> None:
        job = self._run.start(replace(self._task, formula=self._waiting[0]), self._record)
        self._running.append((self._waiting.popleft(), job))

    def finish(self) -> Eliminated:
        """After a limit the residual has the parts that were not reached as they were."""
        outcomes: list[Eliminated] = []
        while self._running:
            with contextlib.suppress(LimitExceeded):
                while self._waiting and len(self._running) < self._lanes:
                    self._start_next()
            outcome = self._run.finish(self._running.popleft()[1], self._record)
            if not outcome.has_residual:
                return outcome
            outcomes.append(outcome)
            if not outcome.finished:
                break
            if self._waiting and not self._running:
                with contextlib.suppress(LimitExceeded):
                    self._start_next()
        left = [*(part for part, _ in self._running), *self._waiting]
        if len(outcomes) == 1 and not left:
            return outcome
        whole = replace(outcome, trail=outcome.trail[:0], eliminated=outcome.eliminated[:0])
        whole.residual = joined([*(it.residual for it in outcomes), *left], with_ids=True)
        for each in outcomes:
            whole.trail += each.trail
            whole.eliminated += each.eliminated
        if left and outcome.finished:
            whole.status = Status.CANCELLED
        return whole

    def drop(self) -> None:
        while self._running:
            self._running.pop()[1].close()
