"""Inequalities in place of their encodings.

An encoding suits one order of its inputs, or none, but an inequality's BDD is small under any.
"""

from __future__ import annotations

from collections import Counter
from itertools import chain

from ..._base.fields import replace
from ..._binding.constraint import Constraint
from ..._binding.constraints import Constraints
from ..._binding.elimination import Eliminate, Engine
from ..._running.run import Run
from .. import effort
from ..constraints.recovery import is_fair_part, reading, with_weights, without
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
    by_support: dict[tuple[int, ...], list[Constraint]] = {}
    for it in chain(stated or (), with_weights(problem, read) or ()):
        by_support.setdefault(tuple(it.support), []).append(it)
    if not by_support:
        return None

    tidy = without(subject.formula)
    clauses, uses = list(tidy), Counter(map(abs, tidy.literals))
    replaced, constraints = set[int](), list[Constraint]()
    for support, group in by_support.items():
        run.check()
        inputs = {abs(x) for it in group for x in it.literals}
        own = Counter(abs(x) for i in support for x in clauses[i] if abs(x) not in inputs)
        is_private = all(uses[v] == times and v not in subject.counted for v, times in own.items())
        if is_private and all(it.is_exact for it in group) and replaced.isdisjoint(support):
            replaced.update(support)
            constraints += (it._replace(support=()) for it in group if it.bound > 0)
    rest = without(tidy, replaced)
    is_worth_it = replaced and is_fair_part(len(replaced), problem)
    return replace(subject, formula=rest, constraints=constraints) if is_worth_it else None
