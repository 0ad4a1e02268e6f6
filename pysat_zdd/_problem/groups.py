"""A formula whose clauses and constraints belong to groups, any of which may be left out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

from .._base.flat import Flat, joined
from .._binding.constraint import Constraint
from .._binding.constraints import Constraints
from .._formats.constraints import within_reach
from .._schedule.run import Run
from .stated import Stated, encoded

HARD = 0  # the place of the group that always holds


class Group(NamedTuple):
    clauses: list[list[int]]
    constraints: Sequence[Constraint] = ()
    atmosts: Sequence[Any] = ()  # the same, as the user has written them
    encodings: Sequence[list[list[int]]] = ()  # beside the constraints

    def all_clauses(self) -> Iterable[list[int]]:
        return chain(self.clauses, *self.encodings) if self.encodings else self.clauses


def is_tautology(clause: Sequence[int]) -> bool:
    return len(set(map(abs, clause))) < len(set(clause))


class Groups:
    """Each constraint is encoded once, so that all selections agree on the variables."""

    def __init__(self, run: Run, groups: list[Group], own_variables: int) -> None:
        self.each, self.own_variables = list(groups), own_variables
        constraints = {
            place: [it for it in group.constraints if it.bound or it.literals]
            for place, group in enumerate(groups)
            if group.constraints
        }
        given = encoded(run, Flat(), own_variables, list(chain.from_iterable(constraints.values())))
        self.variables, clauses = given.variables, [it.tolist() for it in given.formula]
        supports = (it.support for it in given.constraints or ())
        for place, own in constraints.items():
            encodings = [[clauses[i] for i in next(supports)] for _ in own]
            self.each[place] = groups[place]._replace(constraints=own, encodings=encodings)

    def stated(self, places: Iterable[int]) -> Stated:
        """The hard group and these."""
        chosen = [self.each[it] for it in (HARD, *places)]
        # The core does not count tautologies, so they would shift the supports.
        clauses = Flat.of(it for group in chosen for it in group.clauses if not is_tautology(it))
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
