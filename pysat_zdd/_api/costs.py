"""From what users pass to a problem with costs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pysat.formula import Atom, Formula, Neg

from .._base import checks
from .._base.errors import InputError, InputTypeError
from .._base.flat import Ints
from .._base.numbers import Exact, as_cost
from .._formats.instance import Instance
from .._problem.priced import Priced
from .._problem.stated import Stated
from .._schedule.run import Run


def priced(instance: Instance, costs: Any, assumed: Ints) -> Priced:
    if costs is None and not (instance.soft or instance.asked.objective):
        raise InputError("the formula has neither soft clauses nor an objective: pass costs=")
    more = {} if costs is None else _checked(costs)
    instance.asked.require_meaningful(more, "costs")
    return Priced.of(instance, more, assumed)


def stated_below(run: Run, problem: Priced, below: Any) -> Stated:
    """With None there is no bound, and any model will do."""
    return problem.stated(
        run, None if below is None else problem.from_user(as_cost(below, "below"))
    )


def _checked(costs: Any) -> dict[int, Exact]:
    if not isinstance(costs, Mapping):
        raise InputTypeError(f"costs must map literals to numbers, got {checks.described(costs)}")
    checked: dict[int, Exact] = {}
    for x, cost in zip(checks.literals(map(_literal, costs), "costs"), costs.values(), strict=True):
        checked[x] = checked.get(x, 0) + as_cost(cost, f"the cost of {x}")
    return checked


def _literal(key: Any) -> Any:
    if not isinstance(key, Formula):
        return key
    if not isinstance(key.subformula if isinstance(key, Neg) else key, Atom):
        raise InputTypeError(f"only an atom or its negation can have a cost, got {key!r:.60}")
    return Formula.literals([key])[0]
