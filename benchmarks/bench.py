"""Takes measurements, each in a fresh process, and collects a suite's tables."""

import json
import math
import statistics
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .formulas import Formulas

Spec = dict[str, Any]
Figures = dict[str, Any]

LONG_RUN = 10  # seconds; a longer run is not repeated


def spec(tool: str, file: Path, **options: Any) -> Spec:
    return {"tool": tool, "file": str(file), "options": options}


def seconds(figures: Figures) -> str:
    value = figures["seconds"]
    return "-" if math.isinf(value) else f"{value:.{1 if value >= 10 else 2}f}"


def geometric_mean(values: Iterable[float]) -> str:
    return f"{statistics.geometric_mean(values):.2f}"


@dataclass
class Bench:
    formulas: Formulas
    scratch: Path
    time_limit: float
    repeat: int
    tables: dict[str, list[list[Any]]] = field(default_factory=dict)
    series: dict[str, dict[str, Any]] = field(default_factory=dict)
    runs: list[Figures] = field(default_factory=list)

    def once(self, what: Spec) -> Figures:
        """A run that reaches the time limit has infinite seconds."""
        request = json.dumps({**what, "limit": self.time_limit})
        command = [sys.executable, str(Path(__file__).with_name("measure.py")), request]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode > 0:
            raise RuntimeError(f"{request} failed:\n{done.stderr}")
        figures: Figures = {"seconds": math.inf} if done.returncode else json.loads(done.stdout)
        expected = self.formulas.status.get(Path(what["file"]))
        if expected is not None and figures.get("status") not in (None, expected):
            raise RuntimeError(f"wrong answer from {request}")
        self.runs.append({**what, **figures})
        return figures

    def compare(self, *specs: Spec, repeat: int = 0) -> list[Figures]:
        """The median run of each. They take turns, so that noise falls on all alike."""
        runs: list[list[Figures]] = [[] for _ in specs]
        for _ in range(repeat or self.repeat):
            for what, so_far in zip(specs, runs, strict=True):
                if repeat or not so_far or so_far[0]["seconds"] < LONG_RUN:
                    so_far.append(self.once(what))
        return [sorted(its, key=lambda run: run["seconds"])[len(its) // 2] for its in runs]
