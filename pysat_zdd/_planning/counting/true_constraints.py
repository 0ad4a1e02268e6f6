"""Inequalities in place of their encodings.

An encoding suits one order of its inputs, or none, but an inequality's BDD is small under any.
"""

from __future__ import annotations

from itertools import chain

from ..._base.fields import replace
from ..._base.flat import ints
from ..._binding.constraints import Constraints, ReplaceEncodings
from ..._binding.elimination import Eliminate, Engine
from ..._running.run import Run
from .. import effort
from ..constraints.recovery import is_fair_part, reading, with_weights
from ..problem import Problem
from .subject import Subject


def with_true_constraints(
    run: Run, subject: Subject, stated: Constraints | None, at_a_glance: bool = False
) -> Subject | None:
    """Only an exact encoding goes, and only if its own variables are hidden.

    None if those are no fair part of the formula, or if a glance doesn't show them to be half.
    """
    if subject.formula.variables() <= subject.counted:
        return None
    problem = Problem(run, Eliminate(subject.formula, Engine.BDD_BUCKETS))
    if not (read := reading(problem, 0 if at_a_glance else effort.COUNTING_READING_WORK)):
        return None
    covered = read.covered + (len(stated.supports.literals) if stated else 0)
    if at_a_glance and 2 * covered < len(subject.formula):
        return None
    if at_a_glance and read.unread_clauses:
        read = reading(problem, effort.COUNTING_READING_WORK) or read
    constraints = Constraints.of(chain(stated or (), with_weights(problem, read) or ()))
    task = ReplaceEncodings(subject.formula, constraints, ints(subject.counted))
    left = run.require(run.execute(task, silent=True))
    if not (left.replaced and is_fair_part(left.replaced, problem)):
        return None
    return replace(
        subject, formula=replace(left.formula, ids=None), constraints=list(left.constraints)
    )
