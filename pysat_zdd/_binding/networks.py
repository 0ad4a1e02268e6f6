"""The job of native/interface/networks.h."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import IntEnum
from itertools import accumulate, pairwise

from .._base.fields import dataclass, field
from .._base.flat import Flat, Ints, ints, longs
from .core import lib
from .jobs import Outcome, Task
from .structs import READERS, read


class Kind(IntEnum):
    TOTAL = lib.PZ_TOTAL
    MARGINALS = lib.PZ_MARGINALS
    SAMPLES = lib.PZ_SAMPLES
    CHEAPEST = lib.PZ_CHEAPEST
    MODELS = lib.PZ_MODELS


@dataclass(eq=False)
class Integers:
    digits: bytes
    lengths: Ints
    exponents: Ints = field(default_factory=longs)

    @classmethod
    def of(cls, values: Iterable[int]) -> Integers:
        each = [(it, abs(it).to_bytes((it.bit_length() + 7) // 8, "little")) for it in values]
        lengths = ints(-len(digits) if it < 0 else len(digits) for it, digits in each)
        return cls(b"".join(digits for _, digits in each), lengths)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        """Each with its exponent."""
        ends = pairwise(accumulate(map(abs, self.lengths), initial=0))
        for (first, end), length, exponent in zip(ends, self.lengths, self.exponents, strict=True):
            size = int.from_bytes(self.digits[first:end], "little")
            yield -size if length < 0 else size, exponent


READERS["pz_numbers"] = lambda struct: read(struct, Integers)


@dataclass(eq=False)
class Answered(Outcome):
    numbers: Integers
    models: Flat
    cursor: Ints


@dataclass(eq=False)
class Query(Task[Answered]):
    function, outcome = "pz_query", Answered

    network: Ints
    variables: Ints
    kind: Kind
    assumptions: Ints | None = None
    weighted: Ints | None = None
    weights: Integers | None = None
    is_rounded: bool = False
    models: int = 0
    seed: int = 0
    cursor: Ints | None = None
