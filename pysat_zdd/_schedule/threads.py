"""Pieces that run Python on a thread of their own. Slow imports belong there too."""

from __future__ import annotations

import threading
from collections.abc import Callable
from queue import SimpleQueue

from .._base import machine
from .._base.errors import Error
from .pieces import Piece, Place, T
from .run import Run
from .technique import Failure

# With fewer a thread may fail as it begins, and `Thread.start` then waits for ever.
_THREAD_ADDRESSES = 64 << 20


class _Closed(BaseException):
    """It passes through the handlers of the work that it ends."""


class _ThreadRun(Run):
    """Each `check` waits while the piece is paused, and ends its work once it is closed."""

    def __init__(self, run: Run) -> None:
        super().__init__(1, memory_limit=run.memory)
        self.is_paused = self.is_closed = False
        # Ctrl-C within the methods of an `Event` can leave its lock held, but this is written in C.
        self.changes: SimpleQueue[None] = SimpleQueue()

    def attend(self) -> None:
        while self.is_paused and not self.is_closed:
            self.changes.get()
        if self.is_closed:
            raise _Closed


class OnThread(Piece[T]):
    """The function gets a run, whose `check` it must call often."""

    needs_interpreter = True

    def __init__(
        self, function: Callable[[Run], T], work: float = 0, promise: float = 1, holds: int = 0
    ) -> None:
        self._function, self.work, self.promise, self.holds = function, work, promise, holds
        self._run: _ThreadRun | None = None
        self._error: BaseException | None = None
        self._at_work = threading.Lock()
        self._has_ended = False

    def start(self, place: Place) -> None:
        run, self._wake = _ThreadRun(place.run), place.waiter.wake
        self._thread = threading.Thread(target=self._main, args=[run], name="pysat-zdd")
        self._thread.daemon = True  # in case Ctrl-C comes just before the clean-up would
        self._run = run
        try:
            if not machine.has_addresses_for(_THREAD_ADDRESSES):
                raise RuntimeError
            self._thread.start()
        except RuntimeError:  # no thread is to be had
            self._error, self._has_ended = MemoryError(), True

    def _main(self, run: Run) -> None:
        with self._at_work:
            try:
                run.attend()  # it may have been closed already
                self._value = self._function(run)
            except (Error, MemoryError, _Closed) as error:
                self._error = error
            except BaseException as error:
                self._error = Failure(f"{type(error).__name__}: {error}")
            self._has_ended = True
            self._wake()

    def pause(self, paused: bool) -> None:
        if run := self._run:
            run.is_paused = paused
            run.changes.put(None)

    def has_ended(self) -> bool:
        return self._has_ended

    def result(self) -> T:
        if self._error:
            raise self._error
        return self._value

    def memory(self) -> int:
        return self.holds + (self._run.holds if self._run else 0)

    def interrupt(self) -> None:
        """For work that does not call `check`."""

    def close(self) -> None:
        """What a signal raises has to wait, as the thread may be using the caller's objects."""
        pending = None
        while run := self._run:
            try:
                run.is_closed = True
                run.changes.put(None)
                if not self._has_ended:
                    self.interrupt()
                with self._at_work:
                    is_started = self._thread.is_alive()
                if is_started:
                    self._thread.join()
                self._run = None
            except BaseException as raised:
                pending = raised
        if pending:
            raise pending
