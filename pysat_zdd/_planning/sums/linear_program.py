"""A search's linear program, in HiGHS. What comes out is only a suggestion.

Importing HiGHS takes longer than most formulas do, so this module is imported on demand.
"""

from __future__ import annotations

import contextlib
import warnings
from array import array
from collections.abc import Iterator
from typing import Any

import highspy
import numpy as np

from ..._base.errors import Error
from ..._binding.sums import Branched, Relaxation
from .. import effort

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "solver": "simplex",
    "presolve": "off",
    "threads": 1,
}


class HighsFailed(Exception):
    """Whatever HiGHS has raised. It ends only the technique that has asked."""


@contextlib.contextmanager
def calling_highs() -> Iterator[None]:
    try:
        yield
    except (MemoryError, Error):
        raise
    except Exception as error:
        message = f"HiGHS has failed ({error!r}); the other techniques go on without it"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        raise HighsFailed from error


def new_highs() -> Any:
    """HiGHS gives each thread that runs it a scheduler for good, so the program's own must not."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    return highs


def is_optimal(highs: Any) -> bool:
    return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)


class LinearProgram:
    def __init__(self, costs: Any) -> None:
        self._highs = new_highs()
        self._columns, self._size = len(costs), 0
        self._highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
        self._highs.changeColsCost(len(costs), np.arange(len(costs)), np.asarray(costs))
        self._pivots_left = 0
        self.work = 0

    def change(self, asked: Branched) -> None:
        highs = self._highs
        if asked.removed:
            highs.deleteRows(len(asked.removed), np.asarray(asked.removed))
        if asked.starts:
            bounds = map(np.asarray, (asked.row_lower, asked.row_upper))
            matrix = map(np.asarray, (asked.starts, asked.columns, asked.entries))
            highs.addRows(len(asked.starts), *bounds, len(asked.entries), *matrix)
        if asked.changed:
            columns = map(np.asarray, (asked.changed, asked.lower, asked.upper))
            highs.changeColsBounds(len(asked.changed), *columns)
        if asked.removed or asked.starts or not self._size:
            self._rows = highs.getNumRow()
            self._size = (
                effort.PIVOT_WORK + self._rows + highs.getNumNz() // effort.ENTRIES_PER_WORK
            )
            pivots = max(effort.FEWEST_PIVOTS, effort.WORK_PER_LOOK // self._size)
            highs.setOptionValue("simplex_iteration_limit", pivots)
        self._pivots_left = effort.PIVOTS_PER_LINE * (self._rows + self._columns + 100)

    def solve_a_little(self) -> tuple[Relaxation, Any, Any] | None:
        """The values and the duals, or None while it is not done."""
        highs, statuses = self._highs, highspy.HighsModelStatus
        highs.run()
        status, pivots = highs.getModelStatus(), highs.getInfoValue("simplex_iteration_count")[1]
        self.work += (max(pivots, 0) + effort.PIVOTS_PER_START) * self._size
        self._pivots_left -= max(pivots, 1)
        if status == statuses.kOptimal:
            solution = highs.getSolution()
            return Relaxation.OPTIMAL, array("d", solution.col_value), array("d", solution.row_dual)
        if status == statuses.kInfeasible:
            _, has_ray, ray = highs.getDualRay()
            if has_ray:
                return Relaxation.INFEASIBLE, None, array("d", ray.tobytes())
        if status == statuses.kIterationLimit and self._pivots_left > 0:
            return None
        return Relaxation.UNSOLVED, None, None
