"""The stages of counting: simplification that keeps the count, then plans for each component.

A circuit is also counted by its inputs. That needs the formula as it was, with its gates whole.
"""

from __future__ import annotations

import math

from ..._base.flat import Flat, ints
from ..._binding.elimination import Eliminate, Eliminated, Engine, Goal
from ..._binding.jobs import Status
from ..._running.portfolio import Contest, components, settle_all, settled_in_a_round
from ..._running.run import Run
from .. import planner
from ..method import Orders
from ..problem import Problem
from ..sources.circuits import for_circuit
from .backbone import with_backbone


def count_models(
    run: Run,
    formula: Flat,
    nv: int,
    shown: set[int] | None,
    orders: Orders,
    looks: int = 0,
) -> int:
    """`looks` says how far the backbone has been looked for: at a glance, or in full."""

    def counted(part: Flat) -> set[int]:
        return part.variables() if shown is None else part.variables() & shown

    def simplify(engine: Engine) -> tuple[Eliminated, int]:
        """Also says how many counted variables are left free."""
        task = Eliminate(formula, engine, Goal.COUNT, frozen=ints(shown or ()), threads=1)
        task.named = ints() if shown is None else None
        outcome = run.require(run.execute(task))
        # Each counted variable that is gone was fixed, or defined by other counted ones.
        bound = outcome.residual.variables().union(outcome.eliminated)
        return outcome, nv - len(bound) if shown is None else len(shown - bound)

    def buckets(part: Flat) -> Eliminate:
        return Eliminate(part, Engine.BDD_BUCKETS, Goal.COUNT, frozen=ints(counted(part)))

    simplified, free = simplify(Engine.LOCAL)
    if simplified.status == Status.REFUTED:
        return 0
    contests = [
        Contest(run, task, planner.plans(Problem(run, task, orders, kept=counted(task.formula))))
        for task in map(buckets, components(simplified.residual))
    ]
    parts = [it.formula for it in contests]
    if not (orders or looks) and (simpler := with_backbone(run, formula, parts, at_a_glance=True)):
        return count_models(run, simpler, nv, shown, orders, looks=1)
    counts = [] if orders else _bounded_round(contests)
    if contests and not orders:
        propagated, free_in_circuit = simplify(Engine.UNITS)
        whole = propagated.residual
        as_circuit = Contest(run, buckets(whole), for_circuit(run, whole, ints(counted(whole))))
        for models in _bounded_round([as_circuit]):
            return models << free_in_circuit
        parts = [it.formula for it in contests]
        if looks < 2 and (simpler := with_backbone(run, formula, parts)):
            return count_models(run, simpler, nv, shown, orders, looks=2)
        while contests and as_circuit.is_open:
            counts += _bounded_round(contests)
            for models in _bounded_round([as_circuit] if contests else []):
                return models << free_in_circuit
    counts += [winner.outcome.models for winner in settle_all(run, contests)]
    return math.prod(counts) << free


def _bounded_round(contests: list[Contest]) -> list[int]:
    return [it.models for it in settled_in_a_round(contests)]
