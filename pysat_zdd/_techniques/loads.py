"""Tasks or rectangles that can't overlap, and that need more than the room that they have.

They are read from integers in the order encoding, and from differences that hold under a condition.
The core checks by propagation that no two can overlap, and compares in exact integers. There is no
proof of it.
"""

from __future__ import annotations

from functools import partial

from .._base.flat import ints, refuted
from .._binding.constraints import Pack, Packed
from .._binding.jobs import Status
from .._problem.decision import Decision
from .._problem.optimum import Optimum
from .._problem.question import Answer
from .._schedule.pieces import Native
from .._schedule.record import Record

PLAN = "load argument"


def _write(packed: Packed, record: Record) -> None:
    record.note(f"plan: {PLAN}")
    if packed.overload:
        boxes, need, room = packed.overload
        record.note(f"  {boxes} tasks or boxes can't overlap: they need {need}, and have {room}")


async def loads(board: Decision) -> None:
    if board.needs_proof:
        return
    if (packed := await Native(Pack(board.question.formula))).status == Status.REFUTED:
        board.post(Answer(None, "bdd", PLAN, partial(_write, packed), after=refuted()))


async def bound_by_loads(board: Optimum) -> None:
    """A cost must be paid if the tasks don't fit without it."""
    costs = board.problem.costs
    packed = await Native(Pack(board.question.formula, ints(-x for x in costs.literals)))
    if packed.overload and packed.status == Status.DONE:
        board.units = ints(-x for x in packed.failed)
    paid = costs.of(set(board.units))
    bound = costs.total + 1 if packed.status == Status.REFUTED else paid
    await board.raise_bound(bound, "loads", partial(_write, packed))
