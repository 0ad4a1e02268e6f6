"""Other techniques again, on the formula without its stray clauses. Only a refutation counts.

A stray clause joins variables that are otherwise far apart, and so hides a hard core's structure.
"""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial

from .._base.fields import replace
from .._base.flat import Flat
from .._binding.arguments import Closeness, FindPart
from .._binding.elimination import Eliminate, Engine
from .._binding.jobs import Status
from .._problem.decision import Decision
from .._problem.part import Attempt, Part, components
from .._schedule.pieces import Native
from .._schedule.technique import together
from . import effort
from .arguments import enter_arguments
from .contest import Contest, on_each_part
from .orders.bandwidth import enter_by_bandwidth
from .orders.greedy import enter_by_degree
from .orders.rows_and_columns import enter_by_grid


async def _without_strays(formula: Flat, closeness: Closeness) -> Flat | None:
    ticks = effort.FIRST_TICKS + effort.PART_TICKS_PER_LITERAL * len(formula.literals)
    found = await Native(FindPart(formula, ticks, closeness), len(formula.literals))
    return found.part if found.finished and 0 < len(found.part) < len(formula) else None


def _contest(
    board: Decision, formula: Flat, refute: Callable[[Attempt], Awaitable[None]]
) -> Contest:
    async def accept(attempt: Attempt) -> None:
        if attempt.refutes:
            plan = replace(attempt.plan, name=f"{attempt.plan.name}, on a part")
            await refute(Attempt(plan, attempt.outcome))

    return Contest(board, board.whole.on(formula), accept)


async def _arguments_before_units(board: Decision, closeness: Closeness) -> None:
    """An encoding's constants make stray clauses into units, which then tear the encoding."""
    if not (kept := await _without_strays(board.question.formula, closeness)):
        return
    units = Eliminate(kept, Engine.UNITS)
    if (left := await Native(units)).status == Status.DONE:
        rest = replace(left.residual, ids=None)
        contest = _contest(board, rest, partial(board.refute, units=units))
        await enter_arguments(board, contest, first=2)
        await contest.finish()


async def arguments_without_strays(board: Decision) -> None:
    if board.question.engine == "zdd":  # an argument is checked on BDDs
        return
    kinds = Closeness.TWO_NEAR, Closeness.ALL_NEAR
    await together(_arguments_before_units(board, it) for it in kinds)


async def _orders_on(board: Decision, part: Part, formula: Flat) -> None:
    contest = _contest(board, formula, partial(board.accept, part))
    for enter in (enter_by_grid, enter_by_degree, enter_by_bandwidth):
        await enter(contest)
    await contest.finish()


async def _orders_on_short_cycles(board: Decision, part: Part) -> None:
    if kept := await _without_strays(part.formula, Closeness.ON_CYCLES):
        largest = components(kept)[-effort.PARTS :]
        fair = (it for it in largest if len(it) * effort.SMALLEST_PART_SHARE >= len(part.formula))
        await together(_orders_on(board, part, it) for it in fair)


async def orders_without_strays(board: Decision) -> None:
    await on_each_part(board, _orders_on_short_cycles)
