"""What `count` and `ModelSet` are asked about: the formula's own wishes, or the caller's."""

from __future__ import annotations

from collections.abc import Container, Iterable
from typing import TYPE_CHECKING

from .._base import checks
from .._base.checks import Clauses, Numbers
from .._base.errors import InputError
from .._base.fields import dataclass
from .._formats.asked import Asked, warn_of_unknown
from .._formats.instance import Instance
from .._problem.stated import Stated, encoded, parsed
from .._schedule.run import Run

if TYPE_CHECKING:
    from fractions import Fraction

    from .weights import Valued, Weights


def require_shown(literals: Iterable[int], shown: Container[int], name: str) -> None:
    for variable in sorted(set(map(abs, literals))):
        if variable not in shown:
            raise InputError(f"{name} has the variable {variable}, which the models are not over")


@dataclass(frozen=True)
class Counted:
    given: Stated
    nv: int  # the highest variable that may have a weight
    shown: set[int] | None  # all if None
    weights: Valued | None
    multiplier: Fraction | int

    @classmethod
    def of(
        cls,
        run: Run,
        formula: Clauses,
        project: Numbers | None,
        weights: Weights | None,
        exact: bool,
        assumptions: Numbers | None = None,
    ) -> Counted:
        """Its warnings are for the caller's caller."""
        instance = Instance.of(formula, takes_atmosts=True)
        clauses, nv, constraints = parsed(instance)
        asked = Asked(instance.asked.comments, nv)
        if project is None:
            shown, multiplier = asked.counted(), asked.multiplier
        else:
            shown = set(checks.variables(project, "project"))
            asked.require_meaningful(shown, "project")
            multiplier = (
                asked.multiplier if asked.multiplier != 1 and asked.counts_just(shown) else 1
            )
        warn_of_unknown(shown or (), nv, "the projection has", stacklevel=3)
        highest = max([nv, *(shown or ())])
        assumed = checks.literals(assumptions, "assumptions")
        asked.require_meaningful(assumed, "assumptions")
        require_shown(assumed, range(1, nv + 1) if shown is None else shown, "assumptions")
        given = encoded(run, clauses, highest, constraints, assumed)
        run.set_aside(given.overhead)
        if shown is None and given.variables > nv:
            shown = set(range(1, nv + 1))
        return cls(given, highest, shown, _valued(asked, weights, exact, highest), multiplier)


def _valued(asked: Asked, weights: Weights | None, exact: bool, nv: int) -> Valued | None:
    if weights is None and not asked.weights:
        return None
    from .weights import Valued  # `fractions` is slow to import

    if weights is None:
        return Valued(asked.weights, is_rounded=not exact)
    given = Valued.of(weights, "weights", nv)
    return Valued(given.values, given.is_rounded and not exact)
