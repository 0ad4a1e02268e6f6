"""The literals that are true in every model. Without them a formula often falls apart."""

from __future__ import annotations

import contextlib
from functools import partial

from ..._binding.elimination import Eliminate
from ..._problem.tally import Tally
from ..._schedule.pieces import Inline
from ..._schedule.run import Run
from .. import effort
from .oracle import Oracle


async def backbone(board: Tally, at_a_glance: bool = False) -> None:
    found: list[int] = []
    for part in board.open_parts:
        with contextlib.suppress(MemoryError):
            if units := await Inline(partial(fixed_literals, board.run, part.task, at_a_glance)):
                found += units
                await board.rewrite(part, board.subject_of(part).with_units(units))
    if found:
        board.units = board.units + found


def fixed_literals(run: Run, part: Eliminate, at_a_glance: bool = False) -> list[int]:
    """Those that CDCL soon finds."""
    smallest = effort.SMALLEST_FOR_GLANCE if at_a_glance else 0
    if not smallest < len(part.formula.literals) <= effort.LARGEST_FOR_ORACLE:
        return []
    oracle = Oracle(run, part, "looking for the backbone")
    names, solver, fixed = oracle.names, oracle.solver, list[int]()
    if not (status := oracle.ask([])):
        return [] if status is None else [names[0], -names[0]]
    candidates, hard_calls = set(oracle.model()[: len(names)]), 0
    for call in range(effort.BACKBONE_VALUES // oracle.variables):
        if at_a_glance and call >= effort.GLANCE_CALLS + len(fixed) * 2:
            break
        if not candidates or hard_calls == effort.BACKBONE_HARD_CALLS:
            break
        literal = candidates.pop()
        if status := oracle.ask([-literal]):
            candidates.intersection_update(oracle.model())
        elif status is None:
            hard_calls += 1
        else:
            solver.add_clause([literal])
            fixed.append(names[literal - 1] if literal > 0 else -names[-literal - 1])
    return fixed
