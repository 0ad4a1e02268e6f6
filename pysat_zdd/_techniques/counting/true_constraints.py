"""Inequalities in place of their encodings.

An encoding suits one order of its inputs, or none, but an inequality's BDD is small under any.
"""

from __future__ import annotations

from ..._base.fields import replace
from ..._base.flat import ints
from ..._binding.constraints import ReplaceEncodings
from ..._binding.graph import variables_in
from ..._problem.effort import CLAUSES_PER_ENCODED
from ..._problem.tally import Tally
from ..._schedule.pieces import Native
from .. import effort


async def true_constraints(board: Tally, at_a_glance: bool = False) -> None:
    """A glance goes on only if it shows that half the clauses are encodings."""
    subject, meaning = board.subject, board.meaning
    if meaning.is_final or all(map(subject.counted.__contains__, variables_in(subject.formula))):
        return
    await meaning.glance()
    if at_a_glance and 2 * meaning.coverage < 1:
        return
    await meaning.read(effort.COUNTING_READING_WORK)
    task = ReplaceEncodings(subject.formula, meaning.constraints, ints(subject.counted))
    left = board.run.require(await Native(task))
    if left.replaced and left.replaced * CLAUSES_PER_ENCODED >= len(subject.formula):
        board.has_inequalities, formula = True, replace(left.formula, ids=None)
        subject = replace(subject, formula=formula, constraints=list(left.constraints))
        # A unit on a variable of an encoding that has gone would be about nothing.
        kept = formula.variables() | subject.counted | left.constraints.literals.variables()
        await board.start_with(subject.with_units([x for x in board.units if abs(x) in kept]))
