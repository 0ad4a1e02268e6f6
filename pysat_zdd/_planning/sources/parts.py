"""Other sources again, on the formula without its stray clauses. Only a refutation counts."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from ..._base.fields import replace
from ..._base.flat import Flat
from ..._binding.arguments import Closeness, FindPart
from ..._binding.elimination import Eliminate, Engine, Goal
from ..._binding.jobs import Status
from ..._running.portfolio import Supply, components
from .. import effort
from ..problem import Problem, Source


def _without_strays(problem: Problem, formula: Flat, closeness: Closeness) -> Flat | None:
    ticks = effort.FIRST_TICKS + effort.PART_TICKS_PER_LITERAL * len(formula.literals)
    found = problem.run.execute(FindPart(formula, ticks, closeness))
    problem.run.check()
    return found.part if found.finished and 0 < len(found.part) < len(formula) else None


def _on(part: Flat, problem: Problem, source: Source, units: Eliminate | None = None) -> Supply:
    for plan in source(replace(problem, task=replace(problem.task, formula=part))):
        yield plan and replace(plan, name=f"{plan.name}, on a part", only_refutes=True, units=units)


def of_short_cycles(problem: Problem, sources: Iterable[Source]) -> Supply:
    if problem.only_orders or problem.orders or problem.task.goal != Goal.DECIDE:
        return
    yield None  # most formulas that have a good order are decided in the first round
    if kept := _without_strays(problem, problem.formula, Closeness.ON_CYCLES):
        for part in components(kept)[-effort.PARTS :]:
            if len(part) * effort.SMALLEST_PART_SHARE >= len(problem.formula):
                yield from filter(None, chain(*(_on(part, problem, each) for each in sources)))


def before_units(problem: Problem, source: Source, closeness: Closeness) -> Supply:
    """An encoding's constants make stray clauses into units, which then tear the encoding."""
    if not problem.takes_any_method or not problem.whole:
        return
    if len(problem.whole.literals) > effort.SMALL_FORMULA:
        yield None
    if part := _without_strays(problem, problem.whole, closeness):
        units = Eliminate(part, Engine.UNITS, threads=1)
        left = problem.run.execute(replace(units))
        if left.status == Status.DONE:
            yield from _on(replace(left.residual, ids=None), problem, source, units)
