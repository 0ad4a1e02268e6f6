"""Counts a circuit by its inputs. That needs the formula as it was, with its gates whole."""

from __future__ import annotations

from ..._base.flat import ints
from ..._binding.elimination import Eliminate, Engine, Goal
from ..._problem.part import Attempt, Part
from ..._problem.tally import Models, Tally
from ..._schedule.technique import together, until
from ..circuits import enter_circuit
from ..contest import Contest


async def as_circuit(board: Tally) -> None:
    """It starts afresh whenever further units are known."""
    while board.goal == Goal.COUNT and not (board.has_inequalities or board.subject.constraints):
        units = board.units

        def is_outdated(units: list[int] = units) -> bool:
            return board.units is not units or board.has_inequalities

        await together([_count(board, units)], until=is_outdated)
        await until(is_outdated)


async def _count(board: Tally, units: list[int]) -> None:
    if not (left := await board.simplified(board.subject.with_units(units), Engine.UNITS)):
        board.answer = Models(is_refuted=True)
        return
    formula, free = left

    async def accept(attempt: Attempt) -> None:
        board.answer = Models(attempt.refutes, free, [attempt.outcome.models])

    if not formula:
        board.answer = Models(free=free)
        return
    contest = Contest(board, Part(Eliminate(formula, Engine.BDD_BUCKETS, Goal.COUNT)), accept)
    await enter_circuit(contest, ints(formula.variables() & board.subject.counted))
    await contest.finish()
