"""The numbers that users give as weights and costs, as exact ones."""

from __future__ import annotations

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from . import checks
from .errors import InputError, InputTypeError

Exact: TypeAlias = "int | Fraction"

_LARGEST_EXPONENT = 100_000  # of a Decimal, whose digits are all spelled out


def exact(value: Any, name: str) -> Fraction:
    if isinstance(value, Decimal) and value.is_finite():
        if abs(value.adjusted()) > _LARGEST_EXPONENT:
            raise InputError(f"{name} is {value}, whose exponent is past {_LARGEST_EXPONENT:,}")
        return Fraction(value)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, numbers.Real | Decimal):
        raise InputTypeError(f"{name} must be a number, got {checks.described(value)}")
    if isinstance(value, Decimal) or not math.isfinite(value):
        raise InputError(f"{name} must be finite, got {value}")
    return Fraction(float(value))


def as_cost(value: Any, name: str) -> Exact:
    """A float stands for the decimal that it prints as, so that 0.1 and 0.2 cost as much as 0.3."""
    if type(value) is int:
        return value
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        value = Decimal(str(value))
    return plainest(exact(value, name))


def plainest(number: Exact) -> Exact:
    return number.numerator if number.denominator == 1 else number


def from_word(word: str) -> int | Decimal | Fraction:
    """Of a word that is known to be a number. Python's `int` refuses very long ones."""
    if "/" in word:
        return plainest(Fraction(*(int(Decimal(it)) for it in word.split("/"))))
    number = Decimal(word)
    return int(number) if number == int(number) else number


def as_word(number: Exact) -> str:
    """Python's `str` refuses very long integers."""
    whole = str(Decimal(number.numerator))
    return whole if number.denominator == 1 else f"{whole}/{Decimal(number.denominator)}"
