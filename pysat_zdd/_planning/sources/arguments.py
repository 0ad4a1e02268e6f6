"""Counting, parity and cube arguments. They need no order, and ignore all other clauses."""

from __future__ import annotations

from functools import partial

from ..._binding.arguments import Argument, Constraints, Prove, Search
from ..._binding.elimination import Goal
from ..._running.portfolio import Plan, Supply
from .. import effort, explanation
from ..problem import Problem


def plan_for(problem: Problem, argument: Argument) -> Plan[Prove]:
    task = Prove(problem.formula, argument, problem.wants_core)
    lines = partial(explanation.lines_of, argument)
    return Plan("bdd", explanation.name_of(argument), task, effort.ARGUMENT_WEIGHT, lines)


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
        if found.system:
            yield from _by_linear_program(problem, found.system)
        if not found.is_cut_short:
            return
        if search:
            yield None


def _by_linear_program(problem: Problem, system: Constraints) -> Supply:
    if not problem.run.load("highspy"):
        return
    from ..linear_program import refutation

    stretches, allowed = refutation(system, problem.run), effort.FIRST_PIVOT_STRETCHES
    try:
        while True:
            for _ in range(allowed):
                next(stretches)
            yield None
            allowed *= 2
    except StopIteration as end:
        argument = end.value
    if argument:
        yield plan_for(problem, argument)
