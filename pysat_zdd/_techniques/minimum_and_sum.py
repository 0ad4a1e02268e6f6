"""Minimum and sum, for a formula that is narrow but for its longest bound.

Bucket elimination on diagrams with costs in their leaves gives the least weight that any model of
the rest puts on the bound. That refutes the formula or gives a model. It has no proof.
"""

from __future__ import annotations

from functools import partial

from .._base.fields import replace
from .._base.flat import ints
from .._binding.constraint import Constraint
from .._binding.elimination import Eliminate, Engine
from .._binding.graph import Order
from .._problem.decision import Decision
from .._problem.meaning import without
from .._problem.part import Attempt, Plan
from .._problem.question import Answer
from .._schedule.pieces import Inline, Native
from .._schedule.technique import until
from . import effort
from .cdcl.search import extended
from .contest import Contest

NAME, MOST_ALLOWED = "minimum and sum", 2**30 - 1


async def minimum_and_sum(board: Decision) -> None:
    meaning = board.meaning
    if board.needs_proof or len(board.question.assumptions) > effort.LARGEST_WHOLE_CORE:
        return
    await until(lambda: meaning.is_final)
    if not (meaning.is_worth_using and meaning.constraints):
        return
    sizes = meaning.constraints.literals.sizes
    longest = max(sizes)
    if longest <= effort.NARROW or sizes.count(longest) > 2:  # two are the halves of an equation
        return
    contest = Contest(board, board.whole, partial(_accept, board))
    for bound in (it for it in meaning.constraints if len(it.literals) == longest):
        if task := await _task_for(board, bound):
            await contest.enter(Plan("bdd", NAME, task, effort.ARGUMENT_WEIGHT))
    await contest.finish()


async def _task_for(board: Decision, bound: Constraint) -> Eliminate | None:
    if not 0 <= (allowed := sum(bound.weights) - bound.bound) <= MOST_ALLOWED:
        return None
    rest = without(board.question.formula, bound.support)
    work = len(rest.literals)
    if not (await Native(Order(rest, max_width=effort.WIDEST_PLANNED), work)).finished:
        return None
    order = await Native(Order(rest, by_fill=True, max_width=effort.NARROW), work)
    if not order.finished:
        return None
    task = Eliminate(rest, Engine.NUMBER_BUCKETS, levels=order.elimination, allowed=allowed)
    task.costly = ints(-x for x in bound.literals)
    task.costs = ints(min(it, allowed + 1) for it in bound.weights)
    return task


async def _accept(board: Decision, attempt: Attempt) -> None:
    if attempt.refutes:
        return await board.accept_on_whole(attempt, has_core=False)
    task = attempt.plan.task
    assert isinstance(task, Eliminate)
    found = await Native(replace(task, full_trail=True), promise=effort.ARGUMENT_WEIGHT)
    used = task.formula.variables()
    values = found.residual.literals + ints(-x for x in task.costly or () if abs(x) not in used)
    extending = Inline(partial(extended, board.question.formula, values))
    if found.has_residual and (model := await extending) is not None:
        plan = replace(attempt.plan, name=f"model by {NAME}")
        board.post(Answer(model, plan.engine, str(plan), plan.note_in))
