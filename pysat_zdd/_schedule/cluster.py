"""An executor as one call sees it: slots, each of which runs one task at a time."""

from __future__ import annotations

import contextlib
import os
import pickle
import pkgutil
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from .._base.errors import Error
from .._base.fields import dataclass
from .._version import __version__
from . import effort

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future


@dataclass(eq=False)
class Host:
    """An executor's worker, or all of them if they can't be told apart."""

    name: str
    executor: Executor
    threads: int
    is_ready: bool = False  # once it has shown that it has this package
    is_gone: bool = False
    greeting: Future[Any] | None = None

    def leave(self) -> None:
        self.is_gone = True
        if greeting := self.greeting:
            greeting.cancel()


class Cluster:
    """A thread finds the hosts. Leaving the `with` block ends the tasks that are still running."""

    def __init__(self, executor: Executor, usual_threads: int) -> None:
        self._executor, self._usual_threads = executor, usual_threads
        self.hosts: dict[str, Host] = {}  # other threads replace it, but never change it
        self.waiting = 0  # pieces that want a slot
        self._leases = ""  # a folder that the hosts can see
        self._free: deque[Host] = deque()  # once for each free slot
        self._error: Error | None = None
        # Each value, its stored pickle, and the copies of that by host.
        self._shared: dict[int, tuple[object, object, dict[str, object]]] = {}
        self._started, self._is_lost = time.monotonic(), False
        self._is_closed, self._files = False, contextlib.ExitStack()

    def __enter__(self) -> Cluster:
        # A pool forks at its first task. On another thread, its children could inherit a held lock.
        with self._lost_on_error():
            search = self._start_search()
            keep_in_touch = self._lost_on_error()(search)
            threading.Thread(target=keep_in_touch, name="pysat-zdd", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._is_closed = True
        self._shared.clear()
        for host in self.hosts.values():
            host.leave()
        self._files.close()

    @property
    def size(self) -> int:
        """The number of its slots."""
        return sum(it.threads for it in self.hosts.values() if it.is_ready)

    @property
    def is_absent(self) -> bool:
        """Whether it is no use waiting for a slot."""
        is_late = time.monotonic() - self._started > effort.SILENT_SECONDS
        return (self._is_lost or is_late) and not self.size

    @property
    def has_room(self) -> bool:
        """Raises if a host can't do our work."""
        if self._error:
            raise self._error
        while self._free and self._free[0].is_gone:
            self._free.popleft()
        return bool(self._free)

    def take_slot(self) -> Host | None:
        return self._free.popleft() if self.has_room else None

    def release(self, host: Host, *_: object) -> None:
        self._free.append(host)

    def share(self, value: object, host: Host) -> object:
        """What a task takes as an argument, in order to get the value's pickle."""
        if id(value) not in self._shared:
            pickled = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
            self._shared[id(value)] = value, self._stored(pickled, host, may_move=True), {}
        _, original, copies = self._shared[id(value)]
        if host.name not in copies:
            copies[host.name] = self._stored(original, host, may_move=False)
        return copies[host.name]

    def _stored(self, source: object, host: Host, may_move: bool) -> object:
        return source

    def new_lease(self) -> str:
        """A task that is running can't be cancelled, so it watches a file, if it can see one."""
        if not self._leases:
            return ""
        descriptor, path = tempfile.mkstemp(dir=self._leases)
        os.close(descriptor)
        return path

    @contextlib.contextmanager
    def _lost_on_error(self) -> Iterator[None]:
        try:
            yield
        except Exception:  # each kind of executor has its own for a cluster that is gone
            self._is_lost = True
            self._set_hosts(())

    def _start_search(self) -> Callable[[], None]:
        """Returns the rest of the search for the hosts, which may wait."""
        threads = getattr(self._executor, "_max_workers", None) or self._usual_threads
        folder = self._files.enter_context(tempfile.TemporaryDirectory(prefix="pysat-zdd-"))
        is_visible = self._executor.submit(os.path.exists, folder)

        def search() -> None:
            self._leases = folder * is_visible.result()
            self._set_hosts([Host("of the executor", self._executor, threads)])

        return search

    def _set_hosts(self, hosts: Iterable[Host]) -> None:
        before, self.hosts = self.hosts, {it.name: it for it in hosts}
        for name in before.keys() - self.hosts.keys():
            before[name].leave()
        for name in self.hosts.keys() - before.keys():
            host = self.hosts[name]
            # Only the standard library's functions are sure to be there.
            host.greeting = host.executor.submit(pkgutil.resolve_name, "pysat_zdd:__version__")
            host.greeting.add_done_callback(partial(self._greeted, host))
            if self._is_closed:
                host.leave()

    def _greeted(self, host: Host, greeting: Future[Any]) -> None:
        failure = greeting.cancelled() or greeting.exception()
        if isinstance(failure, ImportError):
            self._refuse(host, f"can't import it ({failure})")
        elif not failure and greeting.result() != __version__:
            self._refuse(host, f"has version {greeting.result()}")
        elif not failure:
            host.is_ready = True
            self._free.extend([host] * host.threads)

    def _refuse(self, host: Host, cause: str) -> None:
        self._error = Error(
            f"each worker needs pysat-zdd {__version__}, but the worker {host.name} {cause}"
        )
