"""The literals that are true in every model. Without them a formula often falls apart."""

from __future__ import annotations

from ..._base.flat import Flat, ints, joined
from ..._running.run import Run
from .. import effort
from .oracle import Oracle


def with_backbone(
    run: Run, formula: Flat, implied: list[Flat], at_a_glance: bool = False
) -> Flat | None:
    """With the units that CDCL soon finds in parts that it implies. None if there are none."""
    units = [x for part in implied for x in _fixed(run, part, at_a_glance)]
    return joined([formula, Flat(ints(units), ints([1]) * len(units))], False) if units else None


def _fixed(run: Run, part: Flat, at_a_glance: bool) -> list[int]:
    smallest = effort.SMALLEST_FOR_GLANCE if at_a_glance else 0
    if not smallest < len(part.literals) <= effort.LARGEST_FOR_ORACLE:
        return []
    oracle = Oracle(run, part, "looking for the backbone")
    names, solver, fixed = oracle.names, oracle.solver, list[int]()
    if not (status := oracle.ask([])):
        return [] if status is None else [names[0], -names[0]]
    candidates, hard_calls = set(solver.get_model()), 0
    for call in range(effort.BACKBONE_VALUES // len(names)):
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
