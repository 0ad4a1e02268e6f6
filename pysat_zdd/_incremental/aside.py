"""A search on a thread of its own, which leaves the caller's free for Ctrl-C and the clock."""

from __future__ import annotations

import threading
from collections.abc import Callable

from .partner import Partner


class Aside:
    """Whoever makes one must call `finish`, whether or not it has started."""

    def __init__(self, partner: Partner, search: Callable[[], bool | None]) -> None:
        self._partner, self._search, self.ended = partner, search, threading.Event()
        self._result: bool | BaseException | None = None
        self._claim = threading.RLock()  # if `finish` has it first, the search never starts
        self._thread = threading.Thread(target=self._work, name="pysat-zdd partner")

    def _work(self) -> None:
        if not self._claim.acquire(blocking=False):
            return
        try:
            self._result = self._search()
        except BaseException as error:
            self._result = error
        finally:
            self.ended.set()

    def start(self) -> bool:
        """False if no thread is to be had."""
        try:
            self._thread.start()
        except RuntimeError:
            return False
        return True

    @property
    def is_searching(self) -> bool:
        return self._thread.is_alive()

    def finish(self) -> bool | None:
        """Stops it. What a signal raises has to wait: two threads must never be in one solver."""
        pending = None
        while True:
            try:
                if not self._claim.acquire(blocking=False):
                    self._partner.interrupt(True)
                    self.ended.wait()
                if self._thread.is_alive():
                    self._thread.join()
                self._partner.interrupt(False)
                break
            except BaseException as raised:
                pending = raised
        if pending:
            raise pending
        if isinstance(self._result, BaseException):
            raise self._result
        return self._result
