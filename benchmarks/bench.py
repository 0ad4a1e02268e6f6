"""Takes measurements, each in a fresh process, and collects a suite's tables."""

import json
import math
import statistics
import subprocess
import sys
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .files import Answer, File, collection

Figures = dict[str, Any]
Table = list[list[Any]]

ROOT = Path(__file__).resolve().parents[1]
OURS = "pysat-zdd"
LIMIT = 10  # seconds for a run, unless its suite names another


@dataclass(frozen=True, eq=False)
class Spec:
    """A call of a function in `measure`, and the answer that it must not contradict."""

    tool: str  # such as "deciding.kissat"
    source: str | Path  # a file, or a problem such as "problems.job_shop"
    answer: Answer = None
    options: dict[str, Any] = field(default_factory=dict)
    limit: float = LIMIT
    has_one_thread: bool = False


def peer(tool: str, source: str | Path, answer: Answer = None, **options: Any) -> Spec:
    return Spec(tool, source, answer, options, has_one_thread=True)


def is_solved(run: Figures) -> bool:
    return math.isfinite(run["seconds"])


def seconds(run: Figures) -> str:
    return f"{run['seconds']:.{1 if run['seconds'] >= 10 else 2}f}" if is_solved(run) else "-"


def geometric_mean(values: Iterable[float]) -> str:
    return f"{statistics.geometric_mean(listed):.2f}" if (listed := list(values)) else "-"


def ratios(ours: Iterable[Figures], theirs: Iterable[Figures]) -> list[float]:
    """Of the times, where both have an answer."""
    pairs = zip(ours, theirs, strict=True)
    return [a["seconds"] / b["seconds"] for a, b in pairs if is_solved(a) and is_solved(b)]


def _check(what: Spec, run: Figures) -> None:
    found, known = run.get("answer"), what.answer
    if found is None or known is None:
        return
    if not (math.isclose(found, known, abs_tol=1e-5) if type(known) is float else found == known):
        raise RuntimeError(f"the wrong answer {found} from {what}")


@dataclass
class Bench:
    corpus: Path
    scratch: Path
    tables: dict[str, Table] = field(default_factory=dict)
    runs: list[Figures] = field(default_factory=list)

    def files(self, name: str) -> list[File]:
        return collection(self.corpus, name)

    def once(self, what: Spec) -> Figures:
        """A run without an answer has infinite seconds."""
        request = {"tool": what.tool, "source": str(what.source), "options": what.options}
        command = [sys.executable, "-m", "benchmarks.measure", json.dumps(request), str(what.limit)]
        done = subprocess.run(command, capture_output=True, text=True, check=False, cwd=ROOT)
        if done.returncode > 0:
            raise RuntimeError(f"{what} failed:\n{done.stderr}")
        run: Figures = {"seconds": math.inf}
        if not done.returncode:
            run = json.loads(done.stdout.splitlines()[-1])
        _check(what, run)
        self.runs.append(request | run)
        return run

    def in_pairs(self, specs: Iterable[Spec]) -> list[Figures]:
        """For runs on one thread."""
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(self.once, specs))

    def medians(self, specs: Sequence[Spec], repeat: int) -> list[Figures]:
        """They take turns, so that noise falls on all alike."""
        turns = [list(map(self.once, specs)) for _ in range(repeat)]
        by_spec = (sorted(its, key=lambda run: run["seconds"]) for its in zip(*turns, strict=True))
        return [its[repeat // 2] for its in by_spec]

    def race(self, entries: Sequence[dict[str, Spec]]) -> dict[str, list[Figures]]:
        """One run of each solver on each problem. Those with one thread go two at a time."""
        specs = [what for entry in entries for what in entry.values()]
        paired = [what for what in specs if what.has_one_thread]
        runs = dict(zip(paired, self.in_pairs(paired), strict=True))
        runs |= {what: self.once(what) for what in specs if not what.has_one_thread}
        return {name: [runs[entry[name]] for entry in entries] for name in entries[0]}
