"""The suites about elimination, counting and the cost of small calls."""

import math
import random
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from pysat_zdd import ClauseSet, read_dimacs

from .bench import Bench, Figures, geometric_mean, pairs, seconds, spec
from .formulas import Clauses

FOLDERS = ("paper", "hard", "frontier", "industrial", "satlib", "features", "projection")
FIRST_STEPS = {
    "after `eliminate`": "eliminate",
    "with `reencode=True`": "reencode",
    "after `Processor`": "processor",
}


def largest(bench: Bench) -> Path:
    return max(bench.formulas.folder("industrial"), key=lambda file: file.stat().st_size)


def preprocess(bench: Bench) -> None:
    keys = ("seconds", "variables", "clauses")
    ratios: dict[str, list[float]] = {key: [] for key in keys}
    for file in bench.formulas.folder("industrial"):
        bench.once(spec("eliminate", file, restore=True))
        ours, theirs = bench.compare(spec("eliminate", file), spec("processor", file))
        for key in keys:
            if key == "seconds" or (ours["variables"] and theirs["variables"]):
                ratios[key].append(ours[key] / theirs[key])
    bench.tables["preprocess"] = [
        ["`eliminate` over `Processor`", *keys],
        ["geometric mean", *(geometric_mean(ratios[key]) for key in keys)],
        ["highest", *(f"{max(ratios[key]):.2f}" for key in keys)],
    ]


def then_solve(bench: Bench) -> None:
    bench.time_limit /= 2
    files = bench.formulas.ordinary()

    def row(name: str) -> list[Any]:
        turns = [
            bench.compare(
                spec("cdcl", file, name=name),
                *(spec("then_solve", file, first=it, name=name) for it in FIRST_STEPS.values()),
            )
            for file in files
        ]
        cells = []
        for runs in zip(*turns, strict=True):
            mean = geometric_mean(min(run["seconds"], 2 * bench.time_limit) for run in runs)
            cells.append(f"{sum(math.isfinite(run['seconds']) for run in runs)}: {mean}")
        return [name, *cells]

    with ThreadPoolExecutor(2) as pool:
        rows = pool.map(row, ["cadical195", "glucose4"])
        bench.tables["then-solve"] = [["solver", "alone", *FIRST_STEPS], *rows]


def copies(bench: Bench) -> None:
    bench.time_limit *= 6
    file = largest(bench)
    cnf = read_dimacs(file)

    def ten_times() -> Clauses:
        shifts = range(0, 10 * cnf.nv, cnf.nv)
        return [
            [x + s if x > 0 else x - s for x in clause] for s in shifts for clause in cnf.clauses
        ]

    many = bench.formulas.generated("ten-copies", ten_times)
    one, ten = bench.compare(spec("eliminate", file), spec("eliminate", many), repeat=bench.repeat)
    call = f"`eliminate`, ten copies of {file.stem}"
    bench.tables["copies"] = pairs((call, ten["seconds"], "one copy", one["seconds"]))


def projection(bench: Bench) -> None:
    bench.time_limit *= 3
    specs = [
        spec("project", file, original=str(file).replace(".encoded", ".original"))
        for file in bench.formulas.folder("projection")
        if ".encoded" in file.name
    ]
    specs += [spec("slice_in_half", file) for file in bench.formulas.folder("features")]
    runs = {Path(what["file"]): bench.once(what) for what in specs}
    agreeing = sum(run.get("agrees", False) for run in runs.values())
    bench.tables["projection"] = summary("projection", runs, agreeing)


def summary(job: str, runs: dict[Path, Figures], right: int) -> list[list[Any]]:
    times = {file: run["seconds"] for file, run in runs.items() if math.isfinite(run["seconds"])}
    slowest = max(times, key=times.__getitem__)
    figures = [
        f"{statistics.median(times.values()):.2f}",
        f"{seconds(runs[slowest])}, {slowest.stem}",
    ]
    return [
        ["job", "files", "finished", "median", "slowest", "checked and right"],
        [job, len(runs), len(times), *figures, right],
    ]


def counting(bench: Bench) -> None:
    bench.time_limit /= 2
    runs, right = {}, 0
    for folder in ("features", "projection", "satlib"):
        for file in bench.formulas.folder(folder):
            known = bench.formulas.models.get(file)
            if known != "0" and ".encoded" not in file.name:
                run = runs[file] = bench.once(spec("count", file))
                if known and run.get("models", known) != known:
                    raise RuntimeError(f"wrong count for {file}")
                right += bool(known) and "models" in run
    bench.tables["counting"] = summary("counting", runs, right)


def overheads(bench: Bench) -> None:
    rng = random.Random(1)
    small = [[rng.choice((-v, v)) for v in rng.sample(range(1, 21), 3)] for _ in range(91)]
    run = bench.once(spec("loop", bench.formulas.generated("twenty", lambda: small)))
    file = largest(bench)
    specs = (spec("read", file, path=str(file), ours=ours) for ours in (True, False))
    first, second = bench.compare(*specs, repeat=3 * bench.repeat)
    bench.tables["overheads"] = pairs(
        ("`solve`, 20 variables", run["solve"], "PySAT's CaDiCaL 1.9.5", run["cadical195"]),
        ("`eliminate`, 20 variables", run["eliminate"], "PySAT's `Processor`", run["Processor"]),
        (
            f"`read_dimacs`, {file.stem}",
            first["seconds"],
            "`CNF(from_file=...)`",
            second["seconds"],
        ),
    )


def compression(bench: Bench) -> None:
    families: dict[str, list[float]] = {}
    for folder in FOLDERS:
        for file in bench.formulas.folder(folder):
            cnf = read_dimacs(file)
            family = file.stem.split("-")[0].rstrip("0123456789") if folder == "hard" else ""
            ratio = ClauseSet(cnf).node_count / sum(map(len, cnf.clauses))
            families.setdefault(f"{folder} {family}".strip(), []).append(ratio)
    rows: list[list[Any]] = [["family", "files", "lowest", "median", "highest"]]
    for family, ratios in families.items():
        summary = (min(ratios), statistics.median(ratios), max(ratios))
        rows.append([family, len(ratios), *(f"{ratio:.2f}" for ratio in summary)])
    bench.tables["compression"] = rows


SUITES = {
    suite.__name__: suite
    for suite in (preprocess, then_solve, copies, projection, counting, overheads, compression)
}
