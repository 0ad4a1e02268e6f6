"""The suites about `Solver`: whole PySAT programs, and the cost of easy calls."""

import math
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pysat.solvers
from pysat.card import CardEnc

import pysat_zdd

from .bench import Bench, geometric_mean, seconds, spec
from .formulas import Clauses

WORKLOADS = Path(__file__).resolve().parents[2] / "shared" / "workloads" / "incremental.py"
ANSWERS = {"colouring": 15, "talks": 10, "mus": 14}
NAMES = ("zdd", "cadical300", "glucose4")
CALLS = 2000
NOTICEABLE = 0.2  # seconds


def run_program(program: str, name: str, limit: float) -> float:
    """Wall time of the whole process, imports included."""
    command, started = [sys.executable, str(WORKLOADS), program, name], time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=limit)
    except subprocess.TimeoutExpired:
        return math.inf
    if int(done.stdout) != ANSWERS[program]:
        raise RuntimeError(f"wrong answer from {program} with {name}: {done.stdout}")
    return time.perf_counter() - started


def programs(bench: Bench) -> None:
    if not WORKLOADS.exists():
        print(f"skipped: {WORKLOADS} is absent")
        return
    rows: list[list[Any]] = [["program", "answer", *(f'`"{name}"`' for name in NAMES)]]
    for program, answer in ANSWERS.items():
        rows.append([program, answer])
        for name in NAMES:
            times = [run_program(program, name, bench.time_limit)]
            while len(times) < bench.repeat and not math.isinf(times[0]):
                times.append(run_program(program, name, bench.time_limit))
            bench.runs.append({"program": program, "name": name, "seconds": times})
            rows[-1].append(seconds({"seconds": statistics.median(times)}))
    bench.tables["programs"] = rows


def signed(rng: random.Random, nv: int, count: int) -> list[int]:
    return [rng.choice((-1, 1)) * variable for variable in rng.sample(range(1, nv + 1), count)]


def ask(make: Callable[..., Any], clauses: Clauses, questions: Clauses, adds: bool) -> float:
    started = time.process_time()
    with make(bootstrap_with=clauses) as solver:
        for assumptions in questions:
            if solver.solve(assumptions=assumptions):
                model = solver.get_model()
                if adds:
                    solver.add_clause([-literal for literal in model[:20]])
            else:
                solver.get_core()
    return time.process_time() - started


def calls(bench: Bench) -> None:
    rng = random.Random(1)

    def random_3sat(nv: int, count: int) -> Clauses:
        return [signed(rng, nv, 3) for _ in range(count)]

    bound = CardEnc.atmost(list(range(1, 101)), 10).clauses
    cases = {  # the clauses, the variables to assume and how many, and whether clauses are added
        "20 variables, 3 assumptions": (random_3sat(20, 50), 20, 3, False),
        "200 variables, 10 assumptions": (random_3sat(200, 600), 200, 10, False),
        "the same, blocking each model": (random_3sat(200, 600), 200, 10, True),
        "2,000 variables, 500 assumptions": (random_3sat(2000, 4000), 2000, 500, False),
        "at most 10 of 100, 20 assumptions": (bound, 100, 20, False),
    }
    rows: list[list[Any]] = [["formula", "µs a call: ours", "PySAT's default", "ratio"]]
    for title, (clauses, nv, count, adds) in cases.items():
        questions = [signed(rng, nv, count) for _ in range(CALLS)]
        makers = pysat_zdd.Solver, pysat.solvers.Solver
        turns = [
            [ask(make, clauses, questions, adds) for make in makers]
            for _ in range(3 * bench.repeat)
        ]
        each = (statistics.median(times) / CALLS * 1e6 for times in zip(*turns, strict=True))
        ratio = statistics.median(ours / theirs for ours, theirs in turns)
        rows.append([title, *(f"{value:.1f}" for value in each), f"{ratio:.2f}"])
    bench.tables["calls"] = rows


def maxsat(bench: Bench) -> None:
    if not (files := sorted((bench.formulas.corpus / "maxsat").glob("*.wcnf.xz"))):
        print("skipped: the corpus has no MaxSAT files")
        return
    pairs = [bench.compare(*(spec("rc2", file, name=it) for it in ("zdd", "g3"))) for file in files]
    both = [(ours, theirs) for ours, theirs in pairs if "cost" in ours and "cost" in theirs]
    if any(ours["cost"] != theirs["cost"] for ours, theirs in both):
        raise RuntimeError("RC2 has found different costs")
    times = [(ours["seconds"], theirs["seconds"]) for ours, theirs in both]
    ratios = [ours / theirs for ours, theirs in times if max(ours, theirs) > NOTICEABLE]
    solved = (sum("cost" in run for run in runs) for runs in zip(*pairs, strict=True))
    bench.tables["maxsat"] = [
        ["files", 'solved: `"zdd"`', '`"g3"`', f"over {NOTICEABLE} s", "mean ratio", "worst"],
        [len(files), *solved, len(ratios), geometric_mean(ratios), f"{max(ratios):.2f}"],
    ]


SUITES = {suite.__name__: suite for suite in (programs, calls, maxsat)}
