"""The weights of the Model Counting Competition: `c p weight LITERAL WEIGHT 0`."""

from __future__ import annotations

import re
from fractions import Fraction

from .._base.errors import InputError

_LINE = re.compile(r"c\s+p\s+weight\b(.*)", re.I)
_DECIMAL = r"[-+]?(?:[0-9]{1,2000}\.?[0-9]{0,2000}|\.[0-9]{1,2000})(?:[eE][-+]?[0-9]{1,5})?"
_FIELDS = re.compile(rf"\s+([-+]?[0-9]{{1,10}})\s+({_DECIMAL})(?:/({_DECIMAL}))?(?:\s+0)?\s*")


class BadWeight(InputError):
    def __init__(self, line: str, cause: str) -> None:
        super().__init__(f"{line.strip()[:60]!r}: {cause}")
        self.line = line


def read_weights(comments: list[str], nv: int) -> dict[int, Fraction] | None:
    """A weight from 0 to 1 that stands alone leaves the rest to the opposite literal."""
    weights: dict[int, Fraction] = {}
    lines: dict[int, str] = {}
    for match in filter(None, map(_LINE.match, comments)):
        line, fields = match[0], _FIELDS.fullmatch(match[1])
        if not fields or not (divisor := Fraction(fields[3] or 1)):
            raise BadWeight(line, "expected a literal and a weight such as 0.25, 1e-3 or 1/4")
        literal, weight = int(fields[1]), Fraction(fields[2]) / divisor
        if not 0 < abs(literal) <= nv:
            raise BadWeight(line, f"the formula's variables are 1 to {nv}")
        if weights.setdefault(literal, weight) != weight:
            raise BadWeight(line, f"the literal {literal} has another weight already")
        lines[literal] = line
    for literal, line in lines.items():
        if -literal not in lines and not 0 <= weights[literal] <= 1:
            raise BadWeight(
                line, f"the literal {-literal} needs a weight, as this is not from 0 to 1"
            )
        weights.setdefault(-literal, 1 - weights[literal])
    return weights or None
