"""The generalised totalizer (Joshi, Martins and Manquinho, 2015), whose bound can be tightened."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count, product
from typing import TypeAlias

# For each sum that some terms can have, a literal that is true if they have it.
Sums: TypeAlias = dict[int, int]


def totalizer(
    terms: Iterable[tuple[int, int]], ceiling: int, first_fresh: int, most_clauses: int
) -> tuple[Sums, list[list[int]]] | None:
    """Of weights and literals. A higher sum counts as the ceiling. None if it is too large."""
    # Equal weights side by side have few distinct sums.
    nodes = [{min(weight, ceiling): x} for weight, x in sorted(terms, key=lambda it: it[0])]
    fresh = count(first_fresh)
    clauses: list[list[int]] = []
    while len(nodes) > 1:
        merged = []
        for left, right in zip(nodes[::2], nodes[1::2], strict=False):
            if len(clauses) + len(left) * len(right) > most_clauses:
                return None
            merged.append(_merge(left, right, ceiling, fresh, clauses))
        nodes = merged + nodes[2 * len(merged) :]
    return nodes[0] if nodes else {}, clauses


def _merge(
    left: Sums, right: Sums, ceiling: int, fresh: Iterator[int], clauses: list[list[int]]
) -> Sums:
    sums: Sums = {}
    sides = ([(0, []), *((it, [-x]) for it, x in side.items())] for side in (left, right))
    for (a, unless_a), (b, unless_b) in product(*sides):
        if total := min(a + b, ceiling):
            if total not in sums:
                sums[total] = next(fresh)
            clauses.append([*unless_a, *unless_b, sums[total]])
    return sums
