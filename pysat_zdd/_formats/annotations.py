"""What a formula's comments say about counting it, and the names that they give its variables."""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from .._base.errors import AnnotationWarning, InputError
from .._base.fields import dataclass, replace
from .._base.flat import MAX_VARIABLE

_MAX_EXPONENT = 10**7  # a higher power of two would take minutes to print

# "c ind" also opens sentences, so there it takes a number, a final 0 or nothing to make a list.
_SHOWS = re.compile(r"c\s+(?:p\s+show\b|ind(?=\s*$|[\s:]+[-+\d]|\s.*\s0\s*$))(.*)", re.I)
_MULTIPLIES = re.compile(r"c\s+must\s+multiply\s+by\b(.*)", re.I)
_FACTOR = re.compile(r"\s*([0-9]+)(?:\s*(?:\*\*|\^)\s*([0-9]{1,9}))?(?:\s+0)?\s*")
_SHOWS_OPTIONALLY = re.compile(r"c\s+p\s+optshow\b", re.I)
_COUNTS_ALL = re.compile(r"(c\s+t\s+)(w?mc\s*)$")
_NAMES = re.compile(r"c\s+([0-9]{1,10})\$?\s+(\S.*?)\s*$")


def comment_lines(comments: Iterable[object]) -> list[str]:
    """Each a single line that starts with c, whatever the comments hold."""
    lines = []
    for comment in comments:
        first, *more = re.sub("[\0\x1a]", " ", str(comment)).splitlines() or [""]
        lines.append(first if first.startswith("c") else f"c {first}")
        lines += [f"c {line}" for line in more]
    return lines


def _unreadable(line: str, expected: str) -> InputError:
    return InputError(f"can't read the annotation {line.strip()[:60]!r}: expected {expected}")


def _is_variable(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= 10 and int(word) <= MAX_VARIABLE


def _show_line(variables: Iterable[int]) -> str:
    return " ".join(["c p show", *map(str, variables), "0"])


def warn_of_unknown(variables: Collection[int], nv: int, source: str, stacklevel: int) -> None:
    if (highest := max(variables, default=0)) > nv:
        message = f"{source} variable {highest}, but the formula has only {nv}"
        warnings.warn(message, AnnotationWarning, stacklevel=stacklevel + 1)


@dataclass(frozen=True)
class Annotated:
    """A formula's comments. `hidden` are variables that were projected away from all of 1..nv.

    The show line that this calls for is made only for a file: it is as long as the formula has
    variables, and among the comments it would freeze them all in the next call.
    """

    lines: list[str]
    hidden: frozenset[int] | None = None
    hidden_among: int = 0  # the nv of the projection's input

    @classmethod
    def of(cls, formula: Any) -> Annotated:
        lines = comment_lines(getattr(formula, "comments", ()))
        return cls(lines, *getattr(formula, "_hidden", ()))

    @property
    def has_shown(self) -> bool:
        return any(map(_SHOWS.match, self.lines))

    def shown(self) -> set[int] | None:
        lists = [match for match in map(_SHOWS.match, self.lines) if match]
        for match in lists:
            if not all(map(_is_variable, match[1].split())):
                raise _unreadable(match[0], "only variables, separated by blanks")
        return {int(word) for match in lists for word in match[1].split()} - {0} if lists else None

    def multiplier(self) -> int | None:
        lines = [match for match in map(_MULTIPLIES.match, self.lines) if match]
        if not lines:
            return None
        if len(lines) > 1:
            raise _unreadable(lines[1][0], "only one such line")
        if not (factor := _FACTOR.fullmatch(lines[0][1])):
            raise _unreadable(lines[0][0], "a whole number, or a power such as 2**10")
        base, exponent = int(factor[1]), int(factor[2] or 1)
        if factor[2] and (base.bit_length() - 1) * exponent > _MAX_EXPONENT:
            raise _unreadable(lines[0][0], f"at most 2**{_MAX_EXPONENT}")
        return int(base**exponent)

    def names(self) -> dict[str, set[int]]:
        variables: dict[str, set[int]] = {}
        for match in filter(None, map(_NAMES.match, self.lines)):
            variables.setdefault(match[2], set()).add(int(match[1]))
        return variables

    def _without(self, *patterns: re.Pattern[str]) -> Annotated:
        kept = [line for line in self.lines if not any(it.match(line) for it in patterns)]
        return replace(self, lines=kept)

    def readable(self, stacklevel: int) -> Annotated:
        """For elimination, which can't keep true what it can't read."""
        try:
            self.shown()
        except InputError as error:
            message = f"{error}; the residual has no counting annotations"
            warnings.warn(message, AnnotationWarning, stacklevel=stacklevel + 1)
            return self._without(_SHOWS, _SHOWS_OPTIONALLY, _MULTIPLIES)
        return self

    def after_preprocessing(self) -> Annotated:
        """With the shown variables frozen the count stays; without any, it is lost."""
        lost = () if self.has_shown else (_MULTIPLIES,)
        return Annotated(self._without(_SHOWS_OPTIONALLY, *lost).lines)

    def after_projection(self, gone: Iterable[int], nv: int) -> Annotated:
        if (shown := self.shown()) is not None:
            return self._showing(shown.difference(gone), shown)._without(_SHOWS_OPTIONALLY)
        among = nv if self.hidden is None else self.hidden_among
        hidden = frozenset(v for v in gone if v <= among).union(self.hidden or ())
        stale = (_SHOWS_OPTIONALLY, _MULTIPLIES) if hidden else ()
        return Annotated(self._without(*stale).lines, hidden, among)

    def onto(self, kept: Iterable[int], nv: int) -> Annotated:
        """Of what was counted, only the kept variables are, whether they occur or not."""
        shown = self.shown()
        before = range(1, nv + 1) if shown is None else shown
        return self._showing({variable for variable in kept if variable in before}, before)

    def _showing(self, variables: set[int], before: Collection[int]) -> Annotated:
        if len(variables) == len(before):
            return self
        lines = self._without(_SHOWS, _SHOWS_OPTIONALLY, _MULTIPLIES).lines
        return Annotated([*_as_projected(lines), _show_line(sorted(variables))])

    def written(self, nv: int) -> list[str]:
        hidden, among = self.hidden, self.hidden_among
        if hidden is None or self.has_shown or (not hidden and nv == among):
            return self.lines
        remaining = (variable for variable in range(1, among + 1) if variable not in hidden)
        return [*_as_projected(self.lines), _show_line(remaining)]


def _as_projected(lines: list[str]) -> Iterator[str]:
    return (_COUNTS_ALL.sub(r"\1p\2", line) for line in lines)
