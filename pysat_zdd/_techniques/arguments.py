"""Counting, parity and cube arguments: constraints that follow from some clauses, and a sum of
them that can't hold. They need no order, and ignore all other clauses. See docs/arguments.md."""

from __future__ import annotations

from functools import partial

from .._base.flat import Flat
from .._binding.arguments import Argument, Prove, Search, Searched
from .._binding.constraints import Constraints
from .._problem.board import Board
from .._problem.cache import Cache
from .._problem.decision import Decision
from .._problem.part import Part, Plan
from .._schedule.pieces import Native
from . import effort, explanation
from .contest import Contest, on_each_part


def plan_for(
    board: Board,
    formula: Flat,
    argument: Argument,
    by_branching: bool = False,
    stated: Constraints | None = None,
) -> Plan[Prove]:
    """The search only suggests. This is the job that checks the argument."""
    task = Prove(formula, argument, board.wants_core, stated, board.needs_proof)
    name, lines = explanation.name_of(argument, by_branching), explanation.lines_of
    return Plan("bdd", name, task, effort.ARGUMENT_WEIGHT, partial(lines, argument))


def first_ticks(formula: Flat) -> int:
    return effort.FIRST_TICKS + effort.TICKS_PER_LITERAL * len(formula.literals)


async def searched(task: Search) -> Searched:
    return await Native(task, task.ticks / effort.TICKS_PER_CALL)


async def enter_at_a_glance(contest: Contest) -> None:
    formula = contest.part.formula
    found = await searched(Search(formula, effort.FIRST_TICKS, effort.GLANCE_TICKS))
    if found.finished and found.argument:
        await contest.enter(plan_for(contest.board, formula, found.argument))


async def enter_arguments(
    board: Decision, contest: Contest, first: int = 0, cache: Cache | None = None
) -> None:
    """Searches with ever more ticks, as long as a search is cut short."""
    part = contest.part
    for failed in range(first, effort.SEARCHES):
        task = Search(part.formula, first_ticks(part.formula) * effort.SEARCH_GROWTH**failed)
        if cache:
            task.wants_recovered, task.earlier = True, cache.survey
        if not (found := await searched(task)).finished:
            return
        if cache:
            cache.survey = found.recovered
        if found.argument:
            if cache:
                cache.searches_failed = failed
            await contest.enter(plan_for(board, part.formula, found.argument))
        else:
            board.guess = found.guess.tolist() or board.guess
        part.guessed = found.system or part.guessed
        if not found.is_cut_short:
            return
        await contest.next_round()


async def _on_part(board: Decision, part: Part) -> None:
    cache = board.question.cache if part is board.parts[-1] else None  # for the largest
    contest = Contest(board, part)
    await enter_arguments(board, contest, cache.searches_failed if cache else 0, cache)
    await contest.finish()


async def arguments(board: Decision) -> None:
    await on_each_part(board, _on_part)
