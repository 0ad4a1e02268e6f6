"""The suites about all models at once: the counters' files, and queries on feature models."""

import math
import statistics
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import pysat_zdd

from .bench import Bench
from .constraints import GIGABYTES, table

FEATURE_MODELS, SAMPLES = ("automotive01", "embtoolkit", "uClinux"), 10_000


def counting_files(bench: Bench) -> None:
    folder, times = bench.formulas.corpus / "counting", []
    options = ["--competition", f"--time-limit={bench.time_limit}", f"--memory-limit={GIGABYTES}G"]
    for name, *_, known, _, _ in (rows := table(folder / "sources.tsv")):
        command = [sys.executable, "-m", "pysat_zdd", "count", str(folder / name), *options]
        started = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode == 0:
            times.append(time.perf_counter() - started)
            estimate = float(done.stdout.splitlines()[2].split()[-1])
            if known != "?" and not math.isclose(estimate, float(known), abs_tol=1e-5):
                raise RuntimeError(f"wrong count for {name}")
        bench.runs.append({"file": name, "is_counted": done.returncode == 0})
    if times:
        bench.tables["counting_files"] = [
            ["files", "counted", "within 1 s", "slowest"],
            [len(rows), len(times), sum(it < 1 for it in times), f"{max(times):.2f}"],
        ]


def queries(bench: Bench) -> None:
    rows: list[list[Any]] = [
        [
            "feature model",
            "`count`",
            "`ModelSet`",
            "under assumptions",
            "marginals",
            "10,000 samples",
        ]
    ]
    for name in FEATURE_MODELS:
        if not (file := bench.formulas.corpus / f"counting/{name}.cnf.xz").exists():
            continue
        cnf = pysat_zdd.read(file)
        models = pysat_zdd.ModelSet(cnf)
        calls: list[Callable[[], object]] = [
            partial(pysat_zdd.count, cnf),
            partial(pysat_zdd.ModelSet, cnf),
            partial(models.count, models.sample(seed=1)[0][::200]),
            models.marginals,
            partial(models.sample, SAMPLES),
        ]
        times = (timeit.repeat(call, number=1, repeat=bench.repeat) for call in calls)
        rows.append([name, *(f"{statistics.median(it):.3f}" for it in times)])
    bench.tables["queries"] = rows


SUITES = {suite.__name__: suite for suite in (counting_files, queries)}
