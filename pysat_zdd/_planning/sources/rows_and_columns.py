"""Levels that follow one direction of a grid, and groups that follow the other."""

from __future__ import annotations

from ..._base.fields import replace
from ..._binding.elimination import Engine, Goal
from ..._running.portfolio import Supply
from .. import effort
from ..problem import Problem
from ..structure.grid import Grid, cross, find_grid


def plans(problem: Problem, may_reencode: bool = False) -> Supply:
    """may_reencode: whether a plan will do that gives up on a satisfiable formula."""
    if problem.kept or not (grid := find_grid(problem.formula, problem.run)):
        return
    for by_columns in (True, False):
        name = "columns across rows" if by_columns else "rows across columns"
        plan = problem.grouped_plan(name, *cross(grid, by_columns), effort.GRID_WEIGHT)
        if by_columns and may_reencode and _gains_by_names(problem, grid):
            task = replace(plan.task, reencodes=True)
            yield replace(
                plan, name=f"{name}, re-encoded", task=task, weight=effort.REENCODED_WEIGHT
            )
        yield plan


def _gains_by_names(problem: Problem, grid: Grid) -> bool:
    task, cells = problem.task, sum(len(row.members) for row in grid.rows)
    return (
        task.goal == Goal.DECIDE
        and task.engine in (Engine.ZDD_BUCKETS, Engine.BDD_BUCKETS)
        and not problem.orders
        and not any(column.auxiliary for column in grid.columns)
        and len(task.formula) > effort.CLAUSES_PER_CELL * cells
    )
