"""Sets of variables that may hold long stretches of numbers."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import chain
from operator import attrgetter
from typing import Any

_start = attrgetter("start")


class Ranges:
    """An immutable set of numbers, whose size follows its stretches and not its members.

    >>> print(Ranges.of([7, 2, 3, 4]) | Ranges([range(8, 100)]))
    2-4 7-99
    """

    def __init__(self, stretches: Iterable[range] = ()) -> None:
        self.stretches: list[range] = []  # rising, with gaps between them
        for stretch in sorted(filter(None, stretches), key=_start):
            if self.stretches and stretch.start <= self.stretches[-1].stop:
                last = self.stretches.pop()
                stretch = range(last.start, max(last.stop, stretch.stop))
            self.stretches.append(stretch)

    @classmethod
    def of(cls, numbers: Iterable[int]) -> Ranges:
        members = set(numbers)
        starts = sorted(it for it in members if it - 1 not in members)
        stops = sorted(it + 1 for it in members if it + 1 not in members)
        return cls(map(range, starts, stops))

    def others(self, highest: int) -> Ranges:
        """The numbers from 1 to `highest` that are not in the set."""
        starts = [1, *(it.stop for it in self.stretches)]
        stops = [*(min(it.start, highest + 1) for it in self.stretches), highest + 1]
        return Ranges(map(range, starts, stops))

    def __or__(self, other: Ranges) -> Ranges:
        return Ranges(self.stretches + other.stretches)

    def __contains__(self, number: Any) -> bool:
        place = bisect_right(self.stretches, number, key=_start)
        return place > 0 and number in self.stretches[place - 1]

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.stretches)

    def __len__(self) -> int:
        return sum(map(len, self.stretches))

    def __str__(self) -> str:
        return " ".join(f"{it[0]}-{it[-1]}" if it[1:] else f"{it[0]}" for it in self.stretches)
