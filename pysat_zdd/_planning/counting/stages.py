"""The stages of counting and compiling. Each begins only if those before it have not settled it."""

from __future__ import annotations

import math
from collections.abc import Collection
from functools import partial
from itertools import chain

from ..._base.flat import Ints
from ..._binding.elimination import Goal
from ..._running.run import Run
from .. import effort
from ..constraints.stated import Stated
from ..method import Orders
from . import networks
from .backbone import backbone
from .route import Route
from .subject import Subject
from .true_constraints import with_true_constraints


def count_models(run: Run, given: Stated, shown: set[int] | None, orders: Orders) -> int:
    counted, absent = _present(given, shown)
    route = _settled(run, given, Subject(given.formula, counted), Goal.COUNT, orders)
    return 0 if route.is_refuted else math.prod(route.counts) << len(route.free) + absent


def compile_models(run: Run, given: Stated, shown: set[int], orders: Orders) -> Ints:
    subject = Subject(given.formula, shown, pinned=shown)
    route = _settled(run, given, subject, Goal.COMPILE, orders, may_hide=False)
    if route.is_refuted:
        return networks.no_model()
    return networks.product(chain(route.networks, map(networks.free, sorted(route.free))))


def compile_for_total(
    run: Run,
    given: Stated,
    shown: set[int] | None,
    orders: Orders,
    uneven: set[int],
    even: Collection[int],
) -> tuple[Ints, int]:
    """A network, and the factor that its weighted count lacks. Its variables may be others.

    `uneven` and `even` are the shown variables with weights, which for the latter's two literals
    are the same. So those weigh on all models alike, and may go like any that others define.
    """
    if not uneven:
        return networks.product(map(networks.true, even)), count_models(run, given, shown, orders)
    counted, absent = _present(given, shown)
    subject = Subject(given.formula, counted | uneven, pinned=uneven)
    route = _settled(run, given, subject, Goal.COMPILE, orders)
    if route.is_refuted:
        return networks.no_model(), 0
    gone = set(even).difference(*map(networks.variables_of, route.networks))
    free = map(networks.free, sorted(route.free & uneven))
    network = networks.product(chain(route.networks, free, map(networks.true, sorted(gone))))
    return network, 1 << absent - len(uneven - counted) + len(route.free - uneven)


def _present(given: Stated, shown: set[int] | None) -> tuple[set[int], int]:
    """The shown variables that occur, and the number of the others."""
    if shown is None:
        return (counted := given.formula.variables()), given.variables - len(counted)
    return (counted := given.formula.variables() & shown), len(shown) - len(counted)


def _settled(
    run: Run, given: Stated, subject: Subject, goal: Goal, orders: Orders, may_hide: bool = True
) -> Route:
    new_route = partial(Route, run, goal, orders)
    if orders:
        return _in_turns(run, [new_route().by_components(subject)])
    bounded = with_true_constraints(run, subject, given.constraints, at_a_glance=True)
    main = new_route().by_components(best := bounded or subject)
    if units := backbone(run, main.unsettled, at_a_glance=True):
        main = new_route().by_components(best := best.with_clauses(units))
    if main.round():
        return main

    may_be_circuit = goal == Goal.COUNT and not bounded
    routes = [new_route().as_circuit(gates := best)] if may_be_circuit else []
    if routes and routes[0].round():
        return routes[0]
    if not bounded and (bounded := with_true_constraints(run, subject, given.constraints)):
        main = new_route().by_components(best := bounded.with_clauses(units))
    if units := backbone(run, main.unsettled):
        main = new_route().by_components(best.with_clauses(units))
        routes = [new_route().as_circuit(gates.with_clauses(units)) for _ in routes]
    routes.insert(0, main)
    if may_hide:
        while main.rounds < effort.ROUNDS_BEFORE_DEFINITIONS:
            if (route := min(routes, key=_rounds)).round():
                return route
        main.hide_defined(subject.pinned)
    return _in_turns(run, routes)


def _rounds(route: Route) -> int:
    return route.rounds


def _in_turns(run: Run, routes: list[Route]) -> Route:
    while routes := [it for it in routes if it.is_open]:
        if (route := min(routes, key=_rounds)).round(has_rivals=len(routes) > 1):
            return route
    raise run.out_of_memory()
