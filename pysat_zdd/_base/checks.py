"""Checks what users pass, and turns it into the forms used inside."""

from __future__ import annotations

import contextlib
import numbers
import operator
import os
from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeAlias

from .errors import InputError, InputTypeError
from .flat import MAX_VARIABLE, Ints, ints

Numbers: TypeAlias = Iterable[SupportsIndex]
Clauses: TypeAlias = Iterable[Numbers]
Path: TypeAlias = "str | os.PathLike[str]"


def described(value: object) -> str:
    return f"{type(value).__name__} {value!r:.40}"


def as_list(values: Any, name: str) -> list[Any]:
    try:
        iterator = iter(values)
    except TypeError:
        iterator = None
    if iterator is None or isinstance(values, str | bytes):
        raise InputTypeError(f"{name} must be an iterable of integers, got {described(values)}")
    return list(iterator)


def integer(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputTypeError(f"{name}: expected an integer, got {described(value)}") from None


def literals(values: Numbers | None, name: str) -> Ints:
    given = [] if values is None else as_list(values, name)
    with contextlib.suppress(TypeError, OverflowError):
        numbers = ints(given)
        if 0 not in numbers and -MAX_VARIABLE - 1 not in numbers:
            return numbers
    wrong = next(x for x in (integer(x, name) for x in given) if not 0 < abs(x) <= MAX_VARIABLE)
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
    number = integer(value, name)
    if not lowest <= number <= highest:
        raise InputError(f"{name} must be from {lowest} to {highest}, got {number}")
    return number


def flag(value: Any, name: str) -> bool:
    """So that "no" does not mean yes."""
    if value not in (False, True):
        raise InputTypeError(f"{name} must be True or False, got {described(value)}")
    return bool(value)


def choice(value: Any, name: str, allowed: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise InputError(f"unknown {name} {value!r}: choose from {', '.join(allowed)}")
    return value


def path(value: Any, name: str) -> str:
    if not isinstance(value, str | os.PathLike):
        raise InputTypeError(f"{name} must be a path, got {described(value)}")
    return os.fsdecode(value)


def amount(value: Any, name: str) -> float:
    if not isinstance(value, numbers.Real):
        raise InputTypeError(f"{name} must be a number, got {value!r}")
    if not float(value) >= 0:
        raise InputError(f"{name} must not be negative, got {value}")
    return float(value)
