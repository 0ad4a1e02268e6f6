"""A problem with costs, in the one form that all techniques take. docs/formats.md defines it.

Each soft clause of other than one literal gets a selector, a variable that is true if the clause
is. So all costs are on literals, and they are scaled and shifted to be positive integers.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import Any

from .._base.errors import InputError
from .._base.fields import dataclass
from .._base.flat import MAX_VARIABLE, Flat, Ints, ints, joined, longs
from .._base.numbers import Exact, as_cost, plainest
from .._base.terms import plain_terms
from .._binding.constraint import Constraint
from .._formats.comments import Objective
from .._formats.constraints import inequality
from .._formats.instance import Instance, Soft
from .._schedule.run import Run
from .stated import Stated, encoded, parsed


@dataclass(frozen=True)
class Costs:
    """A model costs the weights of the literals that are true. No variable is there twice."""

    literals: Ints
    weights: Sequence[int]

    @cached_property
    def total(self) -> int:
        return sum(self.weights)

    def of(self, truth: Collection[int]) -> int:
        return sum(compress(self.weights, map(truth.__contains__, self.literals)))

    def below(self, cost: int) -> Constraint:
        return inequality([-x for x in self.literals], self.weights, self.total - cost + 1)

    def coarse(self, below: int, divisor: int) -> tuple[Ints, Ints]:
        """Literals and small weights. Under these a model costs at most its cost over the divisor,
        and one that has a literal too costly by itself is still too costly."""
        weights = [min(it, below) // divisor for it in self.weights]
        return ints(compress(self.literals, weights)), longs(filter(None, weights))


@dataclass(frozen=True)
class Priced:
    clauses: Flat  # the hard ones, and those that tie the selectors to theirs
    constraints: Sequence[Constraint]
    assumptions: Ints
    own_variables: int
    variables: int  # with the selectors
    costs: Costs
    base: Exact  # in the user's terms a cost is this, and so many units
    unit: Exact
    soft_clauses: Flat  # those that have selectors

    @classmethod
    def of(cls, instance: Instance, more: Mapping[int, Exact], assumed: Ints) -> Priced:
        """`more` are costs beside the instance's own."""
        clauses, nv, constraints = parsed(instance, assumed + ints(more))
        literals, weights = list(more), list(more.values())
        if objective := instance.asked.objective:
            literals += objective.literals
            weights += (-it if objective.is_maximized else it for it in objective.weights)
            nv = max([nv, *map(abs, literals)])
        soft_clauses = Flat()
        if instance.soft:
            ties = _with_selectors(instance.soft, nv, literals, weights, soft_clauses)
            clauses = joined([clauses, ties], with_ids=False)
        costs, base, unit = _in_whole_units(literals, weights)
        variables = nv + len(soft_clauses)
        return cls(clauses, constraints, assumed, nv, variables, costs, base, unit, soft_clauses)

    def for_user(self, cost: int) -> Exact:
        return plainest(self.base + self.unit * cost)

    def from_user(self, cost: Exact) -> int:
        """The least cost that is not below the user's."""
        return math.ceil(Fraction(cost - self.base) / self.unit)

    def objective(self) -> Objective:
        """In the user's terms. The base is a cost on both literals of a variable."""
        weights = [plainest(self.unit * it) for it in self.costs.weights]
        either = [1, -1] if self.base else []
        return Objective(weights + [self.base] * len(either), [*self.costs.literals, *either])

    def stated(self, run: Run, below: int | None = None, *, for_a_proof: bool = True) -> Stated:
        """A proof can start from the bound's BDD, but seldom from its adders, which are smaller."""
        bound = None if below is None else self.costs.below(below)
        constraints = [*self.constraints, bound] if bound else self.constraints
        roomy = bound if for_a_proof else None
        return encoded(run, self.clauses, self.variables, constraints, self.assumptions, roomy)


def _with_selectors(
    soft: Soft, nv: int, literals: list[int], weights: list[Any], selected: Flat
) -> Flat:
    """Adds the soft clauses' costs to the terms. It returns the clauses that selectors need."""
    ties: list[Sequence[int]] = []
    for place, (clause, given) in enumerate(zip(soft.clauses, soft.weights, strict=True), 1):
        if not (weight := given if type(given) is int else as_cost(given, f"weight {place}")):
            continue
        weights.append(weight)
        if len(clause) == 1:
            literals.append(-clause[0])
            continue
        if (selector := nv + len(selected) + 1) > MAX_VARIABLE:
            raise InputError(f"the soft clauses need variables past the highest, {MAX_VARIABLE}")
        selected.literals.extend(clause)
        selected.sizes.append(len(clause))
        literals.append(-selector)
        ties += [[*clause, -selector]] if weight > 0 else ([-x, selector] for x in clause)
    return Flat.of(ties)


def _in_whole_units(literals: list[int], weights: list[Any]) -> tuple[Costs, Exact, Exact]:
    base = 0
    if literals:
        literals, base, weights = plain_terms(literals, 0, weights)
    if (scale := math.lcm(*{it.denominator for it in weights})) > 1:
        weights = [it * scale for it in weights]
    divisor = math.gcd(*{it.numerator for it in weights}) or 1
    whole = [it.numerator // divisor for it in weights]
    return Costs(ints(literals), whole), -base, plainest(Fraction(divisor, scale))
