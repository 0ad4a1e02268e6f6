"""HiGHS, whose answers are only suggestions. It is slow to import, so a thread does that."""

from __future__ import annotations

from typing import Any

import highspy

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "solver": "simplex",
    "presolve": "off",
    "threads": 1,
}


def new_highs() -> Any:
    """HiGHS gives each thread that runs it a scheduler for good, so the program's own must not."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    return highs


def is_optimal(highs: Any) -> bool:
    return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)
