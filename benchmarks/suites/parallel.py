"""Several cores and a cluster, on formulas that take Kissat long."""

import shutil
from pathlib import Path

import pysat_zdd

from .. import hard
from ..bench import Bench, Spec, Table, geometric_mean, ratios, seconds

SECONDS, CORES = 200, [16, 64, 256]


def _written(bench: Bench, clauses: hard.Clauses) -> Path:
    file = bench.scratch / f"{len(list(bench.scratch.iterdir()))}.cnf"
    pysat_zdd.write_dimacs(clauses, file)
    return file


def _kissat(file: Path) -> Spec:
    if shutil.which("kissat"):
        return Spec("deciding.kissat", file, False, {}, SECONDS, has_one_thread=True)
    options = {"name": "kissat404"}
    return Spec("deciding.solver", file, False, options, SECONDS, has_one_thread=True)


def _ours(file: Path) -> dict[str, Spec]:
    return {
        "two threads": Spec("deciding.solve", file, False, {"threads": 2}, SECONDS),
        "two Dask workers": Spec("deciding.on_dask", file, False, {"workers": 2}, SECONDS),
    }


def cubes(bench: Bench) -> None:
    files = [_written(bench, make()) for make in hard.FORMULAS.values()]
    runs = bench.race([{"Kissat": _kissat(it)} | _ours(it) for it in files])
    by_formula = zip(hard.FORMULAS, *runs.values(), strict=True)
    means = (geometric_mean(ratios(its, runs["Kissat"])) for its in runs.values())
    bench.tables["cubes"] = [
        ["formula", *runs],
        *([name, *map(seconds, its)] for name, *its in by_formula),
        ["mean, over Kissat's time", *means],
    ]


def cluster_cost(bench: Bench) -> None:
    file = _written(bench, hard.EASY())
    easy = {
        "one thread": Spec("deciding.solve", file, False, {"threads": 1}),
        "the same, and two Dask workers": Spec("deciding.on_dask", file, False, {"workers": 2}),
    }
    bench.tables["cluster_cost"] = [[*easy], [*map(seconds, bench.medians([*easy.values()], 3))]]


def replay(bench: Bench) -> None:
    files = [_written(bench, make()) for make in hard.REPLAYED.values()]
    specs = (Spec("replay.replay", it, None, {"cores": CORES}, 10 * SECONDS) for it in files)
    rows: Table = [["formula", "seconds on one core", *(f"{it} cores" for it in CORES)]]
    for name, run in zip(hard.REPLAYED, bench.in_pairs(specs), strict=True):
        speeds = (f"{run['alone'] / it:.0f} times as fast" for it in run["replayed"])
        rows.append([name, round(run["alone"]), *speeds])
    bench.tables["replay"] = rows


SUITES = cubes, cluster_cost, replay
