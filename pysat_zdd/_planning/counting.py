"""The stages of counting: simplification that keeps the count, then a BDD for each component."""

from __future__ import annotations

import math

from .._base.flat import Flat, ints
from .._binding.elimination import Eliminate, Engine, Goal
from .._binding.jobs import Status
from .._running.portfolio import Contest, components, settle_all
from .._running.run import Run
from . import planner
from .problem import Orders, Problem


def count_models(run: Run, formula: Flat, nv: int, shown: set[int] | None, orders: Orders) -> int:
    task = Eliminate(formula, Engine.LOCAL, Goal.COUNT, frozen=ints(shown or ()), threads=1)
    task.named = ints() if shown is None else None
    simplified = run.require(run.execute(task))
    if simplified.status == Status.REFUTED:
        return 0
    # Each counted variable that is gone was fixed, or defined by other counted ones.
    bound = simplified.residual.variables().union(simplified.eliminated)
    free = nv - len(bound) if shown is None else len(shown - bound)

    contests = []
    for part in components(simplified.residual):
        kept = part.variables() if shown is None else part.variables() & shown
        task = Eliminate(part, Engine.BDD_BUCKETS, Goal.COUNT, frozen=ints(kept))
        contests.append(Contest(run, task, planner.plans(Problem(run, task, orders, kept=kept))))
    winners = settle_all(run, contests)
    if winners[0].outcome.status == Status.REFUTED:
        return 0
    return math.prod(winner.outcome.models for winner in winners) << free
