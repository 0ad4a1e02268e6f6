"""What a file says beside its clauses and comments, as constraints and an objective."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

from .._base.errors import InputError
from .._base.flat import MAX_VARIABLE
from .._binding.constraint import Constraint
from .._binding.formats import Sense, TextRead
from .comments import Objective
from .constraints import atmost, parity

_LONG = -(2**63)


class Statements:
    """A product and a soft constraint each get a variable that says whether it holds."""

    def __init__(self, read: TextRead, nv: int) -> None:
        self.nv = nv  # with those variables
        self.atmosts: list[list[Any]] = []  # as a CNFPlus has them
        self.parities: list[Constraint] = []
        self.objective: Objective | None = None
        self.shown: list[int] | None = None
        self._products: dict[frozenset[int], int] = {}
        self._soft_costs: dict[int, int] = {}
        products = iter([self._product(it.tolist()) for it in read.products])
        numbers, cost, top = _numbers(read), None, None
        for listed, sense in zip(read.constraints, read.senses, strict=True):
            literals = [x or next(products) for x in listed] if read.products else listed.tolist()
            *weights, bound = islice(numbers, len(literals) + 1)
            if sense < Sense.ODD:
                self._add(_as_atmosts(literals, weights, sense, bound), cost)
                cost = None
            elif sense == Sense.ODD:
                self.parities.append(parity(literals, True))
            elif sense == Sense.SHOW:
                self.shown = [*(self.shown or ()), *map(abs, literals)]
            elif sense == Sense.SOFT:
                cost = bound
            elif sense == Sense.TOP:
                top = bound
            else:
                self.objective = Objective(weights, literals, sense == Sense.MAXIMIZE)
        violations, costs = list(self._soft_costs), list(self._soft_costs.values())
        if violations:
            self.objective = Objective(costs, violations)
        if top is not None:
            self.atmosts.append(atmost(violations.copy(), costs, top - 1))

    def _fresh(self) -> int:
        if self.nv == MAX_VARIABLE:
            raise InputError(f"a product or a soft constraint needs a variable past {MAX_VARIABLE}")
        self.nv += 1
        return self.nv

    def _product(self, factors: list[int]) -> int:
        if (key := frozenset(factors)) not in self._products:
            self._products[key] = product = self._fresh()
            distinct = list(dict.fromkeys(factors))
            self.atmosts += ([[product, -x], 1] for x in distinct)
            self.atmosts.append([[-product, *distinct], len(distinct)])
        return self._products[key]

    def _add(self, atmosts: list[list[Any]], cost: int | None) -> None:
        """At most one half of an equation is violated, so each may have the whole cost."""
        if cost is None:
            self.atmosts += atmosts
            return
        for literals, bound, *given in atmosts:
            weights = given[0] if given else [1] * len(literals)
            violated, total = self._fresh(), sum(weights)
            self._soft_costs[violated] = cost
            terms = [*literals, violated]
            self.atmosts.append(atmost(terms, [*weights, min(0, bound - total)], bound))
            self.atmosts.append(atmost(terms, [*(-it for it in weights), max(0, bound + 1)], 0))


def _numbers(read: TextRead) -> Iterator[int]:
    if not read.long_numbers:
        return iter(read.numbers)
    # Python's `int` refuses very long numbers.
    long_ones = (int(Decimal(word)) for word in read.long_numbers.decode().split())
    return (next(long_ones) if it == _LONG else it for it in read.numbers)


def _as_atmosts(literals: list[int], weights: list[int], sense: int, bound: int) -> list[list[Any]]:
    atmosts = []
    if sense in (Sense.NOT_BELOW, Sense.ABOVE, Sense.EQUAL):
        least = bound + (sense == Sense.ABOVE)
        atmosts.append(atmost([-x for x in literals], weights, sum(weights) - least))
    if sense in (Sense.NOT_ABOVE, Sense.BELOW, Sense.EQUAL):
        atmosts.append(atmost(literals, weights, bound - (sense == Sense.BELOW)))
    return atmosts
