"""Cube and conquer on pretended cores: real steps are timed once, and the real loop replays them.

The pretended clock also advances by the time that the loop really takes.
"""

import heapq
import time
from collections.abc import Iterable
from functools import partial
from typing import Any

from pysat_zdd._formats.instance import Instance
from pysat_zdd._schedule.crew import serve
from pysat_zdd._schedule.loop import Loop
from pysat_zdd._schedule.pieces import Piece, Place
from pysat_zdd._schedule.run import Run
from pysat_zdd._schedule.technique import Row, together
from pysat_zdd._schedule.waiter import Waiter
from pysat_zdd._techniques.cubes.conquest import Conquest
from pysat_zdd._techniques.cubes.worker import (
    Conqueror,
    Cube,
    Open,
    Report,
    Request,
    Shared,
    work_through,
)

from .clock import Clock, Figures, formula

Steps = dict[Cube, tuple[float, list[Open]]]  # a cube's seconds, and what it was split into

# Seconds before a call's first cube, for the start of a worker, and for a task's round trip.
BEFORE_CUBES, WORKER_START, LATENCY = 0.7, 0.1, 0.04


def _recorded(instance: Instance) -> Steps:
    conqueror, steps = Conqueror(Shared(instance.clauses, 0, False)), Steps()
    report = Report([((), instance.nv)], instance.nv)
    while report.cubes:
        cube, started = report.cubes[-1][0], time.process_time()
        before = len(report.cubes) - 1
        conqueror.step(report)
        steps[cube] = time.process_time() - started, report.cubes[before:]
    return steps


class _Cluster(Waiter):
    def __init__(self, steps: Steps) -> None:
        super().__init__()
        self._steps, self._ends = steps, list[float]()
        self._skipped = BEFORE_CUBES + WORKER_START - time.process_time()
        self.time = self.now()

    def now(self) -> float:
        return self._skipped + time.process_time()

    def wait(self, seconds: float, files: Iterable[tuple[int, int]]) -> None:
        if self._ends:
            self._skipped += max(0, min(seconds, self._ends[0] - self.now()))
        self.time = self.now()
        while self._ends and self._ends[0] <= self.time:
            heapq.heappop(self._ends)

    def perform(self, request: Request) -> tuple[Report, float]:
        """The report, and when it arrives."""
        started, spent = time.process_time(), 0.0

        def step(report: Report) -> None:
            nonlocal spent
            seconds, parts = self._steps.get(report.cubes.pop()[0], (0, []))  # or a core covered it
            report.cubes += parts
            spent += seconds

        report = work_through(request, step, lambda: spent)
        self._skipped -= time.process_time() - started
        heapq.heappush(self._ends, end := self.now() + LATENCY + spent)
        return report, end


class _Task(Piece[Report]):
    cores = 0

    def __init__(self, cluster: _Cluster, request: Request) -> None:
        self._cluster, self._request = cluster, request

    def start(self, place: Place) -> None:
        self._report, self._end = self._cluster.perform(self._request)

    def has_ended(self) -> bool:
        return self._end <= self._cluster.time

    def result(self) -> Report:
        return self._report


def _replayed(steps: Steps, variables: int, cores: int) -> float:
    run, cluster = Run(1), _Cluster(steps)
    conquest = Conquest(run, variables, None)

    async def cubes(_: Any) -> None:
        ask = partial(_Task, cluster)
        await together(serve(conquest, ask, lambda: True, lambda: cores) for _ in range(cores))

    with Loop(run, [Row("cubes", cubes, 1)], None, True, cluster) as loop:
        if not loop.run(until=conquest.is_over):
            raise loop.why_stuck()
        return cluster.now()


def replay(clock: Clock, source: str, cores: list[int]) -> Figures:
    instance = Instance.of(formula(source))
    with clock:
        steps = _recorded(instance)
    alone = sum(seconds for seconds, _ in steps.values())
    return {"alone": alone, "replayed": [_replayed(steps, instance.nv, it) for it in cores]}
