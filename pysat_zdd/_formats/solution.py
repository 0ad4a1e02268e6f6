"""Solvers' answers as text: the SAT Competition's form, and MiniSat's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from .._base import checks
from .._base.errors import InputError
from .._base.flat import Ints
from .text import read_text

EXIT_CODES = {True: 10, False: 20, None: 0}
NAMES = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}

_STATUSES = {name: status for status, name in NAMES.items()} | {
    "SAT": True,
    "UNSAT": False,
    "INDET": None,
    "INDETERMINATE": None,
}
_PER_LINE = 16


def solution_lines(
    status: bool | None, model: Sequence[int] | None, spelling: str | list[str] = ""
) -> Iterator[str]:
    """With a spelling, as in the Pseudo-Boolean Competition."""
    yield f"s {NAMES[status]}"
    if model is None:
        return
    if isinstance(spelling, list):
        words = ["-" * (x < 0) + name for x, name in zip(model, spelling, strict=False)]
    else:
        words = [f"{'-' * (x < 0)}{spelling}{abs(x)}" for x in model] + ["0"] * (not spelling)
    for first in range(0, len(words), _PER_LINE):
        yield "v " + " ".join(words[first : first + _PER_LINE])


def read_solution(source: Any) -> tuple[bool | None, Ints]:
    name, text = read_text(source)
    statuses: set[bool | None] = set()
    literals: list[int] = []
    for number, line in enumerate(text.decode().replace("\r", "\n").split("\n"), 1):
        words = line.upper().split()
        if not words or words[0].startswith("C"):
            continue
        if words[-1] in _STATUSES and words[:-1] in ([], ["S"]):
            statuses.add(_STATUSES[words[-1]])
            continue
        try:
            literals += map(int, words[words[0] == "V" :])
        except ValueError:
            cause = f"expected an 's', 'v' or 'c' line, found {line.strip()[:30]!r}"
            raise InputError(f"{name}, line {number}: {cause}") from None
    if len(statuses) > 1 or not (statuses or literals):
        raise InputError(f"{name}: {'more than one' if statuses else 'no'} answer in this file")
    if literals and literals[-1] == 0:
        literals.pop()
    return statuses.pop() if statuses else True, checks.literals(literals, f"{name}: the model")
