"""Counting, parity and cube arguments. They need no order, and ignore all other clauses."""

from __future__ import annotations

from functools import partial

from ..._binding.arguments import Argument, Prove, Search
from ..._binding.elimination import Goal
from ..._running.portfolio import Plan, Supply
from .. import effort
from ..problem import Problem
from ..sums.rounds import by_branching
from . import explanation


def plan_for(problem: Problem, argument: Argument, by_branching: bool = False) -> Plan[Prove]:
    task = Prove(
        problem.formula, argument, problem.wants_core, bool(problem.stated), problem.needs_proof
    )
    lines = partial(explanation.lines_of, argument)
    return Plan(
        "bdd", explanation.name_of(argument, by_branching), task, effort.ARGUMENT_WEIGHT, lines
    )


def at_a_glance(problem: Problem) -> Supply:
    found = problem.run.execute(Search(problem.formula, effort.FIRST_TICKS, effort.GLANCE_TICKS))
    if found.finished and found.argument:
        yield plan_for(problem, found.argument)


def plans(problem: Problem, first: int = 0) -> Supply:
    if not problem.takes_any_method or problem.task.goal != Goal.DECIDE:
        return
    run, formula = problem.run, problem.formula
    ticks = effort.FIRST_TICKS + effort.TICKS_PER_LITERAL * len(formula.literals)
    for search in range(first, effort.SEARCHES):
        found = run.execute(Search(formula, ticks * effort.SEARCH_GROWTH**search))
        run.check()
        if not found.finished:
            return
        if found.argument:
            yield plan_for(problem, found.argument)
        yield None  # the orders get their first try before anything that costs more
        if found.system and (
            argument := (yield from by_branching(problem, found.system, effort.ROUNDS_ON_A_GUESS))
        ):
            yield plan_for(problem, argument, by_branching=True)
        if not found.is_cut_short:
            return
        if search:
            yield None
