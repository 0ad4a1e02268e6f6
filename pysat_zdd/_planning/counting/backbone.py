"""The literals that are true in every model. Without them a formula often falls apart."""

from __future__ import annotations

from ..._base.flat import Flat, ints
from ..._binding.elimination import Eliminate
from ..._running.run import Run
from .. import effort
from .oracle import Oracle


def backbone(run: Run, parts: list[Eliminate], at_a_glance: bool = False) -> Flat:
    """The units that CDCL soon finds."""
    units = [x for part in parts for x in _fixed(run, part, at_a_glance)]
    return Flat(ints(units), ints([1]) * len(units))


def _fixed(run: Run, part: Eliminate, at_a_glance: bool) -> list[int]:
    smallest = effort.SMALLEST_FOR_GLANCE if at_a_glance else 0
    if not smallest < len(part.formula.literals) <= effort.LARGEST_FOR_ORACLE:
        return []
    oracle = Oracle(run, part, "looking for the backbone")
    names, solver, fixed = oracle.names, oracle.solver, list[int]()
    if not (status := oracle.ask([])):
        return [] if status is None else [names[0], -names[0]]
    candidates, hard_calls = set(solver.get_model()[: len(names)]), 0
    for call in range(effort.BACKBONE_VALUES // oracle.variables):
        if at_a_glance and call >= effort.GLANCE_CALLS + len(fixed) * 2:
            break
        if not candidates or hard_calls == effort.BACKBONE_HARD_CALLS:
            break
        literal = candidates.pop()
        if status := oracle.ask([-literal]):
            candidates.intersection_update(solver.get_model())
        elif status is None:
            hard_calls += 1
        else:
            solver.add_clause([literal])
            fixed.append(names[literal - 1] if literal > 0 else -names[-literal - 1])
    return fixed
