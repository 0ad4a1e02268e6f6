"""Sums of inequalities that can't hold, by branch and cut. See docs/arguments.md.

It works on the formula's constraints together with the clauses that those don't stand for. HiGHS
solves the linear programs, and only suggests: the result is a derivation in exact integers.
"""

from __future__ import annotations

import math
from functools import partial

from ..._base.flat import Flat
from ..._binding.arguments import Argument
from ..._binding.arguments import Search as SearchArgument
from ..._binding.constraints import Constraints
from ..._problem.board import Board
from ..._problem.decision import Decision
from ..._problem.effort import CLAUSES_PER_ENCODED
from ..._problem.meaning import Linear
from ..._problem.part import Part
from ..._schedule.pieces import Native
from ..._schedule.technique import until
from ..._schedule.threads import OnThread
from .. import effort
from ..arguments import first_ticks, plan_for, searched
from ..contest import Contest, on_each_part
from .search import Search, Subtree


async def by_flow(formula: Flat, constraints: Constraints) -> Argument | None:
    """Where no constraint has weights, a maximum flow takes less time than importing HiGHS."""
    if max(constraints.weights, default=1) > 1:
        return None
    found = await searched(SearchArgument(formula, first_ticks(formula), known=constraints))
    return found.argument if found.finished and found.argument else None


async def by_branching(
    board: Board, formula: Flat, constraints: Constraints, most: float = math.inf, odds: float = 1
) -> Argument | None:
    """`most` limits the work, and `odds` scales the share."""
    whole = Subtree(formula, constraints, board.needs_proof)
    search = Search(whole, board.run.memory // 2)
    may_split = most == math.inf and board.has_cores_to_spare
    while not search.has_ended:
        promise = 1 if search.is_promising else effort.UNPROMISING
        if search.work >= min(most, max(most * promise, effort.FIRST_SUM_WORK)):
            return None
        if may_split and search.conflicts and search.work > effort.PIECE_WORK:
            break
        work = min(max(effort.FIRST_SUM_WORK, search.work // 2), most - search.work)
        advance = partial(search.advance, search.work + work)
        await OnThread(advance, work / effort.TICKS_PER_CALL, promise * odds, search.bytes)
    found = await Native(search.harvest(), promise=effort.ARGUMENT_WEIGHT)
    if not found.splits:
        return found.argument or None
    del search, advance  # the pieces need the memory
    from .subtrees import in_pieces

    return await in_pieces(board, whole, found.splits)


async def sums(board: Decision) -> None:
    await board.meaning.with_linear(partial(_refute, board))


async def _refute(board: Decision, linear: Linear) -> None:
    meaning = board.meaning
    if not (linear.constraints and (meaning.stated or linear.coverage * CLAUSES_PER_ENCODED >= 1)):
        return
    formula, contest = meaning.formula, Contest(board, board.whole, board.accept_on_whole)
    if argument := await by_flow(formula, linear.constraints):
        await contest.enter(plan_for(board, formula, argument, stated=meaning.stated))
    odds = max(effort.MOSTLY_CLAUSES, min(1, 2 * linear.coverage) ** 2)
    for constraints in linear.versions():
        if argument := await by_branching(board, formula, constraints, odds=odds):
            await contest.enter(plan_for(board, formula, argument, True, meaning.stated))
            break
    await contest.finish()


async def _on_a_guess(board: Decision, part: Part) -> None:
    tried = None
    while True:
        await until(lambda: part.guessed is not tried)  # noqa: B023
        tried = part.guessed
        assert tried
        if argument := await by_branching(board, part.formula, tried, effort.WORK_ON_A_GUESS):
            contest = Contest(board, part)
            await contest.enter(plan_for(board, part.formula, argument, by_branching=True))
            await contest.finish()


async def sums_on_a_guess(board: Decision) -> None:
    """On the inequalities that the search for an argument has met in a part."""
    await on_each_part(board, _on_a_guess)
