"""A search's linear program, in HiGHS. What comes out is only a suggestion.

Importing HiGHS takes longer than most formulas do, so this module is imported on demand.
"""

from __future__ import annotations

from array import array
from typing import Any

import highspy
import numpy as np

from ..._binding.sums import Branched, Relaxation
from ..._problem.effort import PIVOTS_PER_LINE
from ..._problem.highs import new_highs
from .. import effort


class LinearProgram:
    def __init__(self, costs: Any) -> None:
        self._highs = new_highs()
        self._columns, self._size = len(costs), 0
        self._highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
        self._highs.changeColsCost(len(costs), np.arange(len(costs)), np.asarray(costs))
        self._pivots_left = 0
        self.work = self.bytes = 0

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
            lines = self._rows + self._columns
            self.bytes = effort.BYTES_PER_ENTRY * highs.getNumNz() + effort.BYTES_PER_LINE * lines
            pivots = max(effort.FEWEST_PIVOTS, effort.WORK_PER_LOOK // self._size)
            highs.setOptionValue("simplex_iteration_limit", pivots)
        self._pivots_left = PIVOTS_PER_LINE * (self._rows + self._columns + 100)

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
