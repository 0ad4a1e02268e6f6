"""Weights and costs of literals, as the whole numbers that the core works with."""

from __future__ import annotations

import decimal
import math
import numbers
from collections.abc import Container, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from .._base import checks
from .._base.errors import InputError, InputTypeError
from .._base.fields import dataclass
from .._base.numbers import exact

Number: TypeAlias = "int | Fraction | Decimal | float"
Weights: TypeAlias = "Mapping[int, Number]"

_WORKING = decimal.Context(40, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
_SHOWN = decimal.Context(15, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


@dataclass(frozen=True)
class Valued:
    """Numbers by literal."""

    values: dict[int, Fraction]
    is_rounded: bool  # results may be, as when there are floats

    @classmethod
    def of(cls, given: Any, name: str, nv: int) -> Valued:
        if not isinstance(given, Mapping):
            raise InputTypeError(
                f"{name} must map literals to numbers, got {checks.described(given)}"
            )
        literals = checks.literals(list(given), name)
        if (highest := max(map(abs, literals), default=0)) > nv:
            raise InputError(f"{name} has the variable {highest}, but the formula has only {nv}")
        pairs = zip(literals, given.values(), strict=True)
        values = {x: exact(value, f"{name}: the value of {x}") for x, value in pairs}
        precise = numbers.Rational | Decimal
        return cls(values, not all(isinstance(it, precise) for it in given.values()))

    def on(self, variables: Container[int]) -> Valued:
        kept = {x: value for x, value in self.values.items() if abs(x) in variables}
        return Valued(kept, self.is_rounded)

    @property
    def has_negative(self) -> bool:
        return any(it < 0 for it in self.values.values())

    def _pairs(self, default: int) -> dict[int, tuple[Fraction, Fraction]]:
        get, missing = self.values.get, Fraction(default)
        return {v: (get(v, missing), get(-v, missing)) for v in map(abs, self.values)}

    def split(self) -> tuple[set[int], set[int]]:
        """The variables whose literals differ in weight, and the others that have any."""
        uneven = {v for v, (true, false) in self._pairs(1).items() if true != false}
        return uneven, set(map(abs, self.values)) - uneven

    def as_weights(self) -> tuple[dict[int, int], list[int]]:
        """Each variable's two are multiplied by a factor of its own; those come second."""
        whole, factors = {}, []
        for variable, (true, false) in self._pairs(1).items():
            factors.append(factor := math.lcm(true.denominator, false.denominator))
            whole[variable], whole[-variable] = int(true * factor), int(false * factor)
        return whole, factors

    def as_costs(self) -> tuple[dict[int, int], int, Fraction]:
        """None is negative. Then come their common factor, and what every model costs besides."""
        factor = math.lcm(*(it.denominator for it in self.values.values()))
        whole, base = {}, Fraction(0)
        for variable, (true, false) in self._pairs(0).items():
            base += min(true, false)
            whole[variable if true > false else -variable] = int(abs(true - false) * factor)
        return whole, factor, base


def _value(digits: int, exponent: int) -> Decimal:
    cut = max(0, digits.bit_length() - 128)
    return _WORKING.multiply(Decimal(digits >> cut), _WORKING.power(2, exponent + cut))


def _shortest(number: Decimal) -> Decimal:
    shortest = number.normalize(_SHOWN)
    return _SHOWN.add(shortest, 0) if shortest.adjusted() < _SHOWN.prec else shortest  # not 1E+2


def rounded(number: tuple[int, int], divisors: list[tuple[int, int]]) -> Decimal:
    """A quotient of integers, each with an exponent of 2."""
    result = _value(*number)
    for divisor in divisors:
        result = _WORKING.divide(result, _value(*divisor))
    return _shortest(result)


def as_decimal(number: int | Fraction | Decimal) -> Decimal:
    if isinstance(number, Decimal):
        return number
    return rounded((number.numerator, 0), [(number.denominator, 0)])


def multiplied(
    total: int | Fraction | Decimal, factor: int | Fraction, exact: bool
) -> int | Fraction | Decimal:
    """A count without weights stays an integer where it can."""
    if factor == 1:
        return total
    if isinstance(total, Decimal):
        product = _WORKING.multiply(total, _value(factor.numerator, 0))
        return _shortest(_WORKING.divide(product, _value(factor.denominator, 0)))
    result = total * factor
    if isinstance(total, int) and result.denominator == 1:
        return result.numerator
    return result if exact or isinstance(total, Fraction) else as_decimal(result)
