"""A search on a thread, for MiniSat and its heirs. They can be interrupted, and release the
interpreter's lock."""

from __future__ import annotations

from ..._pysat.cdcl import Cdcl
from ..._schedule.run import Run
from ..._schedule.threads import OnThread


class Aside(OnThread[None]):
    """A pause ends it. The next search starts its restarts afresh, so the turns must grow."""

    needs_interpreter = False
    least_turn = 0.5

    def __init__(
        self, solver: Cdcl, assumed: list[int], conflicts: int = -1, propagations: int = 0
    ) -> None:
        super().__init__(self._search)
        self._solver, self._arguments = solver, (assumed, conflicts, propagations, True)
        self.status: bool | None = None

    def _search(self, _: Run) -> None:
        self.status = self._solver.search(*self._arguments)

    def pause(self, paused: bool) -> None:
        if paused:
            self.interrupt()

    def interrupt(self) -> None:
        self._solver.interrupt(True)

    def close(self) -> None:
        try:
            super().close()
        finally:
            self._solver.interrupt(False)
