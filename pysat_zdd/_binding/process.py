"""Forking, and what native/interface/child.h has for the CDCL solver's process."""

from __future__ import annotations

import os

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .core import ffi, lib
from .jobs import Outcome, Task


def fork() -> int:
    pid: int = lib.fork_interpreter()
    if pid < 0:
        raise OSError(-pid, os.strerror(-pid))
    return pid


def isolate_child(descriptors: list[int], out_of_memory_code: int) -> None:
    kept = ffi.new("int32_t[]", descriptors)
    lib.pz_isolate_child((kept, len(descriptors)), out_of_memory_code)


@dataclass(eq=False)
class Searched(Outcome):
    model: Ints


@dataclass(eq=False)
class RunKissat(Task[Searched]):
    function, outcome = "pz_run_kissat", Searched

    formula: Flat
    library: bytes
