"""Checks what users pass, and turns it into the forms used inside."""

from __future__ import annotations

import operator
import os
from collections.abc import Collection, Iterable
from itertools import chain
from typing import Any, NoReturn, SupportsIndex, TypeAlias

from pysat.formula import CNF, WCNF, Formula

from ._errors import InputError, InputTypeError
from ._flat import MAX_VARIABLE, Dimacs, Flat, Ints, ints
from ._native import Kind, Task, run_inline

Numbers: TypeAlias = Iterable[SupportsIndex]
Clauses: TypeAlias = Iterable[Numbers]
Path: TypeAlias = "str | os.PathLike[str]"

ENGINES = ("auto", "zdd", "bdd", "bdd-direct", "bdd-from-zdd", "hybrid")
STRATEGIES = ("auto", "graph", "original", "node", "clause")

_SMALL = 2000  # literals; below this Python is done before a native call has started


def clause_list(formula: Any) -> Collection[Any]:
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
    if not set(map(type, clauses)) <= {list, tuple}:
        clauses = [_as_list(clause, f"clause {i}") for i, clause in enumerate(clauses, 1)]
    try:
        flat = Flat(ints(list(chain.from_iterable(clauses))), ints(list(map(len, clauses))))
    except (TypeError, OverflowError):
        _blame(clauses)
    if len(flat.literals) < _SMALL:
        magnitudes = set(map(abs, flat.literals))
        highest = max(magnitudes, default=0)
        is_bad = 0 in magnitudes or highest > MAX_VARIABLE
    else:
        highest, position = run_inline(Task(Kind.SURVEY, flat)).numbers
        is_bad = position >= 0
    if is_bad:
        _blame(clauses)
    declared = formula.nv if isinstance(formula, CNF) else 0
    return flat, max(highest, whole_number(declared, "the formula's nv", 0, MAX_VARIABLE))


def _blame(clauses: Iterable[Any]) -> NoReturn:
    for position, clause in enumerate(clauses, 1):
        literals(clause, f"clause {position}")
    raise InputError("the formula changed while it was being read")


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
    numbers = [] if values is None else [_integer(x, name) for x in _as_list(values, name)]
    for number in numbers:
        if number == 0:
            raise InputError(f"{name} contains 0, which is no literal: variables start at 1")
        if abs(number) > MAX_VARIABLE:
            raise InputError(f"{name}: {number} is past the highest variable, {MAX_VARIABLE}")
    return ints(numbers)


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
