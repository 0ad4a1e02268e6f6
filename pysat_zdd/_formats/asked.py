"""What is asked of a formula: its own and shown variables, names, weights and objective.

All of it stands in comment lines, so that it survives files, pickles and PySAT's `copy`. Every call
reads those through `Asked`, and every call that makes a new formula gets its comments from there.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from .._base.errors import AnnotationWarning, InputError
from .._base.ranges import Ranges
from .comments import (
    KIND,
    MULTIPLIES,
    NOTE,
    SHOWS,
    SHOWS_OPTIONALLY,
    WEIGHS,
    WEIGHS_ALL,
    Lines,
    Objective,
    comment_lines,
    matches,
    read_names,
    read_objective,
    read_ranges,
    read_shown,
    show_line,
    without,
)

if TYPE_CHECKING:
    from fractions import Fraction

# In variables. No longer line is written for them one by one.
MOST_LISTED = 10_000_000


def warn_of_unknown(variables: Collection[int], nv: int, source: str, stacklevel: int) -> None:
    if (highest := max(variables, default=0)) > nv:
        message = f"{source} variable {highest}, but the formula has only {nv}"
        warnings.warn(message, AnnotationWarning, stacklevel=stacklevel + 1)


class Asked:
    """Each part is read when it is first needed, so a bad weight does not stop `solve`."""

    def __init__(self, comments: Sequence[object], nv: int) -> None:
        self.comments, self.nv = comments, nv

    @cached_property
    def lines(self) -> Lines:
        return comment_lines(self.comments)

    @cached_property
    def notes(self) -> Lines:
        """The lines that this package has written."""
        return [it for it in map(str, self.comments) if it.startswith(NOTE)]

    @cached_property
    def shown(self) -> frozenset[int] | None:
        """The variables that the formula lists as those to count."""
        return read_shown(self.lines)

    @cached_property
    def auxiliary(self) -> Ranges:
        """The variables that are not the user's, or no longer: they are not counted."""
        return read_ranges(self.notes, "auxiliary") | self.internal

    @cached_property
    def internal(self) -> Ranges:
        """The auxiliary variables that reading a file has made. Models leave them out."""
        return read_ranges(self.notes, "internal")

    @cached_property
    def eliminated(self) -> Ranges:
        return read_ranges(self.notes, "eliminated")

    @cached_property
    def ordered(self) -> Ranges:
        """The variables that may have lost values, as symmetry has been broken."""
        return read_ranges(self.notes, "ordered")

    @cached_property
    def objective(self) -> Objective | None:
        return read_objective(self.notes)

    @cached_property
    def names(self) -> dict[int, str]:
        return read_names(self.lines)

    @cached_property
    def weights(self) -> dict[int, Fraction]:
        if not (matches(WEIGHS, self.lines) or matches(WEIGHS_ALL, self.lines)):
            return {}
        from .weights import read_weights  # `fractions` is slow to import

        return read_weights(self.lines, max([self.nv, *(self.shown or ())]), self.auxiliary)

    @cached_property
    def multiplier(self) -> Fraction | int:
        if not matches(MULTIPLIES, self.lines):
            return 1
        from .weights import read_multiplier

        return read_multiplier(self.lines)

    @property
    def kind(self) -> str:
        """The Model Counting Competition's word for the count, if the formula has one."""
        return next((match[1].lower() for match in matches(KIND, self.lines)), "")

    @property
    def own_nv(self) -> int:
        """The length of a model."""
        last = self.internal.stretches[-1:]
        return last[0].start - 1 if last and self.nv in last[0] else self.nv

    def require_meaningful(self, literals: Iterable[int], source: str) -> None:
        """Raises if a variable does not mean what it meant in the user's formula."""
        if not (self.eliminated or self.ordered or self.internal):
            return
        for variable in map(abs, literals):
            if variable in self.eliminated:
                cause = "is eliminated: freeze it"
            elif variable in self.ordered:
                cause = "has lost models, as symmetry was broken: freeze it"
            elif variable in self.internal:
                cause = (
                    "the file does not declare and which reading it has made: "
                    "raise the number in its header"
                )
            else:
                continue
            raise InputError(f"{source} has the variable {variable}, which {cause}")

    @property
    def own(self) -> Collection[int]:
        """The variables that are counted, unless the caller says otherwise."""
        return self.auxiliary.others(self.nv) if self.shown is None else self.shown

    def _first_lost(self) -> int | None:
        own, lost = self.own, self.eliminated | self.ordered
        return next((variable for variable in lost if variable in own), None)

    def counted(self) -> set[int] | None:
        """Those of `own`, or None for all. Raises if elimination has changed their count."""
        if lost := self._first_lost():
            raise InputError(
                f"the count of the input is lost, as elimination has not kept variable {lost}: "
                "freeze the variables that are counted, and project onto them"
            )
        return set(self.own) if self.shown is not None or self.auxiliary else None

    def counts_just(self, variables: Collection[int]) -> bool:
        own = self.own
        return len(own) == len(variables) and all(it in own for it in variables)

    def needed(self, present: Iterable[int]) -> set[int]:
        """What preprocessing must keep, of a formula that has these variables."""
        needed = set(self.shown or ()) | self.costly
        asks = (KIND, WEIGHS, WEIGHS_ALL, MULTIPLIES)
        if self.shown is None and any(matches(it, self.lines) for it in asks):
            needed.update(it for it in map(abs, present) if it not in self.auxiliary)
        return needed

    @property
    def costly(self) -> set[int]:
        return set(map(abs, self.objective.literals)) if self.objective else set()

    def _noting(self, keyword: str, more: Ranges) -> Asked:
        if not more:
            return self
        note = f"{NOTE}{keyword} {read_ranges(self.notes, keyword) | more}"
        return Asked([*without(self.lines, rf"{NOTE}{keyword}\b"), note], self.nv)

    def _without(self, *patterns: str) -> Asked:
        return Asked(without(self.lines, *patterns), self.nv)

    def with_objective(self, objective: Objective | None) -> Asked:
        lines = without(self.lines, rf"{NOTE}(?:minimize|maximize)\b")
        return Asked([*lines, objective.as_note()] if objective else lines, self.nv)

    def with_auxiliary(self, variables: Ranges) -> Asked:
        return self._noting("auxiliary", variables)

    def with_internal(self, nv: int) -> Asked:
        """The variables from here on to `nv` are made by reading the file."""
        return Asked(self.lines, nv)._noting("internal", Ranges([range(self.nv + 1, nv + 1)]))

    def with_fresh(self, nv: int) -> Asked:
        """For a new formula with variables up to `nv`, whose models have values for all."""
        auxiliary = self.internal | Ranges([range(self.nv + 1, nv + 1)])
        return Asked(without(self.lines, rf"{NOTE}internal\b"), nv).with_auxiliary(auxiliary)

    def after_preprocessing(self, eliminated: Iterable[int], ordered: Iterable[int]) -> Asked:
        asked = self._noting("eliminated", Ranges.of(eliminated))
        asked = asked._noting("ordered", Ranges.of(ordered))
        return asked if asked is self else asked._without(SHOWS_OPTIONALLY)

    def after_projection(self, named: Collection[int], eliminated: Iterable[int]) -> Asked:
        """At a limit not all the named variables are eliminated, but none is counted."""
        asked = self.after_preprocessing((it for it in eliminated if it <= self.nv), ())
        if self.shown is not None:
            return asked.showing(self.shown.difference(named))
        gone = Ranges.of(it for it in named if it <= self.nv and it not in self.auxiliary)
        return asked._without(MULTIPLIES).with_auxiliary(gone) if gone else asked

    def showing(self, variables: Collection[int]) -> Asked:
        """Some of `own`. A multiplier belongs to the whole count, and is dropped."""
        if len(variables) == len(self.own):
            return self
        return self._without(SHOWS, SHOWS_OPTIONALLY, MULTIPLIES)._with_show_line(variables)

    def _with_show_line(self, variables: Iterable[int]) -> Asked:
        lines = [re.sub(r"^(c\s+t\s+)(w?mc\s*)$", r"\1p\2", line) for line in self.lines]
        return Asked([*lines, show_line(sorted(variables))], self.nv)

    def for_other_counters(self) -> Asked:
        """With a line that shows the user's variables, as other programs don't read our notes."""
        is_needed = len(self.auxiliary) > len(self.internal) and not matches(SHOWS, self.lines)
        if not is_needed or self._first_lost() or len(self.own) > MOST_LISTED:
            return self
        return self._with_show_line(self.own)
