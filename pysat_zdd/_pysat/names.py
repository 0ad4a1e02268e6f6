"""Which of PySAT's solvers a call gets. Importing those takes a while, so it is put off."""

from __future__ import annotations

from typing import Any

from .._base.errors import InputError

KISSAT = "kissat404"  # the strongest, but it has neither proofs nor assumptions
BEST_CADICAL = "cadical300"
QUICKEST = "cadical195"  # to set up, of those that keep to a budget
MINISAT = "minisat22"  # on small or easy formulas often the quickest; it has no proofs
GLUCOSE, MINICARD = "glucose4", "minicard"
# This MiniSat stops at the very conflict that ends its budget, and no conflict changes its phases.
KEEPS_BUDGETS = KEEPS_PHASES = "minisat-gh"

# PySAT's MapleSAT logs too, but not every step of its proofs holds.
_LOGGING = ("cadical", "ergo", "gluecard", "glucose", "lingeling", "maplechrono", "maplecm")


def _aliases() -> dict[str, tuple[str, ...]]:
    from pysat.solvers import SolverNames

    return {key: names for key, names in vars(SolverNames).items() if isinstance(names, tuple)}


def check_solver(name: Any, with_proof: bool) -> None:
    from .cdcl import free
    from .originals import new_solver

    if name == QUICKEST:
        return
    known = _aliases()
    if not isinstance(name, str) or not any(name.lower() in names for names in known.values()):
        choices = ", ".join(key if key in names else names[-1] for key, names in known.items())
        raise InputError(f"unknown cdcl solver {name!r}: choose from {choices}")
    if with_proof and not any(
        name.lower() in known[key] for key in known if key.startswith(_LOGGING)
    ):
        raise InputError(f"the cdcl solver {name!r} can't log a proof; {BEST_CADICAL} can")
    try:
        free(new_solver(name))
    except (AssertionError, ImportError) as error:
        raise InputError(f"the cdcl solver {name!r} is not installed: {error}") from None


def takes_assumptions(name: str) -> bool:
    if name in (KISSAT, BEST_CADICAL, QUICKEST, MINISAT, GLUCOSE):
        return name != KISSAT
    return name.lower() not in _aliases()[KISSAT]


def is_glucose(name: Any) -> bool:
    return any(name in names for key, names in _aliases().items() if key.startswith("glu"))
