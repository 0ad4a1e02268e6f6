"""Pieces that an executor may run."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from . import effort
from .pieces import Piece, Place, T
from .run import Run

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future


def _on_worker(function: Callable[[Run], T], seconds: float, memory: int) -> T:
    limit = min(memory, Run().memory)
    return function(Run(1, max(seconds, effort.TICK), limit))


class Remote(Piece[T]):
    """The function goes to the executor. If that loses it or stays silent, `local` runs here."""

    runs_ahead = True

    def __init__(self, executor: Executor, function: Callable[[Run], T], local: Piece[T]) -> None:
        self._executor, self._function, self._local = executor, function, local
        self.promise, self.needs_interpreter = local.promise, local.needs_interpreter
        self.cores = 0
        self._future: Future[T] | None = None
        self._has_local_started = False

    def start(self, place: Place) -> None:
        self._place, self._sent = place, time.monotonic()
        task = partial(_on_worker, self._function, place.run.time_left(), place.run.memory)
        with contextlib.suppress(Exception):  # each executor has its own for a cluster that is gone
            self._future = self._executor.submit(task)
            self._future.add_done_callback(place.waiter.wake)

    def pause(self, paused: bool) -> None:
        if self._has_local_started:
            self._local.pause(paused)
        elif self.cores and not paused:
            self._has_local_started = True
            self._local.start(self._place)

    def has_ended(self) -> bool:
        self.work = self._local.work
        if (future := self._future) and future.done():
            self._future = None
            if not (future.cancelled() or future.exception()):
                self._result: Callable[[], Any] = future.result
                return True
        if not self._future or time.monotonic() - self._sent > effort.SILENT_SECONDS:
            self.cores = 1
        self._result = self._local.result
        has_ended = self._has_local_started and self._local.has_ended()
        self.lacked_memory = self._local.lacked_memory
        return has_ended

    def result(self) -> T:
        value: T = self._result()
        return value

    def memory(self) -> int:
        return 0 if self._local.is_job else self._local.memory() * self._has_local_started

    def close(self) -> None:
        self._local.close()
        if future := self._future:
            self._future = None
            future.cancel()
