"""Levels that follow one direction of a grid, and groups that follow the other."""

from __future__ import annotations

from ..._running.portfolio import Supply
from .. import effort
from ..grid import cross, find_grid
from ..problem import Problem


def plans(problem: Problem) -> Supply:
    if not problem.kept and (grid := find_grid(problem.formula, problem.run)):
        for by_columns in (True, False):
            name = "columns across rows" if by_columns else "rows across columns"
            yield problem.grouped_plan(name, *cross(grid, by_columns), effort.GRID_WEIGHT)
