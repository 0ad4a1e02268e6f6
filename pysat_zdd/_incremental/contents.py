"""What a solver has been told beside its clauses: enough to set up another like it."""

from __future__ import annotations

import contextlib
from typing import Any

from .._base.errors import Error
from .._base.fields import dataclass, field
from .._base.flat import Flat
from .._binding.constraint import Constraint
from .._formats.constraints import from_atmost, parity
from .._pysat.cdcl import Cdcl


@dataclass
class Contents:
    """Built-in values only, as pickles store them."""

    parameters: dict[str, Any] = field(default_factory=dict)  # of `configure`
    takes_atmosts: bool = False  # after `activate_atmost`
    atmosts: list[tuple[list[int], int, Any]] = field(default_factory=list)
    xors: list[tuple[list[int], bool]] = field(default_factory=list)
    phases: dict[int, int] | None = None  # by variable
    are_phases_hard: bool = False
    is_warm: bool = False
    notes: list[str] = field(default_factory=list)  # as `Asked` has them

    def constraints(self) -> list[Constraint]:
        """The core takes only whole weights, so any others are left to the partner."""
        known = [parity(*it) for it in self.xors if min(it[0], default=0) > 0]
        for entry in self.atmosts:
            with contextlib.suppress(Error):
                known.append(from_atmost(entry, "")[0])
        return known

    def set_up(self, partner: Cdcl, clauses: Flat, variables: int) -> None:
        backend = partner.backend
        if self.parameters:
            backend.configure(self.parameters)
        if variables:
            partner.load([[variables, -variables]])  # assumptions declare variables too
        partner.load(clauses)
        if self.takes_atmosts:
            backend.activate_atmost()
        for literals, bound, weights in self.atmosts:
            partner.add_atmost(literals, bound, weights)
        for literals, value in self.xors:
            backend.add_xor_clause(literals, value)
        if self.phases is not None:
            backend.set_phases(list(self.phases.values()), *[True] * self.are_phases_hard)
            partner.takes_advice = False
        if self.is_warm and partner.is_minisat:
            partner.start_mode(True)
