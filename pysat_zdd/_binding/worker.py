"""What native/interface/worker.h has for a worker process."""

from __future__ import annotations

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .core import lib
from .jobs import Outcome, Task


def become_worker(parent: int, out_of_memory_code: int) -> None:
    lib.pz_become_worker(parent, out_of_memory_code)


@dataclass(eq=False)
class Searched(Outcome):
    model: Ints


@dataclass(eq=False)
class RunKissat(Task[Searched]):
    function, outcome = "pz_run_kissat", Searched

    formula: Flat
    library: bytes
