"""What all boards have: the parts of the formula that are to be settled."""

from __future__ import annotations

from collections.abc import Container
from typing import TYPE_CHECKING

from .._schedule.run import Run
from .part import Attempt, Part

if TYPE_CHECKING:
    from .._schedule.cluster import Cluster


class Board:
    """What the techniques of one call know. Each kind of call has a subclass."""

    needs_proof = False  # whether a plan that refutes will be replayed for one
    wants_core = False
    cluster: Cluster | None = None
    least_sent: float = 0  # a plan with a smaller budget for a step is not worth sending there

    def __init__(self, run: Run, techniques: Container[str]) -> None:
        self.run, self.techniques = run, techniques
        self.parts: list[Part] = []  # none is ever removed, but each is closed in the end
        self.has_all_parts = False

    @property
    def has_cores_to_spare(self) -> bool:
        """Whether one search is worth splitting."""
        return bool(self.cluster) or self.run.threads > 2

    def add(self, part: Part) -> None:
        part.has_one_plan = "buckets" in self.techniques and part.leaves_no_choice()
        self.parts.append(part)

    async def accept(self, part: Part, attempt: Attempt) -> None:
        """A plan for the part has finished."""
        raise NotImplementedError
