"""Counting on a cluster. The counts under cubes of counted variables add up to the whole."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from ..._base.errors import LimitExceeded
from ..._base.flat import ints
from ..._binding.cubes import LookAhead
from ..._binding.jobs import run_inline
from ..._problem.part import Part
from ..._problem.tally import Subject, Tally
from ..._schedule.crew import Crew, Trade
from ..._schedule.run import Run
from ..._schedule.worker import Talk
from ..contest import on_each_part
from . import effort
from .conquest import Pace, share_of
from .worker import Cube

Count: TypeAlias = Callable[[Run, Subject], int]
Report: TypeAlias = tuple[int, list[Cube]]  # a count, and cubes whose counts are still to be added


def _counted(count: Count, subject: Subject, memory: int, cube: Cube) -> Report:
    try:
        return count(Run(1, effort.COUNTING_SECONDS, memory), subject.with_units(cube)), []
    except LimitExceeded:
        task = LookAhead(subject.formula, ints(cube), effort.COUNTING_DEPTH, 0)
    task.allowed = ints(subject.counted)
    if subject.counted and len(cubes := run_inline(task).cubes) > 1:
        return 0, list(map(tuple, cubes))
    return count(Run(1, memory_limit=memory), subject.with_units(cube)), []


def in_worker(talk: Talk, shared: tuple[Count, Subject, int], cube: Cube) -> None:
    while True:
        cube = talk(_counted(*shared, cube))


class _Sum:
    promise = 1

    def __init__(self, run: Run) -> None:
        self._open: list[Cube] = [()]
        self.total, self._busy, self._pace = 0, 0, Pace(run)

    def is_over(self) -> bool:
        return not (self._open or self._busy)

    def has_work(self) -> bool:
        return bool(self._open)

    def next_request(self, crew_size: int) -> Cube:
        self._busy += 1
        return self._open.pop()

    async def take(self, request: Cube, report: Report) -> None:
        count, cubes = report
        self._busy -= 1
        self.total += count
        self._open += cubes
        self._pace.note(effort.COUNTING_SECONDS, share_of([request]) - share_of(cubes))


async def _count_part(count: Count, board: Tally, part: Part) -> None:
    run, agenda = board.run, _Sum(board.run)
    shared = count, board.subject_of(part), run.memory // (2 * run.threads)
    crew = Crew(Trade("counting", in_worker), shared, run.threads, board.cluster)
    crew.patience += effort.COUNTING_SECONDS
    await crew.work(agenda, until=agenda.is_over)
    board.settle(part, agenda.total or None, ints())


async def cubes(count: Count, board: Tally) -> None:
    """`count` is what a worker does with a cube."""
    await on_each_part(board, partial(_count_part, count), takes_all=not board.cluster)
