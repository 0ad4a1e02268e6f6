"""A Dask cluster. Its workers come and go, and each fetches a formula only once."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable
from typing import Any

from . import effort
from .cluster import Cluster, Host


class DaskCluster(Cluster):
    def __init__(self, executor: Any, client: Any) -> None:
        super().__init__(executor, 1)
        # The user may have confined the executor to some workers, or to those with some resources.
        self._client, self._options = client, dict(getattr(executor, "_kwargs", {}))

    def _start_search(self) -> Callable[[], None]:
        return self._call_the_roll

    def _call_the_roll(self) -> None:
        allowed = self._options.get("workers")
        while not self._is_closed:
            threads = self._client.nthreads([allowed] if isinstance(allowed, str) else allowed)
            self._set_hosts(self.hosts.get(it) or self._host(it, threads[it]) for it in threads)
            time.sleep(effort.SECONDS_BETWEEN_ROLL_CALLS)

    def _host(self, address: str, threads: int) -> Host:
        """Left to itself, Dask would queue our tasks where the formula already is."""
        pinned = {"workers": [address], "allow_other_workers": False, "pure": False, "retries": 0}
        return Host(address, self._client.get_executor(**self._options | pinned), threads)

    def _stored(self, source: object, host: Host, may_move: bool) -> object:
        """Unlike scattered data, a task's result is made again if its worker dies. Each worker
        has a result of its own, as Dask drops mere replicas whenever no task is using them."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(
                bytes, source, workers=[host.name], allow_other_workers=may_move, pure=False
            )
