"""What `minimize` runs, and with what share of the time."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from .._base.fields import replace
from .._problem.optimum import Optimum
from .._schedule.loop import Loop
from .._schedule.technique import Row
from .._techniques.costs import diagrams, last_step
from .._techniques.costs.bounding import bounding
from .._techniques.costs.cores import cores, quick_cores
from .._techniques.costs.halves import halves
from .._techniques.costs.improver import improver, tightener
from .._techniques.costs.local_search import local_search
from .._techniques.costs.mip import mip, mip_on_the_cluster
from .._techniques.loads import bound_by_loads
from . import deciding

# The part of its share in `solve` that a technique has on the last step, and its further wait.
_LAST_STEP_SHARE, _LAST_STEP_AFTER = 1 / 16, 0.3
# On a larger problem reading and local search need longer to get anywhere: seconds for a literal.
_READING_PER_LITERAL, _WALK_PER_LITERAL = 4e-7, 3e-6
# Those of `solve` that have a better counterpart here.
_NOT_ON_LAST_STEP = frozenset(("sums", "minimum-sum", "loads", "local-search", "light-cdcl"))
_ON_PLAIN = frozenset(("sums", "minimum-sum", "halves", "local-search", "neighbourhoods", "mip"))


def table(board: Optimum) -> list[Row[Optimum]]:
    """A share fades while a technique improves neither bound."""
    literals = len(board.question.formula.literals)
    reading, walk = _READING_PER_LITERAL * literals, _WALK_PER_LITERAL * literals
    rows: list[Row[Optimum]] = [
        Row("cores", cores, share=500, fades=3),
        Row("minimum-sum", diagrams.whole, share=200, fades=10),
        Row("loads", bound_by_loads, share=60, after=0.05, fades=1),
        Row("sums", bounding, share=120, after=0.05, fades=1),
        Row("halves", halves, share=40, after=0.1, fades=0.5),
        Row("local-search", partial(local_search, 0), share=40, fades=0.2 + walk),
        Row("improving-cdcl", partial(improver, 0), share=40, after=0.05, fades=0.5),
        Row("tightening-cdcl", partial(tightener, 0), share=40, after=0.3, fades=1),
        Row("mip", partial(mip, 0), share=40, after=0.2, fades=1),
        Row("neighbourhoods", partial(diagrams.neighbourhoods, 0), share=8, after=0.2, fades=0.2),
    ]
    # Further cores get the same searches for models again, each with a seed of its own.
    for seed in range(1, (board.run.threads + 2) // 5):
        rows += [
            Row("local-search", partial(local_search, seed), share=10, after=0.2, fades=1),
            Row("improving-cdcl", partial(improver, seed), share=10, after=0.3, fades=1),
            Row("tightening-cdcl", partial(tightener, seed), share=10, after=0.3, fades=1),
            Row("mip", partial(mip, seed), share=10, after=0.3, fades=1),
            Row("neighbourhoods", partial(diagrams.neighbourhoods, seed), share=4, after=0.3),
        ]
    if board.cluster:
        rows.append(Row("mip", mip_on_the_cluster, share=10, after=0.5))
    rows = [row for row in rows if row.name in board.techniques]
    if not _ON_PLAIN.isdisjoint(board.question.techniques):
        rows.append(Row("reading", Optimum.read, share=450, fades=0.1 + reading))
    return rows + _last_step_rows(board)


def _last_step_rows(board: Optimum) -> list[Row[Optimum]]:
    question = replace(
        board.question, techniques=set(board.question.techniques) - _NOT_ON_LAST_STEP
    )
    cdcl = deciding.cdcl_rows(question)[: 4 + max(3, board.run.threads // 5)]
    rows: list[Row[Optimum]] = [
        Row(
            row.name,
            partial(last_step.on_last_step, row.technique),
            row.share * _LAST_STEP_SHARE,
            row.after + _LAST_STEP_AFTER,
            min(row.fades, 1),
        )
        for row in deciding.allowed(question, cdcl + deciding.diagram_rows(question))
    ]
    return rows and [Row("last step", last_step.pose, share=2, after=_LAST_STEP_AFTER), *rows]


def optimise(board: Optimum, is_enough: Callable[[], object]) -> None:
    """Until the bounds meet, or raises at a limit. `is_enough` is asked after each change."""
    told = (board.problem.costs.total + 1, 0)

    def is_over() -> bool:
        nonlocal told
        has_changed, told = told != (board.cost, board.bound), (board.cost, board.bound)
        return bool((has_changed and is_enough()) or board.is_settled)

    board.run.check()
    if board.hint:
        board.take_model(board.hint, "the hint")
    if is_over():
        return
    if "cores" in board.techniques:
        quick_cores(board)
    if is_over():
        return
    with Loop(board.run, table(board), board, is_timed=True) as loop:
        if not loop.run(until=is_over):
            raise loop.why_stuck()
