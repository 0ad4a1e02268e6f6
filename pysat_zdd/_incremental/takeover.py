"""How `minimize` takes over from an `RC2`'s own search.

It starts on the other cores while that search goes on. So a problem that needs only a little longer
is not begun afresh, and one that needs much longer has not kept `minimize` waiting.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from .._base.errors import LimitExceeded
from .._schedule.run import Run
from . import effort

if TYPE_CHECKING:
    from .._problem.optimum import Optimum
    from .._schedule.loop import Loop


class Takeover(contextlib.ExitStack):
    """Leaving its `with` block stops all that is still at work."""

    def __init__(self, run: Run, pose: Callable[[], Optimum], patience: float) -> None:
        """`pose` makes the board. The own search has so many seconds in all."""
        super().__init__()
        self._run, self._pose = run, pose
        self._due, self._end = effort.FIRST_TRY_ALONE * patience, patience
        self._loop: Loop | None = None
        self._has_company = True
        self.board: Optimum | None = None

    def is_time(self) -> bool:
        """Whether the own search should stop. It asks often, which lends the loop its thread."""
        if (now := self._run.elapsed()) >= self._due:
            self._work(bool, effort.ATTENDING_SECONDS)
            self._end += self._run.elapsed() - now
        return now >= self._end or bool(self.board and self.board.is_settled)

    def finish(self, is_stopped: Callable[[], object]) -> None:
        """With all cores, until the bounds meet or a limit is reached."""
        self._has_company = False
        if self._due < math.inf and not is_stopped():
            self._work(is_stopped, math.inf)

    def _work(self, is_stopped: Callable[[], object], seconds: float) -> None:
        try:
            with self._run.memory_errors():
                self._run.check()
                board = self.board = self.board or self._pose()
                self._loop = self._loop or self._started(board)
                self._loop.run(lambda: board.is_settled or is_stopped(), seconds)
            self._due = self._run.elapsed() + effort.UNATTENDED_SECONDS
        except LimitExceeded:
            self._due = math.inf
            self.close()

    def _started(self, board: Optimum) -> Loop:
        from .._calls.minimizing import table
        from .._schedule.loop import Loop
        from .._schedule.pieces import Elsewhere
        from .._schedule.technique import Row

        async def own_search(_: Optimum) -> None:
            await Elsewhere(lambda: not self._has_company)

        rows = [Row("first try", own_search, share=math.inf), *table(board)]
        return self.enter_context(Loop(self._run, rows, board, is_timed=True))
