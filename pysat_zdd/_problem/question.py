"""What `solve` and a hard call of a `Solver` ask, and what they get."""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import ExitStack
from typing import TYPE_CHECKING

from .._base.fields import dataclass, field
from .._base.flat import Flat, Ints
from .._binding.elimination import Reduce
from .._schedule.record import Record
from .._schedule.run import Run
from .method import Method, Orders
from .stated import Stated

if TYPE_CHECKING:
    from .._schedule.cluster import Cluster
    from .cache import Cache


@dataclass(frozen=True)
class Question:
    run: Run
    given: Stated
    assumptions: Ints  # the formula ends with these, as unit clauses
    techniques: Collection[str]  # those that may run
    needs_proof: bool = False
    engine: str = "auto"
    method: Method = field(default_factory=lambda: Method("auto", 0, Orders()))
    solver: str | None = None  # the only CDCL solver to use
    cluster: Cluster | None = None
    cache: Cache | None = None
    files: ExitStack = field(default_factory=ExitStack)  # temporary ones, which an answer may need

    @property
    def formula(self) -> Flat:
        return self.given.formula


@dataclass(frozen=True)
class Answer:
    model: Ints | None  # None if refuted
    engine: str
    plan: str
    # Adds it to the trace and to the proof. Only the answer that is taken pays for that.
    write: Callable[[Record], object]
    core: Ints | None = None  # of a refutation: the assumptions that it uses; None if any may be
    after: Flat = field(default_factory=Flat)  # what was left of the formula
    eliminated: int = 0
    task: Reduce | None = None  # the job that has refuted what the core leaves of some clauses
