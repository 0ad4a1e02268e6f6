"""Takes measurements, each in a fresh process, and collects a suite's tables."""

import json
import math
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .formulas import Formulas

Spec = dict[str, Any]
Figures = dict[str, Any]

LONG_RUN = 4  # seconds; a longer run is not repeated


def spec(tool: str, file: Path, **options: Any) -> Spec:
    return {"tool": tool, "file": str(file), "options": options}


def seconds(figures: Figures) -> str:
    value = figures["seconds"]
    return "-" if math.isinf(value) else f"{value:.{1 if value >= 10 else 2}f}"


def geometric_mean(values: Iterable[float]) -> str:
    return f"{statistics.geometric_mean(values):.2f}"


def pairs(*each: tuple[str, float, str, float]) -> list[list[Any]]:
    """A table of calls with their seconds, each beside what it is compared to."""

    def ms(time: float) -> str:
        return f"{1000 * time:,.{2 if time < 0.01 else 0}f}"

    rows = [[ours, ms(a), theirs, ms(b), f"{a / b:.2f}"] for ours, a, theirs, b in each]
    return [["call", "ms", "beside", "ms", "ratio"], *rows]


def run_measure(request: str) -> Figures:
    command = [sys.executable, str(Path(__file__).with_name("measure.py")), request]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode > 0:
        raise RuntimeError(f"{request} failed:\n{done.stderr}")
    return (
        {"seconds": math.inf} if done.returncode else dict(json.loads(done.stdout.splitlines()[-1]))
    )


def run_pipeline(commands: list[list[str]], limit: float) -> Figures:
    """Outside programs, each feeding the next. The last one's exit code is the answer."""
    started, running = time.perf_counter(), list[subprocess.Popen[bytes]]()
    for command in commands:
        source = running[-1].stdout if running else subprocess.DEVNULL
        output = subprocess.DEVNULL if command is commands[-1] else subprocess.PIPE
        running.append(
            subprocess.Popen(command, stdin=source, stdout=output, stderr=subprocess.DEVNULL)
        )
    timer = threading.Timer(limit, running[-1].kill)
    timer.start()
    status = {10: True, 20: False}.get(running[-1].wait())
    elapsed = time.perf_counter() - started
    timer.cancel()
    for process in running:
        with process:
            process.kill()
    return {"seconds": math.inf if status is None else elapsed, "status": status}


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
        if what["tool"] == "pipeline":
            figures = run_pipeline(what["options"]["commands"], self.time_limit)
        else:
            figures = run_measure(json.dumps({**what, "limit": self.time_limit}))
        expected = self.formulas.status.get(Path(what["file"]))
        if expected is not None and figures.get("status") not in (None, expected):
            raise RuntimeError(f"wrong answer from {what}")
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
