"""Which of PySAT's solvers a call gets, and the quickest way to hand one its clauses."""

from __future__ import annotations

from collections import deque
from itertools import islice, repeat
from typing import Any

import pysolvers
from pysat.solvers import SolverNames

from .._base.errors import InputError
from .._base.flat import Flat
from .._pysat.originals import new_solver

STRONGEST = "kissat404"  # it has neither proofs nor assumptions
BEST_CADICAL = "cadical300" if hasattr(SolverNames, "cadical300") else "cadical195"
QUICKEST = "cadical195"  # to set up, of those that keep to a budget
LIGHTEST = "minisat22"  # on small or easy formulas often the quickest; it has no proofs

# PySAT's MapleSAT logs too, but not every step of its proofs holds.
_LOGGING = ("cadical", "ergo", "gluecard", "glucose", "lingeling", "maplechrono", "maplecm")
_HANDLES = {STRONGEST: "kissat", BEST_CADICAL: "cadical", QUICKEST: "cadical", LIGHTEST: "minisat"}


def strongest_first(needs_more: bool) -> list[str]:
    """needs_more: than a verdict and a model, namely a proof or a core."""
    return [BEST_CADICAL, "glucose4"] if needs_more else [STRONGEST, BEST_CADICAL, "glucose4"]


def check_solver(name: Any, with_proof: bool) -> None:
    if name == QUICKEST:
        return
    known = {key: names for key, names in vars(SolverNames).items() if isinstance(names, tuple)}
    if not isinstance(name, str) or not any(name.lower() in names for names in known.values()):
        choices = ", ".join(key if key in names else names[-1] for key, names in known.items())
        raise InputError(f"unknown cdcl solver {name!r}: choose from {choices}")
    if with_proof and not any(
        name.lower() in known[key] for key in known if key.startswith(_LOGGING)
    ):
        raise InputError(f"the cdcl solver {name!r} can't log a proof; {BEST_CADICAL} can")
    try:
        new_solver(name).delete()
    except (AssertionError, ImportError) as error:
        raise InputError(f"the cdcl solver {name!r} is not installed: {error}") from None


def takes_assumptions(name: str) -> bool:
    return name.lower() not in SolverNames.kissat404


def load(name: str, solver: Any, formula: Flat, count: int) -> None:
    """The first so many clauses."""
    clauses = map(islice, repeat(iter(formula.literals)), formula.sizes[:count])
    if handle := _HANDLES.get(name):
        # Past PySAT's layers of Python, and without a list; the time saved pays for the race.
        add = getattr(pysolvers, f"{name}_add_cl")
        deque(map(add, repeat(getattr(solver, handle)), clauses), maxlen=0)
    else:
        solver.append_formula(map(list, clauses))


def solve_briefly(quickest: Any, assumed: list[int], conflicts: int) -> bool | None:
    """Without PySAT's handler of Ctrl-C, which would overrule the program's."""
    quickest.conf_budget(conflicts)
    code = pysolvers.cadical195_solve_lim(quickest.cadical, assumed, 0)
    status = (None, True, False)[code]
    quickest.status, quickest.prev_assumps = status, assumed
    return status
