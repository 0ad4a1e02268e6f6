"""Bucket elimination on a grid: levels follow one direction, and groups of variables the other."""

from __future__ import annotations

from functools import partial

from ..._base.fields import replace
from ..._binding.elimination import Eliminate, Engine, Goal
from ..._problem.part import Part, Plan
from ..._schedule.threads import OnThread
from .. import effort
from ..contest import Contest, by_contests
from .grid import Grid, cross, find_grid


def grid_plans(part: Part, grid: Grid) -> list[Plan[Eliminate]]:
    return [
        part.grouped_plan("columns across rows", *cross(grid, True), effort.GRID_WEIGHT),
        part.grouped_plan("rows across columns", *cross(grid, False), effort.GRID_WEIGHT),
    ]


async def grid_of(part: Part) -> Grid | None:
    if part.kept or max(part.formula.sizes, default=0) < effort.SHORTEST_ROW:
        return None
    return await OnThread(partial(find_grid, part.formula), len(part.formula.literals))


async def enter_by_grid(contest: Contest) -> None:
    if not (found := await grid_of(part := contest.part)):
        return
    plans = grid_plans(part, found)
    if _gains_by_names(part, found):  # this one gives up on a satisfiable formula
        name, task = f"{plans[0].name}, re-encoded", replace(plans[0].task, reencodes=True)
        await contest.enter(replace(plans[0], name=name, task=task, weight=effort.REENCODED_WEIGHT))
    for plan in plans:
        await contest.enter(plan)


def _gains_by_names(part: Part, grid: Grid) -> bool:
    task, cells = part.task, sum(len(row.members) for row in grid.rows)
    return (
        task.goal == Goal.DECIDE
        and task.engine in (Engine.ZDD_BUCKETS, Engine.BDD_BUCKETS)
        and not part.orders
        and not any(column.auxiliary for column in grid.columns)
        and len(task.formula) > effort.CLAUSES_PER_CELL * cells
    )


grid = by_contests(enter_by_grid)
