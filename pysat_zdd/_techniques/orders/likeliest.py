"""The likeliest order, for the engines that run only one."""

from __future__ import annotations

from ..._binding.elimination import Eliminate
from ..._problem.part import Part, Plan
from ..._schedule.run import Run
from .greedy import degree_plans, order_task
from .grid import find_grid
from .rows_and_columns import grid_plans


def likeliest_plan(run: Run, part: Part) -> Plan[Eliminate]:
    if not part.kept and (grid := find_grid(part.formula, run)):
        return grid_plans(part, grid)[0]
    return degree_plans(part, run.require(run.execute(order_task(part))))[0]
