"""Between the formulas that users hold, lists and PySAT's objects, and flat buffers."""

from __future__ import annotations

import contextlib
import gc
import marshal
import os
from collections.abc import Iterable
from typing import Any

from pysat.formula import CNF, WCNF, Formula

from .._base import checks
from .._base.checks import Clauses
from .._base.errors import InputTypeError
from .._base.flat import MAX_VARIABLE, Flat
from .._binding.formats import Marshal, Unmarshal
from .._binding.jobs import run_inline

HAS_SOFT_CLAUSES = (
    "a WCNF has soft clauses: minimize finds its best model, and `wcnf.to_file` writes it. The "
    "other calls take only the hard ones, `wcnf.hard`"
)


def clause_list(formula: Any, takes_atmosts: bool = False) -> list[Any] | tuple[Any, ...]:
    """The clauses of a formula argument, unchecked; raises if it has more than clauses."""
    if isinstance(formula, WCNF):
        raise InputTypeError(HAS_SOFT_CLAUSES)
    if getattr(formula, "atmosts", None) and not takes_atmosts:
        raise InputTypeError(
            "the formula has native cardinality constraints or weighted ones, and this takes only "
            "clauses: pass encode(formula), or the file that `pysat-zdd encode` writes"
        )
    if isinstance(formula, str | bytes | os.PathLike):
        raise InputTypeError("expected a formula, not text or a path: pass read_dimacs(path)")
    if isinstance(formula, CNF):
        formula = formula.clauses
    elif not isinstance(formula, Formula | Iterable):
        raise InputTypeError(
            f"expected a CNF or an iterable of clauses, got {checks.described(formula)}"
        )
    return formula if isinstance(formula, list | tuple) else list(formula)


def flatten(formula: Clauses, takes_atmosts: bool = False) -> tuple[Flat, int]:
    """A copy of the formula, and its number of variables."""
    clauses = clause_list(formula, takes_atmosts)
    declared = checks.whole_number(
        formula.nv if isinstance(formula, CNF) else 0, "nv", 0, MAX_VARIABLE
    )
    with contextlib.suppress(ValueError):
        # The quick way, for lists of plain integers that are all in order.
        read = run_inline(Unmarshal(marshal.dumps(clauses, 2)))
        if read.is_formula:
            return read.formula, max(declared, read.highest_variable)
    flat = Flat()
    for position, clause in enumerate(clauses, 1):
        checked = checks.literals(
            checks.as_list(clause, f"clause {position}"), f"clause {position}"
        )
        flat.literals.extend(checked)
        flat.sizes.append(len(checked))
    return flat, max(declared, max(map(abs, flat.literals), default=0))


def unflatten(formula: Flat) -> list[list[int]]:
    data = run_inline(Marshal(formula)).marshalled
    # Lists of integers form no cycles, and the collector's passes would triple the time.
    pause = len(formula) > 10_000 and gc.isenabled()
    if pause:
        gc.disable()
    try:
        clauses: list[list[int]] = marshal.loads(data)
    finally:
        if pause:
            gc.enable()
    return clauses


def reserve(nv: int) -> None:
    """As `CNF(from_clauses=...)` does, so that PySAT's `Atom`s get other numbers."""
    Formula.export_vpool().occupy(1, nv)
