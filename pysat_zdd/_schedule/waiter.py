"""The loop's clock, and its way to sleep until a piece has news."""

from __future__ import annotations

import contextlib
import os
import select
import threading
import time
from collections.abc import Iterable

from .._base.files import above_standard_streams


class Waiter:
    def __init__(self) -> None:
        self._lock, self.wake_file = threading.Lock(), 0
        with above_standard_streams():
            self._reading, self.wake_file = os.pipe()
        os.set_blocking(self.wake_file, False)

    def now(self) -> float:
        return time.monotonic()

    def wake(self, *_: object) -> None:
        """Any thread may call it, also after `close`. Jobs write to `wake_file` themselves."""
        with self._lock, contextlib.suppress(BlockingIOError):
            if self.wake_file:
                os.write(self.wake_file, b"!")

    def wait(self, seconds: float, files: Iterable[tuple[int, int]]) -> None:
        """`files` are descriptors, each with the events of `select.poll` that end the wait."""
        poller = select.poll()
        for descriptor, events in ((self._reading, select.POLLIN), *files):
            poller.register(descriptor, events)
        if any(ready == self._reading for ready, _ in poller.poll(1000 * seconds)):
            os.read(self._reading, 4096)

    def __del__(self) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            writing, self.wake_file = self.wake_file, 0
        if writing:
            os.close(writing)
            os.close(self._reading)
