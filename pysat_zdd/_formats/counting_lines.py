"""Older spellings of weights and shown variables, as comments of the counting competition's."""

from __future__ import annotations

import re

from .._base.errors import DimacsError
from .asked import MOST_LISTED

# A line's number in the file, and its text.
Numbered = tuple[int, str]

_WEIGHT = re.compile(r"w\s+([-+]?[0-9]{1,10})\s+([-+.0-9]\S*)(?:\s+0)?\s*(?:c.*)?")
_OPB_WEIGHT = re.compile(r"c\s+w\s+([-+~]?)x?([0-9]+\s+[-+.0-9].*)")
_NO_WEIGHT = re.compile(r"-1(?:\.0*)?")


def from_dimacs(name: str, lines: list[Numbered], header: str, nv: int) -> list[Numbered]:
    """Lines that start with w or vp become comments."""
    comments, weights = [], []
    for number, line in lines:
        if line.startswith("vp"):
            comments.append((number, f"c p show{line[2:]}"))
        elif not line.startswith("w"):
            comments.append((number, line))
        elif fields := _WEIGHT.fullmatch(line):
            weights.append((number, int(fields[1]), fields[2]))
        else:
            raise DimacsError(name, number, "expected a literal and a weight after 'w'")
    if not weights:
        return comments
    if "w" in header or any(literal < 0 for _, literal, _ in weights):
        weights = _by_literal(weights)
    elif nv > MOST_LISTED:
        cause = f"Cachet's weights are read for at most {MOST_LISTED:,} variables"
        raise DimacsError(name, weights[0][0], cause)
    else:
        weights = _as_in_cachet(weights, nv)
    return comments + [(number, f"c p weight {x} {weight} 0") for number, x, weight in weights]


def _by_literal(weights: list[tuple[int, int, str]]) -> list[tuple[int, int, str]]:
    """A literal that is not listed weighs 1."""
    listed = {literal for _, literal, _ in weights}
    return weights + [(number, -x, "1") for number, x, _ in weights if -x not in listed]


def _as_in_cachet(weights: list[tuple[int, int, str]], nv: int) -> list[tuple[int, int, str]]:
    """A weight is a probability, and -1 means none. A variable that is not listed has 1/2."""
    listed, first = {variable for _, variable, _ in weights}, weights[0][0]
    plain = [(number, v) for number, v, weight in weights if _NO_WEIGHT.fullmatch(weight)]
    return [
        *(it for it in weights if not _NO_WEIGHT.fullmatch(it[2])),
        *((number, x, "1") for number, v in plain for x in (v, -v)),
        *((first, v, "0.5") for v in range(1, nv + 1) if v not in listed),
    ]


def from_opb(line: str) -> str:
    """PBCount has its weights in comments."""
    if not (weight := _OPB_WEIGHT.fullmatch(line)):
        return line
    return f"c p weight {'-' * (weight[1] in ('-', '~'))}{weight[2]}"
