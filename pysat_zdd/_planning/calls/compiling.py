"""The stages of compiling: hidden variables go where that is cheap, then each component gets a
network, as native/interface/networks.h describes it."""

from __future__ import annotations

from collections.abc import Iterable

from ..._base.flat import Flat, Ints, ints
from ..._binding.elimination import Eliminate, Engine, Goal
from ..._binding.jobs import Status
from ..._running.portfolio import Contest, components, settle_all, settled_in_a_round
from ..._running.run import Run
from .. import planner
from ..method import Orders
from ..problem import Problem
from .backbone import with_backbone

_ONE, _ZERO, _PRODUCT = 0, 1, 0


def compile_models(run: Run, formula: Flat, shown: Ints, orders: Orders, looks: int = 0) -> Ints:
    """`looks` is that of `count_models`."""
    task = Eliminate(formula, Engine.LOCAL, Goal.BOUNDED, frozen=shown, threads=1)
    simplified, wanted = run.require(run.execute(task)), set(shown)
    if simplified.status == Status.REFUTED:
        return ints([_PRODUCT, _ZERO, _ONE])
    contests = []
    for part in components(simplified.residual):
        kept = part.variables() & wanted
        task = Eliminate(part, Engine.BDD_BUCKETS, Goal.COMPILE, frozen=ints(kept))
        contests.append(Contest(run, task, planner.plans(Problem(run, task, orders, kept=kept))))
    outcomes = []
    for look in () if orders else range(looks, 2):
        outcomes += settled_in_a_round(contests) if look else []
        if simpler := with_backbone(run, formula, [it.formula for it in contests], not look):
            return compile_models(run, simpler, shown, orders, look + 1)
    outcomes += [winner.outcome for winner in settle_all(run, contests)]
    if any(it.status == Status.REFUTED for it in outcomes):
        return ints([_PRODUCT, _ZERO, _ONE])
    free = sorted(wanted - simplified.residual.variables())
    return _product([*(it.network for it in outcomes), *(ints([v, _ONE, _ONE]) for v in free)])


def _product(networks: Iterable[Ints]) -> Ints:
    """In pairs, which keeps the numbers short."""
    whole, roots = ints([_PRODUCT, _ONE, _ONE]), [1]
    for network in networks:
        whole += network
        roots.append(len(whole) // 3)
    for first in range(0, 2 * len(roots) - 2, 2):
        roots.append(place := len(whole) // 3 + 1)
        whole.extend([_PRODUCT, 1 + place - roots[first], 1 + place - roots[first + 1]])
    return whole
