"""The comment lines that say something about a formula. docs/formats.md has the rules."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from .._base.errors import InputError
from .._base.fields import dataclass
from .._base.flat import MAX_VARIABLE
from .._base.ranges import Ranges

if TYPE_CHECKING:
    from .._base.numbers import Exact  # `fractions` is slow to import

Lines: TypeAlias = list[str]

# Starts the lines that only this package writes.
NOTE = "c pysat-zdd "

# "c ind" also opens sentences, so there it takes a number, a final 0 or nothing to make a list.
SHOWS = r"(?i)c\s+(?:p\s+show\b|ind(?=\s*$|[\s:]+[-+\d]|\s.*\s0\s*$))(.*)"
SHOWS_OPTIONALLY = r"(?i)c\s+p\s+optshow\b"
# Arjun has written MUTIPLY for a year.
MULTIPLIES = r"(?i)c\s+(?:must\s+mul?tiply|(?:must\s+)?(divide)(?=\s+by\s+\d))\s+by\b(.*)"
WEIGHS = r"(?i)c\s+p\s+weight\b(.*)"
WEIGHS_ALL = r"(?i)c\s+weights(\s+[-+.\d][-+.\de/\s]*)$"
KIND = r"(?i)c\s+t\s+(p?w?mc|wpmc)\s*$"

_NAMES = r"c\s+([0-9]{1,10})\$?\s+(\S(?:.*\S)?)"
# Comments such as "3 variables, 2 clauses" or "17 pigeons" count things, and name nothing.
_SIZE = r"(?i)(?:variables|vars|clauses|constraints|literals)(?:[\s,.;:]|$)"
_TALLY = r"(?:[a-z]+ )?[a-z]{2,}[a-rtv-z]s(?:[\s,.;]|$)|[-\d\s]+$"
_STRETCH = r"([0-9]{1,10})(?:-([0-9]{1,10}))?"
_COST = r"-?[0-9]{1,100001}(?:/[1-9][0-9]{0,100000})?"


class BadAnnotation(InputError):
    def __init__(self, line: str, cause: str) -> None:
        super().__init__(f"{line.strip()[:60]!r}: {cause}")
        self.line = line

    def __reduce__(self) -> tuple[object, ...]:
        return InputError, self.args  # pickles name public classes only


@dataclass(frozen=True)
class Objective:
    """The sum of the weights of the literals that are true."""

    weights: Sequence[Exact]
    literals: Sequence[int]
    is_maximized: bool = False

    def as_note(self) -> str:
        from .._base.numbers import as_word

        terms = (f"{as_word(w)} {x}" for w, x in zip(self.weights, self.literals, strict=True))
        return f"{NOTE}{'maximize' if self.is_maximized else 'minimize'} {' '.join(terms)}"


def comment_lines(comments: Iterable[object]) -> Lines:
    """Each a single line that starts with c, whatever the comments hold."""
    lines = []
    for comment in comments:
        text = str(comment).replace("\0", " ").replace("\x1a", " ")
        first, *more = text.splitlines() or [""]
        lines.append(first if first.startswith("c") else f"c {first}")
        lines += [f"c {line}" for line in more]
    return lines


def matches(pattern: str, lines: Lines) -> list[re.Match[str]]:
    return list(filter(None, map(re.compile(pattern).match, lines))) if lines else []


def without(lines: Lines, *patterns: str) -> Lines:
    for pattern in patterns if lines else ():
        match = re.compile(pattern).match
        lines = [line for line in lines if not match(line)]
    return lines


def _is_variable(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= 10 and int(word) <= MAX_VARIABLE


def read_shown(lines: Lines) -> frozenset[int] | None:
    lists = matches(SHOWS, lines)
    for match in lists:
        if not all(map(_is_variable, match[1].split())):
            raise BadAnnotation(match[0], "expected only variables, separated by blanks")
    listed = frozenset(int(word) for match in lists for word in match[1].split())
    return listed - {0} if lists else None


def show_line(variables: Iterable[int]) -> str:
    return " ".join(["c p show", *map(str, variables), "0"])


def read_names(lines: Lines) -> dict[int, str]:
    """A comment that looks like a tally is a name only beside the name of a neighbour."""
    numbered = [(int(it[1]), it[2]) for it in matches(_NAMES, lines) if not re.match(_SIZE, it[2])]
    numbers = [-1, *(variable for variable, _ in numbered), -1]
    return {
        variable: name
        for (variable, name), before, after in zip(numbered, numbers, numbers[2:], strict=False)
        if variable and (variable in (before + 1, after - 1) or not re.match(_TALLY, name))
    }


def read_ranges(notes: Lines, keyword: str) -> Ranges:
    stretches = []
    for match in matches(rf"{NOTE}{keyword}\b(.*)", notes):
        for word in match[1].split():
            ends = re.fullmatch(_STRETCH, word)
            if not (ends and 0 < int(ends[1]) <= int(ends[2] or ends[1]) <= MAX_VARIABLE):
                raise BadAnnotation(match[0], "expected variables and ranges such as 3 7-12")
            stretches.append(range(int(ends[1]), int(ends[2] or ends[1]) + 1))
    return Ranges(stretches)


def read_objective(notes: Lines) -> Objective | None:
    if not (found := matches(rf"{NOTE}(minimize|maximize)\b(.*)", notes)):
        return None
    if len(found) > 1:
        raise BadAnnotation(found[1][0], "a formula has only one objective")
    line, words = found[0][0], found[0][2].split()
    weights, literals = words[::2], words[1::2]
    if (
        len(weights) != len(literals)
        or not all(re.fullmatch(_COST, it) for it in weights)
        or not all(_is_variable(it.removeprefix("-")) and int(it) for it in literals)
    ):
        raise BadAnnotation(line, "expected pairs of a weight and a literal")
    from .._base.numbers import as_cost, from_word

    costs = [as_cost(from_word(it), "a weight") for it in weights]
    return Objective(costs, list(map(int, literals)), found[0][1] == "maximize")
