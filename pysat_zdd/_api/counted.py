"""What `count` and `ModelSet` are asked about."""

from __future__ import annotations

import warnings

from .._base import checks
from .._base.checks import Clauses, Numbers
from .._base.errors import AnnotationWarning
from .._base.fields import dataclass
from .._formats.annotations import Annotated, warn_of_unknown
from .._planning.constraints.stated import Stated, encoded, parsed
from .._running.run import Run


@dataclass(frozen=True)
class Counted:
    given: Stated
    nv: int  # the highest variable that may have a weight
    shown: set[int] | None  # all if None

    @classmethod
    def of(cls, run: Run, formula: Clauses, project: Numbers | None) -> Counted:
        """Its warnings are for the caller's caller."""
        shown = None if project is None else set(checks.variables(project, "project"))
        flat, nv, constraints = parsed(formula)
        if shown is not None:
            warn_of_unknown(shown, nv, "the projection has", stacklevel=3)
        elif Annotated.of(formula).has_shown:
            message = (
                "the comments show variables ('c p show' or 'c ind'), but all variables are "
                "counted: pass those as project=[...], or project=range(1, cnf.nv + 1) for all"
            )
            warnings.warn(message, AnnotationWarning, stacklevel=3)
        given = encoded(run, flat, max([nv, *(shown or ())]) if constraints else nv, constraints)
        if shown is None and given.variables > nv:
            shown = set(range(1, nv + 1))
        return cls(given, max([nv, *(shown or ())]), shown)
