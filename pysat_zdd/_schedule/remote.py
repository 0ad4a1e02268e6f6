"""Pieces that a cluster runs."""

from __future__ import annotations

import contextlib
import os
import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from .._base.errors import LimitExceeded
from . import effort
from .guest import Errand, run_errand
from .pieces import Piece, Place, T

if TYPE_CHECKING:
    from concurrent.futures import Future

    from .cluster import Cluster, Host


class Remote(Piece[T]):
    """The errand takes the next free slot. If it is lost or stays silent, `local` runs here."""

    runs_ahead = True

    def __init__(
        self,
        cluster: Cluster,
        errand: Errand,
        shared: object,
        argument: object,
        local: Piece[T],
        patience: float = effort.SILENT_SECONDS,
    ) -> None:
        self._cluster, self._local, self._patience = cluster, local, patience
        self._errand, self._shared = partial(run_errand, errand, argument), shared
        self.promise, self.needs_interpreter = local.promise, local.needs_interpreter
        self.cores, self._lease = 0, ""
        self._host: Host | None = cluster.take_slot()
        self._future: Future[T] | None = None
        self._is_waiting = self._is_sent = self._has_local_started = False

    def start(self, place: Place) -> None:
        self._place, self._since = place, time.monotonic()
        self._set_waiting(not self._host)
        self._send()

    def _set_waiting(self, is_waiting: bool) -> None:
        self._cluster.waiting += is_waiting - self._is_waiting
        self._is_waiting = is_waiting

    def _send(self) -> None:
        cluster, run = self._cluster, self._place.run
        if not (host := self._host or cluster.take_slot()):
            return
        self._set_waiting(False)
        self._host, self._is_sent, self._since = host, True, time.monotonic()
        try:
            self._lease = cluster.new_lease()
            task = partial(self._errand, run.time_left(), run.memory, self._lease)
            self._future = host.executor.submit(task, cluster.share(self._shared, host))
        except Exception:  # each executor has its own for a cluster that is gone
            host.is_gone, host.is_ready = True, False
            return
        self._future.add_done_callback(partial(cluster.release, host))
        self._future.add_done_callback(self._place.waiter.wake)

    def pause(self, paused: bool) -> None:
        if self._has_local_started:
            self._local.pause(paused)
        elif self.cores and not paused:
            self._has_local_started = True
            self._set_waiting(False)
            self._local.start(self._place)

    def has_ended(self) -> bool:
        self.work = self._local.work
        if self._is_waiting:
            self._send()
        if (future := self._future) and future.done():
            self._future = None
            has_failed = future.cancelled() or future.exception()
            if not (has_failed or isinstance(future.result(), LimitExceeded)):
                self._result: Callable[[], Any] = future.result
                return True
        if self._is_lost() or time.monotonic() - self._since > self._patience:
            self.cores = 1
        self._result = self._local.result
        has_ended = self._has_local_started and self._local.has_ended()
        self.lacked_memory = self._local.lacked_memory
        return has_ended

    def _is_lost(self) -> bool:
        if not self._host:
            return self._cluster.is_absent
        return self._host.is_gone or not self._future

    def result(self) -> T:
        value: T = self._result()
        return value

    def memory(self) -> int:
        return 0 if self._local.is_job else self._local.memory() * self._has_local_started

    def files(self) -> list[tuple[int, int]]:
        return self._local.files() if self._has_local_started else []

    def close(self) -> None:
        self._set_waiting(False)
        if self._host and not self._is_sent:
            self._cluster.release(self._host)
            self._host = None
        self._local.close()
        with contextlib.suppress(FileNotFoundError):
            os.unlink(self._lease)
        if future := self._future:
            self._future = None
            future.cancel()
