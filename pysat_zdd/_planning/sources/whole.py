"""Plans that rest on the input's constraints. Propagation would tear their encodings apart."""

from __future__ import annotations

from functools import partial

from ..._binding.arguments import Search
from ..._binding.constraints import Constraints, RunsRead
from ..._running.portfolio import Supply
from .. import effort
from ..constraints.recovery import is_fair_part, reading, readings, with_weights
from ..problem import Problem, in_turns
from ..sums.rounds import by_branching
from . import one_bound, symmetry
from .arguments import plan_for


def plans(problem: Problem, share: float = effort.PROMISING_SHARE) -> Supply:
    if problem.stated:
        yield from _on_constraints(problem, problem.stated, share)
    elif first := reading(problem):
        supplies = [_on_encodings(problem, first, share)]
        if not is_fair_part(first.covered, problem):
            supplies.insert(0, symmetry.after_first_plans(problem, first.found))
        yield from in_turns(supplies)


def _on_encodings(problem: Problem, read: RunsRead, share: float) -> Supply:
    formula = problem.formula
    if not is_fair_part(read.covered, problem):
        yield None
    for better in readings(problem, read):
        if (read := better).unread_clauses:
            yield None
    if not is_fair_part(read.covered, problem):
        return
    if not read.unweighed:  # this takes less time than importing HiGHS
        ticks = effort.FIRST_TICKS + effort.TICKS_PER_LITERAL * len(formula.literals)
        found = problem.run.execute(Search(formula, ticks, known=with_weights(problem, read)))
        if found.finished and found.argument:
            yield plan_for(problem, found.argument)
    if 2 * read.covered < len(formula):
        yield None  # the plans on clauses are likelier
    if constraints := with_weights(problem, read):
        yield from _on_constraints(problem, constraints, share)


def _on_constraints(problem: Problem, constraints: Constraints, share: float) -> Supply:
    sources = [one_bound.plans, symmetry.plans]
    sources.insert(0 if problem.known.are_sums_first else 2, partial(_sums, share=share))
    return in_turns([source(problem, constraints) for source in sources])


def _sums(problem: Problem, constraints: Constraints, share: float) -> Supply:
    problem.known.are_sums_first = not (problem.symmetry and problem.symmetry.is_met)
    if argument := (yield from by_branching(problem, constraints, share=share)):
        yield plan_for(problem, argument, by_branching=True)
