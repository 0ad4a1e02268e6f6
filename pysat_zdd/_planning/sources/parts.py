"""The orders again, on the formula without its stray clauses. Only a refutation counts."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from ..._binding.arguments import FindPart
from ..._binding.elimination import Goal
from ..._running.portfolio import Supply, components
from .. import effort
from ..problem import Problem, Source


def plans(problem: Problem, sources: Iterable[Source]) -> Supply:
    if problem.only_orders or problem.orders or problem.task.goal != Goal.DECIDE:
        return
    yield None  # most formulas that have a good order are decided in the first round
    run, formula = problem.run, problem.formula
    ticks = effort.FIRST_TICKS + effort.PART_TICKS_PER_LITERAL * len(formula.literals)
    found = run.execute(FindPart(formula, ticks))
    run.check()
    if not found.finished or not 0 < len(found.part) < len(formula):
        return
    for part in components(found.part)[-effort.PARTS :]:
        if len(part) * effort.SMALLEST_PART_SHARE < len(formula):
            continue
        smaller = replace(problem, task=replace(problem.task, formula=part))
        for plan in filter(None, chain.from_iterable(source(smaller) for source in sources)):
            yield replace(plan, name=f"{plan.name}, on a part", only_refutes=True)
