"""Work in Python on threads of its own, under a run's limits and its referee."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence

from . import effort
from .run import Run

# It is given a function to call often, which waits while it is paused and says whether to go on.
Work = Callable[[Callable[[], bool]], object]


class _Worker:
    def __init__(self, work: Work) -> None:
        self._work, self._is_cancelled, self._may_run = work, False, threading.Event()
        self._may_run.set()
        self.thread = threading.Thread(target=self._main, name="pysat-zdd search")
        self.error: BaseException | None = None

    def _main(self) -> None:
        try:
            self._work(lambda: self._may_run.wait() and not self._is_cancelled)
        except BaseException as error:
            self.error = error

    def pause(self, paused: bool) -> None:
        self._may_run.clear() if paused else self._may_run.set()

    def close(self) -> None:
        self._is_cancelled = True
        self._may_run.set()
        if self.thread.is_alive():
            self.thread.join()


def on_threads(run: Run, works: Sequence[Work]) -> None:
    workers = list(map(_Worker, works))
    try:
        for worker in workers:
            run.jobs.append(worker)
            try:
                worker.thread.start()
            except RuntimeError:
                raise MemoryError from None
        for worker in workers:
            while worker.thread.is_alive():
                worker.thread.join(effort.TICK)
                run.check("branching")
            if worker.error:
                raise worker.error
    finally:
        run.is_promising = False
        for worker in filter(run.jobs.__contains__, workers):
            run.drop(worker)
