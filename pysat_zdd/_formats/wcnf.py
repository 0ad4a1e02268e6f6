"""WCNF files, whose clauses have weights."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import chain, compress, repeat
from typing import Any

from .._base.fields import replace
from .._base.flat import Flat, ints
from .._base.numbers import from_word
from .._binding.formats import TextRead
from .instance import Instance, Soft


def with_soft_clauses(instance: Instance, read: TextRead) -> Instance:
    """Takes them out of the instance's clauses."""
    words = read.weights.decode().split()
    top = from_word(read.top.decode()) if read.top else math.inf
    numbers = {word: from_word(word) for word in set(words) - {"h"}}
    soft: dict[str, Any] = {word: it for word, it in numbers.items() if it < top}
    if {Decimal, Fraction} <= set(map(type, soft.values())):  # these two can't be added up
        soft = {word: Fraction(it) for word, it in soft.items()}
    is_soft = list(map(soft.__contains__, words))
    weights = list(map(soft.__getitem__, compress(words, is_soft)))
    hard = _some(instance.clauses, [not it for it in is_soft])
    return replace(instance, clauses=hard, soft=Soft(_some(instance.clauses, is_soft), weights))


def _some(clauses: Flat, flags: Sequence[bool]) -> Flat:
    by_literal = chain.from_iterable(map(repeat, flags, clauses.sizes))
    return Flat(ints(compress(clauses.literals, by_literal)), ints(compress(clauses.sizes, flags)))
