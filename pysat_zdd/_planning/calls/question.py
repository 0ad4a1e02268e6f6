"""What `solve` is asked, and what it answers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._base.fields import dataclass
from ..._base.flat import Flat, Ints
from ..._binding.constraints import Constraints
from ..._running.record import Record
from ..._running.run import Run
from ..method import Method

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass(frozen=True)
class Question:
    run: Run
    record: Record
    formula: Flat
    assumptions: Ints  # the formula ends with these, as unit clauses
    nv: int
    engine: str
    method: Method
    solver: str | None
    executor: Executor | None
    stated: Constraints | None = None  # those that some of the clauses encode
    symmetry: bool = True


@dataclass(frozen=True)
class Verdict:
    model: Ints | None  # None if refuted
    engine: str
    plan: str | None
    after: Flat
    eliminated: int = 0
    core: Ints | None = None  # the assumptions that a refutation has used; None if any may be
