"""Clauses as flat buffers, the form in which they cross into the native core."""

from __future__ import annotations

from array import array
from collections.abc import Collection, Iterable, Iterator
from itertools import accumulate, pairwise, starmap
from typing import TypeAlias

from .fields import dataclass, field

Ints: TypeAlias = "array[int]"

MAX_VARIABLE = 2**31 - 1


def ints(values: Iterable[int] = ()) -> Ints:
    return array("i", values)


def longs(values: Iterable[int] = ()) -> Ints:
    return array("q", values)


@dataclass(frozen=True)
class Flat:
    """Clause i is the next sizes[i] literals. In a proof it is number ids[i], or else i + 1."""

    literals: Ints = field(default_factory=ints)
    sizes: Ints = field(default_factory=ints)
    ids: Ints | None = None

    @classmethod
    def of(cls, lists: Iterable[Collection[int]]) -> Flat:
        flat = cls()
        for values in lists:
            flat.literals.extend(values)
            flat.sizes.append(len(values))
        return flat

    def __len__(self) -> int:
        return len(self.sizes)

    def __iter__(self) -> Iterator[Ints]:
        bounds = pairwise(accumulate(self.sizes, initial=0))
        return map(self.literals.__getitem__, starmap(slice, bounds))

    def variables(self) -> set[int]:
        return set(map(abs, set(self.literals)))

    def has_at_most(self, variables: int) -> bool:
        """The first literals mostly tell."""
        glance = Flat(self.literals[: 64 * variables]).variables()
        return len(glance) <= variables and len(self.variables()) <= variables


@dataclass(frozen=True)
class Size:
    nodes: int
    clauses: int

    def __str__(self) -> str:
        # Python refuses to print very long integers in decimal.
        bits = self.clauses.bit_length()
        clauses = self.clauses if bits < 2000 else f"over 2^{bits - 1}"
        return f"{clauses} clauses in {self.nodes} nodes"


def with_ids_from(ids: Ints, part: Flat) -> Flat:
    """part's own numbers are positions, from 1, in a formula whose clauses have the ids."""
    return Flat(
        part.literals, part.sizes, array("q", (ids[i - 1] for i in part.ids)) if part.ids else ids
    )


def joined(parts: Iterable[Flat], with_ids: bool) -> Flat:
    whole = Flat(ids=array("q") if with_ids else None)
    for part in parts:
        whole.literals.extend(part.literals)
        whole.sizes.extend(part.sizes)
        if whole.ids is not None:
            whole.ids.extend(part.ids or range(1, len(part) + 1))
    return whole


def refuted() -> Flat:
    return Flat(ints(), ints([0]))
