"""The stages of counting: simplification that keeps the count, then a BDD for each component.

A circuit is also counted by its inputs. That needs the formula as it was, with its gates whole.
"""

from __future__ import annotations

import contextlib
import math

from .._base.flat import Flat, ints
from .._binding.elimination import Eliminate, Engine, Goal
from .._binding.jobs import Status
from .._running.portfolio import Attempt, Contest, components, settle_all
from .._running.run import Run
from . import planner
from .problem import Orders, Problem
from .sources.circuits import for_circuit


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

    occurring = formula.variables()
    counted = occurring if shown is None else occurring & shown
    whole = Eliminate(formula, Engine.BDD_BUCKETS, Goal.COUNT)
    as_circuit = Contest(
        run, whole, iter(()) if orders else for_circuit(run, formula, ints(counted))
    )
    winners: list[Attempt] = []
    while contests and as_circuit.is_open:
        for contest in list(contests):
            if winner := _bounded_round(contest):
                if not winner.outcome.models:
                    return 0
                winners.append(winner)
                contests.remove(contest)
        if contests and (winner := _bounded_round(as_circuit)):
            return winner.outcome.models << (nv if shown is None else len(shown)) - len(counted)
    winners += settle_all(run, contests)
    return math.prod(winner.outcome.models for winner in winners) << free


def _bounded_round(contest: Contest) -> Attempt | None:
    contest.may_run_unbounded = False
    with contextlib.closing(contest.round()) as attempts:
        return next(attempts, None)
