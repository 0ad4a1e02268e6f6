"""The account of one run of cube and conquer: which cubes are open, and how fast they go."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable

from ..._base.flat import Ints
from ..._schedule.log import log
from ..._schedule.run import Run
from . import effort
from .worker import Cube, Open, Report, Request, uncovered


def share_of(cubes: Iterable[Cube]) -> float:
    """Of all assignments."""
    return math.fsum(0.5 ** len(it) for it in cubes)


class Pace:
    """The share of all assignments that is done, by the seconds that the tasks have taken."""

    def __init__(self, run: Run) -> None:
        self._run, self._seconds, self._done = run, [0.0], [0.0]

    def note(self, seconds: float, share: float) -> None:
        before, done = self._done[-1], min(1.0, self._done[-1] + share)
        self._seconds.append(self._seconds[-1] + seconds)
        self._done.append(done)
        self._run.share_done = done
        if done // effort.LOGGED_PART > before // effort.LOGGED_PART:
            log("%.0f%% of the cubes are done", 100 * done)

    @property
    def latest(self) -> float:
        """The share for each second."""
        now = self._seconds[-1]
        start = now - max(effort.LATEST_SECONDS, effort.LATEST_PART * now)
        first = max(0, bisect_right(self._seconds, start) - 1)
        return (self._done[-1] - self._done[first]) / (now - self._seconds[first] or 1)

    @property
    def is_steady(self) -> bool:
        """Where cubes don't suit a formula, the easy ones go at once and the rest never."""
        seconds, done = self._seconds[-1], self._done[-1]
        reach = self.latest * seconds  # what as much time again would bring
        return reach > max(effort.STEADY * done, (1 - done) / effort.HORIZON)


class Conquest:
    """The agenda of the crew. Each task takes some cubes, and brings back what it has not done."""

    def __init__(
        self,
        run: Run,
        variables: int,
        units: list[int] | None,
        keep: Callable[[Report], object] = bool,
    ) -> None:
        """It reads `units` and adds to them, unless they are None. `keep` gets each report."""
        self._open: list[Open] = [((), variables)]
        self._easy, self._units, self._keep = float(variables), units, keep
        self._busy, self._pace, self._is_refuted = 0, Pace(run), False
        self._covering: list[Cube] = []
        self._known: dict[int, int] = {}  # for each request, how many of those were known then
        self.model: Ints | None = None
        self.used: set[int] = set()  # assumptions

    @property
    def promise(self) -> float:
        return effort.PROMISE if self._pace.is_steady else 1

    def is_over(self) -> bool:
        return self._is_refuted or self.model is not None or not (self._open or self._busy)

    def has_work(self) -> bool:
        return bool(self._open)

    def next_request(self, crew_size: int) -> Request:
        self._busy += 1
        idle = max(0, crew_size - self._busy)
        most = math.ceil(len(self._open) / max(idle + 1, min(2, crew_size)))
        wanted = effort.SUPPLY * effort.TASK_SECONDS * self._pace.latest
        cubes = [self._open.pop()]
        wanted -= share_of([cubes[0][0]])
        while len(cubes) < most and wanted > 0:
            cubes.append(self._open.pop())
            wanted -= share_of([cubes[-1][0]])
        is_short = len(self._open) < crew_size - 1
        seconds = effort.HURRIED_SECONDS if is_short else effort.TASK_SECONDS
        request = Request(cubes[::-1], seconds, self._easy, tuple(self._units or ()))
        self._known[id(request)] = len(self._covering)
        return request

    async def take(self, request: Request, report: Report) -> None:
        self._busy -= 1
        self._keep(report)
        self.used |= report.used
        self.model = self.model if report.model is None else report.model
        self._is_refuted |= () in report.cores
        self._easy = report.easy
        if self._units is not None:
            self._units += {-it[0] for it in report.cores if len(it) == 1}.difference(self._units)
        left = uncovered(report.cubes, self._covering[self._known.pop(id(request)) :])
        done = share_of(it for it, _ in request.cubes) - share_of(it for it, _ in left)
        # A core with all of a task's cube, or more, covers nothing outside that.
        own = [set(it) for it, _ in request.cubes]
        short = (it for it in report.cores if len(it) <= effort.LONGEST_COVERING)
        if covering := [it for it in short if not any(cube <= set(it) for cube in own)]:
            self._covering += covering
            before, self._open = self._open, uncovered(self._open, covering)
            done += share_of(it for it, _ in before) - share_of(it for it, _ in self._open)
        self._open += left
        self._pace.note(report.seconds, done)
