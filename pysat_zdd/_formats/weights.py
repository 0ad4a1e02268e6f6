"""The numbers in a formula's annotations: the weights of its literals, and its multiplier."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from decimal import Decimal
from fractions import Fraction

from .comments import MULTIPLIES, WEIGHS, WEIGHS_ALL, BadAnnotation, Lines, matches

_DECIMAL = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,5})?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:/({_DECIMAL}))?")
_WEIGHT = re.compile(r"\s+([-+]?[0-9]{1,10})\s+(\S+)(?:\s+0)?\s*")
_FACTOR = re.compile(r"\s*([^\s*^]+)(?:\s*(?:\*\*|\^)\s*([0-9]{1,9}))?(?:\s+0)?\s*")

_MOST_DIGITS = 100_000
_MOST_BITS = 10**7  # a higher power would take minutes to print


def number(word: str) -> Fraction | None:
    """A decimal or a quotient, such as 0.25, 1e-3 or 1/4. None for anything else."""
    if len(word) > _MOST_DIGITS or not (parts := _NUMBER.fullmatch(word)):
        return None
    if parts[2] is None:
        return Fraction(Decimal(word))
    divisor = Fraction(Decimal(parts[2]))
    return Fraction(Decimal(parts[1])) / divisor if divisor else None


def read_multiplier(lines: Lines) -> Fraction:
    factors: dict[bool, Fraction] = {}
    for match in matches(MULTIPLIES, lines):
        line, divides, parts = match[0], bool(match[1]), _FACTOR.fullmatch(match[2])
        base = number(parts[1]) if parts else None
        if divides and base is None:
            continue  # a sentence
        if not parts or base is None or base < 0 or (divides and not base):
            raise BadAnnotation(line, "expected a number such as 8, 0.3, 3/10 or 2**10")
        if divides in factors:
            raise BadAnnotation(line, "expected only one such line")
        exponent = int(parts[2] or 1)
        if (max(base.numerator, base.denominator).bit_length() - 1) * exponent > _MOST_BITS:
            raise BadAnnotation(line, f"expected at most 2**{_MOST_BITS}")
        factors[divides] = base**exponent
    return factors.get(False, Fraction(1)) / factors.get(True, 1)


def _listed(
    lines: Lines, nv: int, auxiliary: Container[int]
) -> Iterator[tuple[str, int, Fraction | None]]:
    """Each weight, after its line and its literal."""
    for match in matches(WEIGHS, lines):
        fields = _WEIGHT.fullmatch(match[1])
        yield (match[0], int(fields[1]), number(fields[2])) if fields else (match[0], 0, None)
    for match in matches(WEIGHS_ALL, lines):
        pairs, odd = divmod(len(words := match[1].split()), 2)
        if odd or not all(v in auxiliary for v in range(pairs + 1, nv + 1)):
            raise BadAnnotation(match[0], f"expected two weights for each of {nv} variables")
        for place, word in enumerate(words):
            yield match[0], (place // 2 + 1) * (-1) ** place, number(word)


def read_weights(lines: Lines, nv: int, auxiliary: Container[int]) -> dict[int, Fraction]:
    """A weight from 0 to 1 that stands alone leaves the rest to the opposite literal."""
    weights: dict[int, Fraction] = {}
    sources: dict[int, str] = {}
    for line, literal, weight in _listed(lines, nv, auxiliary):
        if weight is None:
            raise BadAnnotation(line, "expected a literal and a weight such as 0.25, 1e-3 or 1/4")
        if not 0 < abs(literal) <= nv:
            raise BadAnnotation(line, f"the formula's variables are 1 to {nv}")
        if weights.setdefault(literal, weight) != weight:
            raise BadAnnotation(line, f"the literal {literal} has another weight already")
        sources[literal] = line
    for literal, line in sources.items():
        if -literal not in sources and not 0 <= weights[literal] <= 1:
            cause = f"the literal {-literal} needs a weight, as this is not from 0 to 1"
            raise BadAnnotation(line, cause)
        weights.setdefault(-literal, 1 - weights[literal])
    return weights
