"""What runs on an executor's worker, in a process that belongs to somebody else."""

from __future__ import annotations

import os
import pickle
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from .._base import machine
from .._base.errors import LimitExceeded
from . import effort
from .run import Run

# It gets a function that loads what many tasks share, the task's own argument, and a run.
Errand: TypeAlias = Callable[[Callable[[], Any], Any, Run], Any]


def _dask_worker() -> Any:
    """None unless this thread is running a task of Dask's."""
    try:
        return sys.modules["distributed"].get_worker()
    except (KeyError, ValueError):
        return None


def _memory_share(worker: Any) -> int:
    """Dask pauses a worker at 80% of its limit, and restarts it at 95%."""
    if not worker:
        return machine.default_memory()
    limit = worker.memory_manager.memory_limit or machine.default_memory()
    room = effort.USABLE_WORKER_MEMORY * limit - machine.resident_bytes(os.getpid())
    return max(1, int(room / worker.state.nthreads))


class _Guest(Run):
    """It ends once nobody wants its result. No executor interrupts a task that has started."""

    def __init__(self, seconds: float, memory: int, lease: str) -> None:
        self._worker, self._lease, self._next_look = _dask_worker(), lease, 0.0
        self._key = self._worker and self._worker.get_current_task()
        super().__init__(1, max(seconds, effort.TICK), min(memory, _memory_share(self._worker)))

    def attend(self) -> None:
        if (now := time.monotonic()) < self._next_look:
            return
        self._next_look = now + effort.TICK
        if self._is_cancelled() or (self._lease and not os.path.exists(self._lease)):
            raise LimitExceeded("the task is no longer wanted")

    def _is_cancelled(self) -> bool:
        """Dask's cancellations don't reach a worker that is leaving."""
        if not self._worker:
            return False
        task = self._worker.state.tasks.get(self._key)
        is_leaving = self._worker.status.name in ("closing", "closed", "failed")
        return is_leaving or not task or task.state == "cancelled"


def run_errand(
    errand: Errand, argument: object, seconds: float, memory: int, lease: str, shared: bytes
) -> Any:
    """A limit is returned, as Dask would log it as a failure."""
    try:
        return errand(partial(pickle.loads, shared), argument, _Guest(seconds, memory, lease))
    except LimitExceeded as limit:
        return limit
