"""What `solve` and a hard call of a `Solver` run, and with what share of the time."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from functools import partial

from .._base.errors import LimitExceeded
from .._base.fields import replace
from .._problem.decision import Decision
from .._problem.question import Answer, Question
from .._schedule.loop import Loop
from .._schedule.technique import Row
from .._techniques.arguments import arguments
from .._techniques.cdcl import solvers
from .._techniques.circuits import circuits
from .._techniques.loads import loads
from .._techniques.local_search import local_search
from .._techniques.minimum_and_sum import minimum_and_sum
from .._techniques.orders.bandwidth import bandwidth
from .._techniques.orders.greedy import buckets
from .._techniques.orders.rows_and_columns import grid
from .._techniques.strays import arguments_without_strays, orders_without_strays
from .._techniques.sums.branch_and_cut import sums, sums_on_a_guess
from .._techniques.symmetry import cdcl_on_ordered, diagrams_on_ordered, find_symmetry

# A formula's size is counted in so many literals. For each, a CDCL solver has a head start of so
# many seconds, which is about what loading takes, and every other wait grows by its own length.
_LARGE, _HEAD_START = 250_000, 0.2
# Sizes. A light solver on a formula that is larger still takes the others' memory bandwidth.
_SMALL, _LARGEST_LIGHT = 0.08, 1
# A refutation that names all assumptions waits for a smaller core as long again, and these seconds.
_PATIENCE_FOR_CORE = 0.1


def diagram_rows(question: Question) -> list[Row[Decision]]:
    """The techniques that need no CDCL solver."""
    size = len(question.formula.literals) / _LARGE
    rows: list[Row[Decision]] = [
        Row("splitting", Decision.split, share=80),
        Row("reading", _read, share=80),
        Row("minimum-sum", minimum_and_sum, share=120),
        Row("sums", sums, share=80),
        Row("loads", loads, share=40, after=0.03, fades=0.3),
        Row("arguments", arguments, share=24, fades=0.1),
        Row("circuits", circuits, share=20, fades=0.1),
        Row("grid", grid, share=12, fades=0.1),
        Row("buckets", buckets, share=24, fades=0.04),
        Row("symmetry", find_symmetry, share=30, after=0.02, fades=0.5),
        Row("strays", arguments_without_strays, share=4, after=0.02, fades=0.2),
        Row("symmetry", diagrams_on_ordered, share=2, after=0.1, fades=0.1),
        Row("sums", sums_on_a_guess, share=2, after=0.3),
        Row("bandwidth", bandwidth, share=2, after=0.8, fades=0.5),
        Row("strays", orders_without_strays, share=1, after=0.8, fades=0.5),
    ]
    return [replace(it, after=it.after * (1 + size) + _HEAD_START * size) for it in rows]


def cdcl_rows(question: Question) -> list[Row[Decision]]:
    """The searches whose course depends on timing. Each further core gets one more."""
    size, threads = len(question.formula.literals) / _LARGE, question.run.threads
    # Where the strongest solver may not run, the others are wanted whatever the cores and the size.
    stand_in = "cdcl" not in question.techniques
    has_light = stand_in or (size <= _LARGEST_LIGHT and not question.solver)
    # A small formula often has its answer, from MiniSat or a diagram, before a process has started.
    is_small = size <= _SMALL
    rows = [
        Row("cdcl", solvers.strongest, share=128, after=0.02 * is_small),
        Row("symmetry", cdcl_on_ordered, share=160),
        Row("local-search", partial(local_search, 0), share=60, after=0.03, fades=0.1),
    ]
    if stand_in or not question.solver:
        rows.append(Row("cubes", _cubes, share=6 * threads, after=0.7 * (1 + size)))
    if has_light:
        most = math.inf if stand_in else 1.2 if threads > 1 else 0.05
        after = 0.2 * question.needs_proof  # it then needs a process too
        rows.append(Row("light-cdcl", solvers.light, share=24, after=after, most=most))
    if stand_in or threads > 1:
        rows.append(Row("elimination", solvers.after_elimination, share=12, after=0.5 * (1 + size)))
    for seed in range(1, max(threads - 1, 1 + stand_in)):
        shuffled = partial(solvers.shuffled, seed)
        rows.append(Row("shuffled-cdcl", shuffled, share=6, after=0.3 * (1 + size)))
    for seed in range(1, 1 + threads // 8):
        rows.append(Row("local-search", partial(local_search, seed), share=6, after=0.3, fades=2))
    if question.cluster and not question.needs_proof:
        rows.append(Row("shuffled-cdcl", solvers.on_the_cluster, share=6, after=0.7 * (1 + size)))
    return rows


async def _cubes(board: Decision) -> None:
    from .._techniques.cubes.solving import cubes

    await cubes(board)


async def _read(board: Decision) -> None:
    await board.meaning.read()


def allowed(question: Question, rows: list[Row[Decision]]) -> list[Row[Decision]]:
    """The rows of the question's techniques, and those that prepare the board for them."""
    names = set(question.techniques)
    if not names.isdisjoint(("sums", "minimum-sum", "symmetry", "local-search")):
        names.add("reading")
    if not names.isdisjoint(("arguments", "circuits", "strays", "grid", "buckets", "bandwidth")):
        names.add("splitting")
    return [row for row in rows if row.name in names]


def settle(board: Decision, table: list[Row[Decision]], is_timed: bool) -> Answer:
    with Loop(board.run, table, board, is_timed) as loop:
        if loop.run(until=lambda: board.answer):
            wait_for_core(loop, board)
        if not (answer := board.take_answer()):
            raise loop.why_stuck()
    return answer


def wait_for_core(loop: Loop, board: Decision, until: Callable[[], object] = bool) -> None:
    """The answer stands whatever limit ends the wait."""
    with contextlib.suppress(LimitExceeded):
        loop.run(lambda: board.is_settled or until(), loop.now + _PATIENCE_FOR_CORE)
