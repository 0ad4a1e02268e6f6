"""Pieces of work: what all have in common, and those that run in the core or in the loop itself."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any, Generic, TypeVar

from .._base.fields import dataclass, replace
from .._binding.jobs import Job, R, Status, Task
from .run import Run
from .waiter import Waiter

T = TypeVar("T", covariant=True)


@dataclass(frozen=True)
class Place:
    """What the loop lends to a piece."""

    run: Run
    waiter: Waiter
    account: Any  # of the memory that the jobs share


class Piece(Generic[T]):
    """A stretch of work. A technique awaits it, and the loop starts, pauses and closes it."""

    cores = 1  # that it keeps busy here
    promise: float = 1  # while it waits, its technique's share counts so many times
    work: float = 0  # what it is charged where results must repeat
    runs_ahead = False  # whether it may start there before its turn, on a core that is idle
    is_inline = False  # whether `start` does all of it, and holds up the loop meanwhile
    needs_interpreter = False  # whether an inline piece would hold it up
    is_job = False  # whether it draws on the account, and can be closed and started again
    lacked_memory = False
    holds = 0  # an estimate of the bytes that its technique holds, where they can't be measured
    least_turn: float = 0  # as a part of the time that its technique has had

    def __await__(self) -> Generator[Piece[T], None, T]:
        yield self
        return self.result()

    def start(self, place: Place) -> None:
        pass

    def pause(self, paused: bool) -> None:
        pass

    def has_ended(self) -> bool:
        return True

    def result(self) -> T:
        raise NotImplementedError

    def memory(self) -> int:
        """The bytes that it holds now."""
        return self.holds

    def files(self) -> list[tuple[int, int]]:
        """For `Waiter.wait`."""
        return []

    def close(self) -> None:
        """Stops it, if it has not ended. It may be called at any time, and more than once."""


class Native(Piece[R]):
    """A job of the core. It has one thread, unless its task asks for more."""

    runs_ahead = is_job = True

    def __init__(
        self, task: Task[R], work: float = 0, promise: float = 1, reports: bool = False
    ) -> None:
        """With `reports` its steps go to the progress callback."""
        self.cores = task.threads or 1
        self._task = replace(task, threads=self.cores)
        self.work, self.promise, self._is_silent = work, promise, not reports
        self._job: Job[R] | None = None

    def start(self, place: Place) -> None:
        self._run = place.run
        reports = bool(place.run.progress) and not self._is_silent
        self._job = Job(self._task, None, reports, False, place.account, place.waiter.wake_file)

    def pause(self, paused: bool) -> None:
        if self._job:
            self._job.pause(paused)

    def has_ended(self) -> bool:
        assert self._job
        has_ended = self._job.wait(0)
        self._run.deliver_steps(self._job, None, self._is_silent)
        if has_ended:
            self._outcome = self._job.outcome()
            self.lacked_memory = self._outcome.status == Status.OUT_OF_MEMORY
            self.close()
        return has_ended

    def result(self) -> R:
        self._outcome.raise_errors()
        return self._outcome

    def memory(self) -> int:
        return self.holds + (self._job.counters().bytes if self._job else 0)

    def close(self) -> None:
        if job := self._job:
            self._run.note_nodes(job.counters())
            self._job = None
            job.close()


class Inline(Piece[T]):
    """A call on the loop's own thread, for short work that holds the interpreter's lock anyway."""

    is_inline = True

    def __init__(self, function: Callable[[], T], work: float = 0, holds: int = 0) -> None:
        self._function, self.work, self.holds = function, work, holds
        self._error: Exception | None = None

    def start(self, place: Place) -> None:
        try:
            self._value = self._function()
        except Exception as error:
            self._error = error

    def result(self) -> T:
        if self._error:
            raise self._error
        return self._value


class Elsewhere(Piece[None]):
    """It keeps a core free for work that the loop does not run."""

    def __init__(self, has_ended: Callable[[], bool]) -> None:
        self._has_ended = has_ended

    def has_ended(self) -> bool:
        return self._has_ended()

    def result(self) -> None:
        pass
