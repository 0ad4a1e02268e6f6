"""The suites about elimination, counting and the cost of small calls."""

import random
import statistics
from pathlib import Path
from typing import Any

from pysat_zdd import ClauseSet, read_dimacs

from .bench import Bench, geometric_mean, seconds, spec
from .formulas import Clauses

FOLDERS = ("paper", "hard", "frontier", "industrial", "satlib", "features", "projection")


def largest(bench: Bench) -> Path:
    return max(bench.formulas.folder("industrial"), key=lambda file: file.stat().st_size)


def preprocess(bench: Bench) -> None:
    keys = ("seconds", "variables", "clauses")
    rows: list[list[Any]] = [
        ["formula", *(f"{key}: {who}" for key in keys for who in ("ours", "`Processor`"))]
    ]
    ratios: dict[str, list[float]] = {key: [] for key in keys}
    for file in bench.formulas.folder("industrial"):
        bench.once(spec("eliminate", file, restore=True))
        ours, theirs = bench.compare(spec("eliminate", file), spec("processor", file))
        sizes = [
            "refuted" if run["refuted"] else run[key] for key in keys[1:] for run in (ours, theirs)
        ]
        rows.append([file.stem, seconds(ours), seconds(theirs), *sizes])
        for key in keys:
            if key == "seconds" or (ours["variables"] and theirs["variables"]):
                ratios[key].append(ours[key] / theirs[key])
    rows.append(["geometric mean of the ratio"])
    for key in keys:
        rows[-1] += [geometric_mean(ratios[key]), 1]
    bench.tables["preprocess"] = rows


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
    bench.tables["copies"] = [
        [file.stem, "seconds", "MB"],
        ["one copy", seconds(one), one["megabytes"]],
        ["ten copies", seconds(ten), ten["megabytes"]],
        ["ratio", *(f"{ten[key] / one[key]:.1f}" for key in ("seconds", "megabytes"))],
    ]


def projection(bench: Bench) -> None:
    bench.time_limit *= 3
    specs = [
        spec("project", file, original=str(file).replace(".encoded", ".original"))
        for file in bench.formulas.folder("projection")
        if ".encoded" in file.name
    ]
    specs += [spec("slice_in_half", file) for file in bench.formulas.folder("features")]
    rows: list[list[Any]] = [["formula", "seconds", "clauses before", "after", "agrees"]]
    for what in specs:
        (run,) = bench.compare(what)
        figures = [run.get(key, "-") for key in ("before", "clauses", "agrees")]
        rows.append([Path(what["file"]).stem, seconds(run), *figures])
    bench.tables["projection"] = rows


def counting(bench: Bench) -> None:
    bench.time_limit /= 2
    rows: list[list[Any]] = [["formula", "seconds", "matches the known count"]]
    for folder in ("features", "projection", "satlib"):
        for file in bench.formulas.folder(folder):
            known = bench.formulas.models.get(file)
            if known != "0" and ".encoded" not in file.name:
                run = bench.once(spec("count", file))
                matches = run["models"] == known if known and "models" in run else "-"
                rows.append([file.stem, seconds(run), matches])
    bench.tables["counting"] = rows


def overheads(bench: Bench) -> None:
    rng = random.Random(1)
    small = [[rng.choice((-v, v)) for v in rng.sample(range(1, 21), 3)] for _ in range(91)]
    run = bench.once(spec("loop", bench.formulas.generated("twenty", lambda: small)))
    rows: list[list[Any]] = [["call", "ms", "PySAT's", "ms", "ratio"]]

    def add(ours: str, our_time: float, theirs: str, their_time: float) -> None:
        ratio = f"{our_time / their_time:.1f}"
        rows.append([ours, f"{1000 * our_time:.2f}", theirs, f"{1000 * their_time:.2f}", ratio])

    for name in ("cadical195", "minisat22"):
        add("`solve`, 20 variables", run["solve"], f"`Solver`, {name}", run[name])
    add("`eliminate`, 20 variables", run["eliminate"], "`Processor`", run["Processor"])
    file = largest(bench)
    specs = (spec("read", file, path=str(file), ours=ours) for ours in (True, False))
    first, second = bench.compare(*specs, repeat=3 * bench.repeat)
    add(f"`read_dimacs`, {file.stem}", first["seconds"], "`CNF(from_file=...)`", second["seconds"])
    bench.tables["overheads"] = rows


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
    for suite in (preprocess, copies, projection, counting, overheads, compression)
}
