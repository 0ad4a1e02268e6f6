"""One call's limits and observers, and the running of native jobs under them."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from itertools import islice
from typing import TypeAlias, TypeVar

from .._base import checks, machine
from .._base.errors import InputTypeError, LimitExceeded
from .._binding.elimination import Eliminated
from .._binding.jobs import Counters, Job, Outcome, R, Status, Task
from . import effort
from .record import Record

Progress: TypeAlias = Callable[[int, int, int], object]

Ended = TypeVar("Ended", bound=Outcome)

MAX_THREADS = 1024

# The command line listens here for what is being worked on. Unlike `progress`, it costs nothing.
StatusLine: TypeAlias = Callable[[str, float | None], None]
status_line: ContextVar[StatusLine | None] = ContextVar("status_line", default=None)


class Run:
    def __init__(
        self,
        threads: int | None = None,
        time_limit: float | None = None,
        memory_limit: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.started = time.monotonic()
        self.threads = (
            min(machine.usable_cores(), MAX_THREADS)
            if threads is None
            else checks.whole_number(threads, "threads", 1, MAX_THREADS)
        )
        self._time_limit = (
            math.inf if time_limit is None else checks.amount(time_limit, "time_limit")
        )
        self._memory_limit = self.memory = (
            machine.default_memory()
            if memory_limit is None
            else max(1, int(min(checks.amount(memory_limit, "memory_limit"), 2**62)))
        )
        if progress is not None and not callable(progress):
            raise InputTypeError("progress must be callable with a variable, nodes and clauses")
        self.progress = progress
        self.peak_nodes = 0
        self.holds = 0  # an estimate of the bytes that work on a thread has in Python's objects
        self.share_done: float | None = None  # of the cubes, once there are any

    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def time_left(self) -> float:
        return self._time_limit - self.elapsed()

    def set_aside(self, size: int) -> None:
        """Takes so many bytes from `memory`, which is what jobs and solvers may use."""
        self.memory = max(1, self.memory - size)

    def out_of_time(self) -> LimitExceeded:
        return LimitExceeded(f"the time limit of {self._time_limit:g} s was reached", "time")

    def out_of_memory(self) -> LimitExceeded:
        limit = f"{self._memory_limit / 2**20:,.0f} MiB"
        return LimitExceeded(f"out of memory (the memory limit is {limit})", "memory")

    def out_of_disk(self) -> LimitExceeded:
        return LimitExceeded("the proof would fill the disk", "disk")

    def attend(self) -> None:
        """Called at every look at the limits. A run that can be paused waits here."""

    def check(self, doing: str = "") -> None:
        self.attend()
        if self.time_left() <= 0:
            raise self.out_of_time()
        if doing and (show := status_line.get()):
            show(doing, self.share_done)

    @contextlib.contextmanager
    def memory_errors(self) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise self.out_of_memory() from None

    def start(self, task: Task[R], record: Record | None = None, silent: bool = False) -> Job[R]:
        """The caller must pass the job to `finish`, or close it."""
        self.check()
        task.threads = task.threads or self.threads
        task.memory_limit = task.memory_limit or self.memory
        reports = bool((self.progress and not silent) or (record and record.traces))
        return Job(task, record.proof if record else None, reports)

    def finish(self, job: Job[R], record: Record | None = None, silent: bool = False) -> R:
        """Waits for the job. At a limit that is an outcome, too; `require` makes it an error."""
        try:
            cancelled = False
            while not job.wait(effort.TICK):
                self.deliver_steps(job, record, silent or cancelled)
                self.attend()
                if record and record.is_short_of_room:
                    raise self.out_of_disk()
                if not cancelled and self.time_left() <= 0:
                    job.cancel()
                    cancelled = True
                if show := status_line.get():
                    done = job.counters()
                    show(f"{done.steps:,} variables eliminated, {done.peak_nodes:,} nodes", None)
            self.deliver_steps(job, record, silent or cancelled)
            outcome = job.outcome()
        finally:
            job.close()
        self.note_nodes(outcome.counters)
        outcome.raise_errors(record.proof_path if record else "")
        return outcome

    def execute(self, task: Task[R], record: Record | None = None, silent: bool = False) -> R:
        """silent keeps a replay's steps from the progress callback, which has had them."""
        return self.finish(self.start(task, record, silent), record, silent)

    def require(self, outcome: Ended) -> Ended:
        if not outcome.finished:
            raise self.limit_of(outcome)
        return outcome

    def limit_of(self, outcome: Outcome) -> LimitExceeded:
        if isinstance(outcome, Eliminated) and outcome.status == Status.TOO_LARGE:
            return LimitExceeded(
                f"the residual has {outcome.unlisted}, too many to list; "
                "reencode=True gives one that is linear in the nodes",
                "size",
            )
        return self.out_of_time() if outcome.status == Status.CANCELLED else self.out_of_memory()

    def note_nodes(self, counters: Counters) -> None:
        self.peak_nodes = max(self.peak_nodes, counters.peak_nodes)

    def deliver_steps(self, job: Job[Outcome], record: Record | None, silent: bool) -> None:
        if not (self.progress or (record and record.traces)):
            return
        # Taken at once, as a quick job would otherwise keep us here.
        for step in list(islice(job.take_steps(), job.counters().steps + 1)):
            if record and record.traces:
                record.trace(step)
            # A slow callback must not keep a run past its time.
            if self.progress and not silent and self.time_left() > 0:
                for variable in step.variables:
                    self.progress(variable, step.formula.nodes, step.formula.clauses)
