"""The worker process of core-guided search."""

from __future__ import annotations

from collections.abc import Sequence

from ..._base.flat import Flat, ints
from ..._schedule.worker import Talk


def in_worker(
    talk: Talk, hard: Flat, variables: int, literals: Sequence[int], weights: Sequence[int]
) -> tuple[bool, int | None, list[int] | None]:
    """Each report says whether it is the last, and has a lower bound and maybe a model."""
    from ..._pysat.rc2 import to_the_end

    def report(bound: int, model: list[int] | None) -> None:
        talk((False, bound, model and ints(model)))

    return True, *to_the_end(hard, variables, literals, weights, report)
