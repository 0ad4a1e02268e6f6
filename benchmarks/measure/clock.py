"""What all tools share: the clock, and the loading of their source."""

import gc
import math
import signal
import time
from importlib import import_module
from types import ModuleType
from typing import Any

import pysat_zdd

Figures = dict[str, Any]

UNSOLVED: Figures = {"seconds": math.inf}
_GRACE = 5  # seconds, for a solver that keeps the limit itself to return what it has


class Clock:
    """It times its `with` block, and ends the process at the limit."""

    def __init__(self, limit: float) -> None:
        self.limit, self.seconds, self._grace = limit, math.inf, 0

    def lenient(self) -> "Clock":
        self._grace = _GRACE
        return self

    def __enter__(self) -> None:
        gc.collect()  # else the first call to allocate pays for a pass over the new formula
        signal.setitimer(signal.ITIMER_REAL, self.limit + self._grace)
        self._started = time.perf_counter()

    def __exit__(self, *_: object) -> None:
        elapsed = time.perf_counter() - self._started
        signal.setitimer(signal.ITIMER_REAL, 0)
        self.seconds = elapsed if elapsed <= self.limit else math.inf


def problem(source: str) -> ModuleType | None:
    return None if "/" in source else import_module(f"benchmarks.{source}")


def formula(source: str, **variant: Any) -> Any:
    module = problem(source)
    return module.build(**variant) if module else pysat_zdd.read(source)
