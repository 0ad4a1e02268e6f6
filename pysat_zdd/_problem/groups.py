"""A formula whose clauses and constraints belong to groups, any of which may be left out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Any

from .._base.fields import dataclass, field
from .._base.flat import Flat, joined
from .._binding.constraint import Constraint
from .._binding.constraints import Constraints
from .._formats.constraints import within_reach
from .._schedule.run import Run
from .stated import Stated, encoded

HARD = 0  # the place of the group that always holds


@dataclass
class Group:
    clauses: list[list[int]] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    atmosts: Sequence[Any] = ()  # the same, as the user has written them
    encodings: list[list[list[int]]] = field(default_factory=list)  # beside the constraints

    def all_clauses(self) -> Iterable[list[int]]:
        return chain(self.clauses, *self.encodings)


def is_tautology(clause: Sequence[int]) -> bool:
    return len(set(map(abs, clause))) < len(set(clause))


class Groups:
    """Each constraint is encoded once, so that all selections agree on the variables."""

    def __init__(self, run: Run, groups: list[Group], own_variables: int) -> None:
        self.each, self.own_variables = groups, own_variables
        for group in groups:
            group.clauses = [it for it in group.clauses if not is_tautology(it)]
            group.constraints = [it for it in group.constraints if it.bound or it.literals]
        constraints = [it for group in groups for it in group.constraints]
        given = encoded(run, Flat(), own_variables, constraints)
        self.variables, clauses = given.variables, [it.tolist() for it in given.formula]
        supports = (it.support for it in given.constraints or ())
        for group in groups:
            group.encodings = [[clauses[i] for i in next(supports)] for _ in group.constraints]

    def selector(self, place: int) -> int:
        """A fresh variable for the group."""
        return self.variables + place

    def stated(self, places: Iterable[int]) -> Stated:
        """The hard group and these."""
        chosen = [self.each[it] for it in (HARD, *places)]
        clauses = Flat.of(chain.from_iterable(it.clauses for it in chosen))
        exact = [it for group in chosen for it in group.constraints]
        encodings = [Flat.of(it) for group in chosen for it in group.encodings]
        ends = [len(clauses)]
        for encoding in encodings:
            ends.append(ends[-1] + len(encoding))
        listed = Constraints.of(
            within_reach(it._replace(support=range(*support), is_exact=True))
            for it, support in zip(exact, pairwise(ends), strict=True)
        )
        formula, span = joined([clauses, *encodings], with_ids=False), range(ends[0], ends[-1])
        return Stated(formula, self.own_variables, self.variables, exact, listed, span)
