"""The suites about all models at once: the counters' files, and queries on feature models."""

import math
import statistics
import timeit
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import networkx as nx

import pysat_zdd

from . import counted_models
from .bench import Bench, seconds, spec
from .competition import OURS, headline, ranking
from .constraints import GIGABYTES, table

FEATURE_MODELS, SAMPLES = ("automotive01", "embtoolkit", "uClinux"), 10_000


def beside_ganak(bench: Bench, files: dict[Path, float | None]) -> dict[str, list[float]]:
    """The files come with the logarithms of their counts, where those are known."""
    counters = {OURS: {"is_ours": True, "memory_limit": GIGABYTES << 30}}
    counters |= {"Ganak": {"is_ours": False}} if find_spec("pyganak") else {}
    times: dict[str, list[float]] = {name: [] for name in counters}
    for file, known in files.items():
        runs = bench.compare(*(spec("count_as_annotated", file, **it) for it in counters.values()))
        # Ganak's floats underflow.
        found = [it["log10"] for it in runs if math.isfinite(it.get("log10", math.inf))]
        if any(abs(it - (found[0] if known is None else known)) > 1e-5 for it in found):
            raise RuntimeError(f"wrong count for {file}")
        for its, run in zip(times.values(), runs, strict=True):
            its.append(run["seconds"])
    return times


def counting_files(bench: Bench) -> None:
    folder = bench.formulas.corpus / "counting"
    if rows := table(folder / "sources.tsv"):
        times = beside_ganak(
            bench, {folder / row[0]: None if row[4] == "?" else float(row[4]) for row in rows}
        )
        bench.tables["counting_files"] = ranking(times)
        bench.tables["headline_counting"] = headline("counting: plain, projected, weighted", times)


def modelled_counts(bench: Bench) -> None:
    files: dict[Path, float | None] = {}
    for problem in counted_models.PROBLEMS:
        files[file := bench.scratch / f"{problem.__name__}.cnf"] = None
        pysat_zdd.write_dimacs(problem(), file)
    times = beside_ganak(bench, files)
    bench.tables["modelled_counts"] = [
        ["", *(file.stem.replace("_", " ") for file in files)],
        *([name, *(seconds({"seconds": it}) for it in its)] for name, its in times.items()),
    ]


def counting_threads(bench: Bench) -> None:
    rows: list[list[Any]] = [["independent sets of", "1 thread", "2 threads", "speed-up"]]
    for vertices in (140, 150):
        edges = nx.random_regular_graph(3, vertices, seed=1).edges
        file = bench.formulas.generated(
            f"cubic{vertices}", partial(list, ([-a - 1, -b - 1] for a, b in edges))
        )
        specs = (spec("count_as_annotated", file, is_ours=True, threads=it) for it in (1, 2))
        one, two = bench.compare(*specs, repeat=bench.repeat)
        speed_up = f"{one['seconds'] / two['seconds']:.2f}"
        rows.append([f"a cubic graph, {vertices} vertices", seconds(one), seconds(two), speed_up])
    bench.tables["counting_threads"] = rows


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


SUITES = {
    suite.__name__: suite for suite in (counting_files, modelled_counts, counting_threads, queries)
}
