"""Local search for any model. It works on the constraints that were read, as that of `minimize`."""

from __future__ import annotations

from .._base.fields import replace
from .._base.flat import ints
from .._binding.constraints import ReplaceEncodings
from .._binding.improving import Problem, Walk, Walked, new_walker
from .._problem.decision import Decision
from .._problem.question import Answer
from .._schedule.pieces import Native
from .._schedule.technique import progress, until
from . import effort
from .completion import completed

PLAN = "model by local search"


def walking(task: Walk, promise: float = 1) -> Native[Walked]:
    """A larger problem takes longer to check a model of, so its pieces are longer."""
    task.ticks = effort.WALK_TICKS + effort.WALK_TICKS_PER_LITERAL * task.problem.size
    piece = Native(task, promise=promise)
    piece.holds = effort.WALK_BYTES_PER_LITERAL * task.problem.size
    return piece


async def local_search(seed: int, board: Decision) -> None:
    meaning, formula = board.meaning, board.question.formula
    await until(lambda: meaning.is_mostly_read)
    left = board.run.require(
        await Native(ReplaceEncodings(formula, meaning.constraints.trusted(), ints()))
    )
    problem = Problem(replace(left.formula, ids=None), left.constraints)
    # On plain clauses the CDCL solvers have a local search of their own.
    promise = 1 if meaning.is_worth_using else effort.WALKING_ON_CLAUSES
    task, fewest = Walk(new_walker(board.run.memory), problem, seed), 0
    while not (walked := board.run.require(await walking(task, promise))).has_ended:
        if walked.fewest_violated < fewest:
            await progress()
        fewest = walked.fewest_violated
    if walked.has_model and (model := await completed(formula, walked.model)) is not None:
        board.post(Answer(model, "local", PLAN, lambda it: it.note(f"plan: {PLAN}"), after=formula))
