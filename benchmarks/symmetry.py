"""The suites about symmetry: what breaking it gains, and what looking for it costs."""

import lzma
import math
import time
from itertools import combinations
from typing import Any

import networkx as nx

import pysat_zdd

from .bench import Bench, geometric_mean, seconds, spec
from .competition import SATSUMA, peers
from .constraints import proof_cells, table

OTHERS = (
    "competition/battleship/battleship-14-14-unsat",
    "competition/ramsey/Q32inK09",
    "competition/ramsey/ramsey_4_4_18",
    "unselected/radio-6-9-4",
)
WITH_VALUES = ("colouring", "mycielski")
VERTICES, MOST_COLOURS = 60, 20


def symmetry(bench: Bench) -> None:
    corpus = bench.formulas.corpus
    marked = [it[0] for it in table(corpus / "everyday/results.tsv") if it[1] == "symmetry"]
    rows: list[list[Any]] = [["formula", "ours", SATSUMA, "with a proof", "MiB", "verified"]]
    for name in [*(f"everyday/{it}" for it in marked), *OTHERS] if marked else []:
        packed, short = corpus / f"{name}.cnf.xz", name.rpartition("/")[2]
        file = bench.scratch / f"{short}.cnf"  # satsuma reads no packed file
        file.write_bytes(lzma.decompress(packed.read_bytes()))
        peer = peers(file).get(SATSUMA)
        ours, *theirs = bench.compare(spec("from_file", file), *filter(None, [peer]))
        if ours.get("status"):
            raise RuntimeError(f"wrong answer on {name}")
        proved = proof_cells(bench, file) if short in WITH_VALUES else ["", "", ""]
        rows.append([short, seconds(ours), seconds(theirs[0]) if theirs else "", *proved])
    bench.tables["symmetry"] = rows


def chromatic_number(graph: Any, limit: float) -> int | None:
    """The loop of examples/colouring.py."""
    deadline = time.perf_counter() + limit
    rows = [range(MOST_COLOURS * v + 1, MOST_COLOURS * (v + 1) + 1) for v in graph]
    with pysat_zdd.Solver(bootstrap_with=map(list, rows)) as solver:
        for a, b in filter(lambda it: graph.has_edge(*it), combinations(graph, 2)):
            solver.append_formula([-x, -y] for x, y in zip(rows[a], rows[b], strict=True))
        allowed = MOST_COLOURS
        while status := solver.solve(time_limit=max(0, deadline - time.perf_counter())):
            allowed -= 1
            solver.append_formula([-row[allowed]] for row in rows)
    return None if status is None else allowed + 1


def chromatic(bench: Bench) -> None:
    rows: list[list[Any]] = [["seed"], ["colours"], ["seconds"]]
    for seed in range(1, 9):
        graph, started = nx.gnp_random_graph(VERTICES, 0.5, seed=seed), time.perf_counter()
        colours = chromatic_number(graph, bench.time_limit)
        taken = time.perf_counter() - started if colours else math.inf
        for row, cell in zip(
            rows, (seed, colours or "-", seconds({"seconds": taken})), strict=True
        ):
            row.append(cell)
    bench.tables["chromatic"] = rows


def symmetry_cost(bench: Bench) -> None:
    files = dict.fromkeys([*bench.formulas.ordinary(), *bench.formulas.folder("industrial")])
    specs = ((spec("solve", it), spec("solve", it, symmetry=False)) for it in files)
    times = [
        [run["seconds"] for run in bench.compare(*it, repeat=bench.repeat + 2)] for it in specs
    ]
    if times:
        mean = geometric_mean(on / off for on, off in times)
        sums = (f"{sum(column):.1f}" for column in zip(*times, strict=True))
        bench.tables["symmetry_cost"] = [
            ["files", "geometric mean", "all together", "with `symmetry=False`"],
            [len(times), mean, *sums],
        ]


SUITES = {suite.__name__: suite for suite in (symmetry, chromatic, symmetry_cost)}
