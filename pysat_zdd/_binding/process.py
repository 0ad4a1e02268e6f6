"""Forking, for the CDCL solver's process."""

from __future__ import annotations

import os

from .core import ffi, lib


def fork() -> int:
    pid: int = lib.fork_interpreter()
    if pid < 0:
        raise OSError(-pid, os.strerror(-pid))
    return pid


def isolate_child(descriptors: list[int], out_of_memory_code: int) -> None:
    kept = ffi.new("int32_t[]", descriptors)
    lib.pz_isolate_child((kept, len(descriptors)), out_of_memory_code)
