"""Checks what users pass, and turns it into the forms used inside."""

from __future__ import annotations

import contextlib
import gc
import marshal
import operator
import os
from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeAlias

from pysat.formula import CNF, WCNF, Formula

from ._errors import InputError, InputTypeError
from ._flat import MAX_VARIABLE, Dimacs, Flat, Ints, ints
from ._native import Kind, Task, run_inline

Numbers: TypeAlias = Iterable[SupportsIndex]
Clauses: TypeAlias = Iterable[Numbers]
Path: TypeAlias = "str | os.PathLike[str]"

ENGINES = ("auto", "zdd", "bdd", "bdd-direct", "bdd-from-zdd", "hybrid")
PROOF_FORMATS = ("lrat", "drat")
STRATEGIES = ("auto", "graph", "original", "node", "clause")


def clause_list(formula: Any) -> list[Any] | tuple[Any, ...]:
    """The clauses of a formula argument, unchecked; raises if it has more than clauses."""
    if isinstance(formula, WCNF):
        raise InputTypeError("a WCNF has soft clauses: pass its hard ones, `wcnf.hard`")
    if getattr(formula, "atmosts", None):
        raise InputTypeError(
            "a CNFPlus has native cardinality constraints: encode them as clauses with "
            "pysat.card.CardEnc, and pass a CNF"
        )
    if isinstance(formula, str | bytes | os.PathLike):
        raise InputTypeError("expected a formula, not text or a path: pass read_dimacs(path)")
    if isinstance(formula, CNF):
        formula = formula.clauses
    elif not isinstance(formula, Formula | Iterable):
        raise InputTypeError(f"expected a CNF or an iterable of clauses, got {_kind(formula)}")
    return formula if isinstance(formula, list | tuple) else list(formula)


def flatten(formula: Clauses) -> tuple[Flat, int]:
    """A copy of the formula, and its number of variables."""
    if isinstance(formula, Dimacs):
        return formula.formula, formula.nv
    clauses = clause_list(formula)
    declared = whole_number(formula.nv if isinstance(formula, CNF) else 0, "nv", 0, MAX_VARIABLE)
    with contextlib.suppress(ValueError):
        # The quick way, for lists of plain integers that are all in order.
        outcome = run_inline(Task(Kind.UNMARSHAL, text=marshal.dumps(clauses, 2)))
        if outcome.numbers:
            flat = Flat(outcome.formula.literals, outcome.formula.sizes)
            return flat, max(declared, outcome.numbers[0])
    flat = Flat()
    for position, clause in enumerate(clauses, 1):
        checked = literals(_as_list(clause, f"clause {position}"), f"clause {position}")
        flat.literals.extend(checked)
        flat.sizes.append(len(checked))
    return flat, max(declared, max(map(abs, flat.literals), default=0))


def unflatten(formula: Flat) -> list[list[int]]:
    data = run_inline(Task(Kind.MARSHAL, formula)).data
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


def with_assumptions(formula: Clauses, assumptions: Numbers | None) -> tuple[Flat, int]:
    flat, nv = flatten(formula)
    if assumptions is None:
        return flat, nv
    units = literals(assumptions, "assumptions")
    sizes = flat.sizes + ints([1]) * len(units)
    return Flat(flat.literals + units, sizes), max(nv, max(map(abs, units), default=0))


def _kind(value: object) -> str:
    return f"{type(value).__name__} {value!r:.40}"


def _as_list(values: Any, name: str) -> list[Any]:
    try:
        iterator = iter(values)
    except TypeError:
        iterator = None
    if iterator is None or isinstance(values, str | bytes):
        raise InputTypeError(f"{name} must be an iterable of integers, got {_kind(values)}")
    return list(iterator)


def _integer(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputTypeError(f"{name}: expected an integer, got {_kind(value)}") from None


def literals(values: Numbers | None, name: str) -> Ints:
    given = [] if values is None else _as_list(values, name)
    with contextlib.suppress(TypeError, OverflowError):
        numbers = ints(given)
        if 0 not in numbers and -MAX_VARIABLE - 1 not in numbers:
            return numbers
    wrong = next(x for x in (_integer(x, name) for x in given) if not 0 < abs(x) <= MAX_VARIABLE)
    if wrong == 0:
        raise InputError(f"{name} contains 0, which is no literal: variables start at 1")
    raise InputError(f"{name}: {wrong} is past the highest variable, {MAX_VARIABLE}")


def variables(values: Numbers, name: str) -> Ints:
    numbers = literals(values, name)
    if numbers and min(numbers) < 0:
        raise InputError(f"{name} takes variables, not the literal {min(numbers)}")
    return numbers


def order(values: Numbers | None, name: str) -> Ints | None:
    if values is None:
        return None
    numbers = variables(values, name)
    seen: set[int] = set()
    for variable in numbers:
        if variable in seen:
            raise InputError(f"{name} lists variable {variable} twice")
        seen.add(variable)
    return numbers


def whole_number(value: Any, name: str, lowest: int, highest: int) -> int:
    number = _integer(value, name)
    if not lowest <= number <= highest:
        raise InputError(f"{name} must be from {lowest} to {highest}, got {number}")
    return number


def choice(value: Any, name: str, allowed: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise InputError(f"unknown {name} {value!r}: choose from {', '.join(allowed)}")
    return value


def path(value: Any, name: str) -> str:
    if not isinstance(value, str | os.PathLike):
        raise InputTypeError(f"{name} must be a path, got {_kind(value)}")
    return os.fsdecode(value)
