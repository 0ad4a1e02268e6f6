"""The suites that compare `solve` with Kissat, and with satsuma before Kissat."""

import math
import shutil
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from .bench import Bench, Figures, Spec, geometric_mean, pairs, seconds, spec

OURS, SATSUMA, KISSAT = "pysat-zdd", "satsuma + Kissat", "Kissat"
TIMED_IMPORT = "import time; t = time.perf_counter(); {}; print(time.perf_counter() - t)"


def peers(file: Path) -> dict[str, Spec]:
    if not shutil.which("kissat"):
        return {KISSAT: spec("from_file", file, name="kissat404")}
    kissat = ["kissat", "-q", "-n"]
    found = {KISSAT: spec("pipeline", file, commands=[[*kissat, str(file)]])}
    if shutil.which("satsuma"):
        commands = [["satsuma", "fix", str(file)], kissat]
        return {SATSUMA: spec("pipeline", file, commands=commands), **found}
    return found


def times_on(bench: Bench, files: list[Path]) -> dict[str, list[float]]:
    """Peers have one thread and often reach the limit, so they are first tried two at a time."""
    limit = bench.time_limit
    specs = [what for file in files for what in peers(file).values()]
    bench.time_limit = 1.1 * limit
    with ThreadPoolExecutor(2) as pool:
        tried = zip(specs, pool.map(bench.once, specs), strict=True)
        hopeless = [what for what, run in tried if math.isinf(run["seconds"])]
    bench.time_limit = limit
    times: dict[str, list[float]] = {}
    for file in files:
        everyone = {OURS: spec("from_file", file), **peers(file)}
        hopeful = {name: what for name, what in everyone.items() if what not in hopeless}
        runs = dict(zip(hopeful, bench.compare(*hopeful.values()), strict=True))
        for name in everyone:
            times.setdefault(name, []).append(runs[name]["seconds"] if name in runs else math.inf)
    return times


def solved(times: list[float]) -> int:
    return sum(map(math.isfinite, times))


def competition(bench: Bench) -> None:
    bench.time_limit /= 2
    files = bench.formulas.folder("competition") or bench.formulas.folder("hard")
    times = bench.series["cactus"] = times_on(bench, files)
    rows: list[list[Any]] = [["", f"solved, of {len(files)}", "by both", "our time over theirs"]]
    for name, its in times.items():
        both = [a / b for a, b in zip(times[OURS], its, strict=True) if math.isfinite(a + b)]
        compared = [len(both), geometric_mean(both)] if both and name != OURS else []
        rows.append([name, solved(its), *compared])
    bench.tables["competition"] = rows

    def summary(family: str) -> list[str]:
        places = [i for i, file in enumerate(files) if file.parent.name == family]
        cells = [f"{family} ({len(places)})"]
        for its in times.values():
            done = [its[i] for i in places if math.isfinite(its[i])]
            cells.append(f"{len(done)}: {statistics.geometric_mean(done):.2f}" if done else "-")
        return cells

    families = [summary(family) for family in sorted({file.parent.name for file in files})]
    bench.tables["families"] = side_by_side([["family", "ours", *list(times)[1:]], *families])


def side_by_side(rows: list[list[Any]]) -> list[list[Any]]:
    head, *body = rows
    half = (len(body) + 1) // 2
    right = [*body[half:], []]
    return [head + head, *(a + b for a, b in zip(body[:half], right, strict=False))]


def ordinary(bench: Bench) -> None:
    industrial = bench.formulas.folder("industrial")
    measured: dict[Path, list[Figures]] = {}
    for file in dict.fromkeys([*bench.formulas.ordinary(), *industrial]):
        specs = [spec("cdcl", file, name="kissat404"), spec("solve", file)]
        if file in industrial:
            specs.append(spec("solve", file, strategy="graph"))
        measured[file] = bench.compare(*specs, repeat=bench.repeat + 2)
    ratios = {file: runs[1]["seconds"] / runs[0]["seconds"] for file, runs in measured.items()}
    excess = {
        file: runs[1]["seconds"] - 1.3 * runs[0]["seconds"] for file, runs in measured.items()
    }
    closest = max(excess, key=excess.__getitem__)
    search = [measured[file][1]["seconds"] / measured[file][2]["seconds"] for file in industrial]
    kissat, ours = (sum(runs[i]["seconds"] for runs in measured.values()) for i in (0, 1))
    bench.tables["ordinary"] = [
        [f"`solve` on {len(measured)} files", "measured"],
        ["over Kissat's time, as a geometric mean", geometric_mean(ratios.values())],
        ["all files together, and Kissat", f"{ours:.1f} and {kissat:.1f}"],
        ["within 1.3 times Kissat's, plus 0.1 s", sum(it <= 0.1 for it in excess.values())],
        [
            f"the worst, {closest.stem}, and Kissat",
            " and ".join(map(seconds, measured[closest][1::-1])),
        ],
        ["industrial files: over the time without arguments and circuits", geometric_mean(search)],
    ]


def importing(bench: Bench) -> None:
    statements = ["from pysat_zdd import solve", "import pysat.solvers, pysat.formula"]
    commands = [[sys.executable, "-c", TIMED_IMPORT.format(it)] for it in statements]
    turns = [
        [float(subprocess.check_output(it)) for it in commands] for _ in range(7 * bench.repeat)
    ]
    ours, theirs = (statistics.median(times) for times in zip(*turns, strict=True))
    bench.tables["importing"] = pairs((f"`{statements[0]}`", ours, f"`{statements[1]}`", theirs))


SUITES = {suite.__name__: suite for suite in (competition, ordinary, importing)}
