"""A solver's memory follows its highest variable, and most solvers abort when there is none."""

from __future__ import annotations

from collections.abc import Iterable

from .._base import machine
from .._base.flat import MAX_VARIABLE
from . import effort


class Room:
    def __init__(self) -> None:
        self.variables = effort.FEW_VARIABLES  # that are known to fit

    def make_for(self, literals: Iterable[int]) -> None:
        highest = int(max(map(abs, literals), default=0))
        if highest <= self.variables:
            return
        # Asking for more spares later calls the question.
        for wanted in (64 * highest, highest + highest // 8, highest):
            if self._fits(wanted):
                self.variables = min(wanted, MAX_VARIABLE)
                return
        raise MemoryError(
            f"a solver with {highest:,} variables does not fit in memory: "
            "number the variables without large gaps"
        )

    def _fits(self, variables: int) -> bool:
        if variables * effort.BYTES_PER_VARIABLE > machine.default_memory():
            return False
        return machine.has_addresses_for(
            (variables - self.variables // 2) * effort.ADDRESSES_PER_VARIABLE
        )
