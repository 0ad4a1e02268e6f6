"""The suites about solving and proofs."""

import math
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from .bench import Bench, Figures, Spec, seconds, spec
from .formulas import GROWING, NEARBY

HOLES = [10, 12, 14, 16, 18, 20]
# The one-core rows of the paper's tables, in seconds.
PAPER: dict[str, list[float]] = {
    "bdd-direct": [0.43, 0.50, 0.90, 3.02, 18.18, 58.95],
    "bdd-from-zdd": [0.93, 1.00, 1.39, 3.52, 18.80, 54.50],
    "original": [40],
    "node": [2, 6, 15, 43, 99, 209],
    "clause": [53],
}
CORES = os.cpu_count() or 1


def method(name: str) -> dict[str, Any]:
    return {"engine": name} if name.startswith("bdd") else {"engine": "zdd", "strategy": name}


def tbsat(file: Path, proof: Path | None = None) -> Spec:
    output = ["-o", str(proof)] if proof else []
    return spec("program", file, command=["tbsat", "-b", "-v", "0", "-i", str(file), *output])


def peers(file: Path) -> dict[str, Spec]:
    found = {
        "CaDiCaL": spec("cdcl", file, name="cadical195"),
        "Kissat": spec("cdcl", file, name="kissat404"),
    }
    return found | ({"tbsat -b": tbsat(file)} if shutil.which("tbsat") else {})


def paper(bench: Bench) -> None:
    bench.time_limit *= 3
    rows: list[list[Any]] = [["method", "threads", *(f"ph{holes}" for holes in HOLES)]]
    for name, published in [*PAPER.items(), ("auto", [])]:
        files = [bench.formulas.paper(holes) for holes in HOLES[: len(published) or None]]
        if published:
            rows.append([f"`{name}`, in the paper", 1, *published])
        threads = 2 if name in ("node", "auto") else 1
        runs = [bench.compare(spec("solve", f, threads=threads, **method(name)))[0] for f in files]
        rows.append([f"`{name}`" if published else "`zdd`, default", threads, *map(seconds, runs)])
    bench.tables["paper"] = rows


def threads(bench: Bench) -> None:
    rows: list[list[Any]] = [
        ["run", "other load", "1 thread", "2 threads", "speed-up", "two processes"]
    ]

    def add(name: str, holes: int, load: str, repeat: int) -> float:
        file = bench.formulas.paper(holes)
        specs = (spec("solve", file, threads=n, **method(name)) for n in (1, 2))
        one, two = bench.compare(*specs, repeat=repeat)
        times = [f"{run['seconds']:.3f}" for run in (one, two)]
        rows.append(
            [f"`{name}`, ph{holes}", load, *times, f"{one['seconds'] / two['seconds']:.2f}"]
        )

        return float(one["seconds"])

    for name, holes in (("original", 10), ("node", 16), ("bdd-from-zdd", 18)):
        alone = add(name, holes, "none", bench.repeat)
        # What the machine gives when nothing is shared: the same run twice, side by side.
        twins = [spec("solve", bench.formulas.paper(holes), threads=1, **method(name))] * 2
        with ThreadPoolExecutor(2) as pool:
            rows[-1].append(
                f"{sum(alone / run['seconds'] for run in pool.map(bench.once, twins)):.2f}"
            )
    short = (("auto", 20), ("original", 8), ("node", 10), ("bdd-from-zdd", 13))
    for name, holes in short:
        add(name, holes, "none", 3 * bench.repeat)
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as busy:
        try:
            for name, holes in short:
                add(name, holes, "one core", 3 * bench.repeat)
        finally:
            busy.kill()
    bench.tables["threads"] = rows


def hard(bench: Bench) -> None:
    files = bench.formulas.folder("hard")
    names = list(peers(files[0]))
    # The peers have one thread each and mostly run to the limit, so they go side by side.
    with ThreadPoolExecutor(CORES) as pool:
        theirs = {
            name: list(pool.map(bench.once, [peers(f)[name] for f in files])) for name in names
        }
    rows: list[list[Any]] = [
        ["formula", "`solve`", "on one core", "MB", "peak nodes", "plan", *names]
    ]
    ours = []
    for index, file in enumerate(files):
        run, on_one = bench.compare(spec("solve", file), spec("solve", file, one_core=True))
        ours.append(run)
        details = [run.get(key, "-") for key in ("megabytes", "peak_nodes", "plan")]
        others = [seconds(theirs[name][index]) for name in names]
        rows.append([file.stem, seconds(run), seconds(on_one), *details, *others])
    bench.tables["hard"] = rows
    everyone = {"pysat-zdd": ours, **theirs}
    bench.series["cactus"] = {
        name: [run["seconds"] for run in runs] for name, runs in everyone.items()
    }


def zdd(bench: Bench) -> None:
    rows: list[list[Any]] = [["formula", '`engine="zdd"`', "MB", "plan"]]
    for file in [bench.formulas.paper(20), *bench.formulas.folder("hard")]:
        (run,) = bench.compare(spec("solve", file, engine="zdd"))
        rows.append([file.stem, seconds(run), run.get("megabytes", "-"), run.get("plan", "-")])
    bench.tables["zdd"] = rows


def nearby(bench: Bench) -> None:
    rows: list[list[Any]] = [["formula", "`solve`", "plan"]]
    for name, make in NEARBY.items():
        (run,) = bench.compare(spec("solve", bench.formulas.generated(name, make, False)))
        rows.append([name, seconds(run), run.get("plan", "-")])
    bench.tables["nearby"] = rows


def scaling(bench: Bench) -> None:
    def until_the_limit(specs: list[Spec], repeat: int = 1) -> list[Figures]:
        runs: list[Figures] = []
        for what in specs:
            gave_up = bool(runs) and math.isinf(runs[-1]["seconds"])
            runs.append(runs[-1] if gave_up else bench.compare(what, repeat=repeat)[0])
        return runs

    rows: list[list[Any]] = []
    for family, (make, sizes) in GROWING.items():
        files = [
            bench.formulas.generated(f"{make.__name__}{n}", partial(make, n), False) for n in sizes
        ]
        names = list(peers(files[0]))
        with ThreadPoolExecutor(CORES) as pool:
            theirs = list(
                pool.map(until_the_limit, [[peers(f)[name] for f in files] for name in names])
            )
        ours = until_the_limit([spec("solve", file) for file in files], repeat=0)
        rows = rows or [["family", "size", "`solve`", "MB", *names]]
        for size, run, *others in zip(sizes, ours, *theirs, strict=True):
            rows.append(
                [family, size, seconds(run), run.get("megabytes", "-"), *map(seconds, others)]
            )
        bench.series[family] = {"sizes": sizes} | {
            name: [run["seconds"] for run in runs]
            for name, runs in zip(["pysat-zdd", *names], [ours, *theirs], strict=True)
        }
    bench.tables["scaling"] = rows


def proofs(bench: Bench) -> None:
    proof = bench.scratch / "proof.lrat"
    rows: list[list[Any]] = [
        ["formula", "no proof", "with proof", "MB", "added clauses", "file MB", "`tbsat -b`"]
    ]
    totals = [0.0, 0.0]
    for file in bench.formulas.folder("hard"):
        specs = [spec("solve", file), spec("solve", file, proof=str(proof), binary=True)]
        if shutil.which("tbsat") and not file.stem.startswith("php"):
            specs.append(tbsat(file, bench.scratch / "theirs.lratb"))
        plain, logged, *theirs = bench.compare(*specs)
        totals = [totals[0] + plain["seconds"], totals[1] + logged["seconds"]]
        sizes = [
            logged.get("megabytes"),
            logged.get("proof_clauses"),
            f"{logged.get('proof_bytes', 0) / 2**20:.1f}",
        ]
        rows.append([file.stem, seconds(plain), seconds(logged), *sizes, *map(seconds, theirs)])
    rows.append(["all", *(f"{total:.2f}" for total in totals)])
    bench.tables["proofs"] = rows


def verified_and_time(runs: tuple[Figures, ...]) -> str:
    verified = sum(bool(run.get("verified")) for run in runs)
    if late := sum(math.isinf(run["seconds"]) for run in runs):
        return f"{verified}, {'one' if late == 1 else late} at the limit"
    return f"{verified} in {sum(run['seconds'] for run in runs):.2f} s"


def checkers(bench: Bench) -> None:
    bench.time_limit *= 6
    proof = str(bench.scratch / "proof.lrat")
    outside = [name for name in ("lrat-check", "cake_lpr") if shutil.which(name)]
    rows: list[list[Any]] = [
        ["formulas", "proofs", "`check_proof`", *(f"`{name}`" for name in outside)]
    ]
    for folder in ("hard", "industrial", "satlib"):
        results = []
        for file in bench.formulas.folder(folder):
            if bench.formulas.status.get(file) is False:
                Path(proof).unlink(missing_ok=True)
                bench.once(spec("solve", file, proof=proof))
                others = [
                    spec("program", file, command=[name, str(file), proof]) for name in outside
                ]
                results.append(bench.compare(spec("check", file, proof=proof), *others, repeat=1))
        cells = map(verified_and_time, zip(*results, strict=True))
        rows.append([folder, len(results), *cells])
    bench.tables["checkers"] = rows


def ordinary(bench: Bench) -> None:
    rows: list[list[Any]] = [
        ["formula", "CaDiCaL alone", "1.3 times + 0.1 s", "`solve`", "on one core"]
    ]
    for folder in ("industrial", "satlib"):
        measured = []
        for file in bench.formulas.folder(folder):
            specs = peers(file)["CaDiCaL"], spec("solve", file), spec("solve", file, one_core=True)
            alone, *ours = bench.compare(*specs)
            allowed = {"seconds": 1.3 * alone["seconds"] + 0.1}
            share = max(run["seconds"] for run in ours) / allowed["seconds"]
            measured.append((share, [file.stem, *map(seconds, (alone, allowed, *ours))]))
        if folder == "satlib":
            measured = sorted(measured, reverse=True)[
                :3
            ]  # those that come closest to the allowance
        rows += [row for _, row in measured]
    bench.tables["ordinary"] = rows


SUITES = {
    suite.__name__: suite
    for suite in (paper, threads, hard, zdd, nearby, scaling, proofs, checkers, ordinary)
}
