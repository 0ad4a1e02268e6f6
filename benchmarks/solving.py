"""The suites about solving and proofs."""

import math
import os
import shutil
import statistics
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .bench import Bench, Figures, Spec, pairs, seconds, spec
from .formulas import GROWING, NEARBY

# The largest formula of each of the paper's tables, by its holes, and its seconds on one core.
PAPER: dict[str, tuple[int, float]] = {
    "bdd-direct": (20, 58.95),
    "bdd-from-zdd": (20, 54.5),
    "original": (10, 40),
    "clause": (10, 53),
    "node": (20, 209),
    "auto": (20, 209),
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
    bench.time_limit *= 4
    rows: list[list[Any]] = [["method", "formula", "threads", "ours", "the paper's", "factor"]]
    for name, (holes, published) in PAPER.items():
        threads = 2 if name in ("node", "auto") else 1
        (run,) = bench.compare(
            spec("solve", bench.formulas.paper(holes), threads=threads, **method(name))
        )
        label = "`zdd`, by default" if name == "auto" else f"`{name}`"
        factor = f"{published / run['seconds']:,.1f}"
        rows.append([label, f"ph{holes}", threads, seconds(run), published, factor])
    bench.tables["paper"] = rows


def threads(bench: Bench) -> None:
    rows: list[list[Any]] = [["run", "1 thread", "2 threads", "speed-up"]]
    for name, holes in (("original", 10), ("node", 16), ("bdd-from-zdd", 17)):
        specs = (
            spec("solve", bench.formulas.paper(holes), threads=n, **method(name)) for n in (1, 2)
        )
        one, two = bench.compare(*specs, repeat=2 * bench.repeat + 1)  # noise hits both cores
        speed_up = f"{one['seconds'] / two['seconds']:.2f}"
        rows.append([f"`{name}`, ph{holes}", seconds(one), seconds(two), speed_up])
    bench.tables["threads"] = rows


def kernel(bench: Bench) -> None:
    file = bench.formulas.paper(16)
    specs = {"ours": spec("solve", file, engine="bdd-direct", threads=1)}
    for label, package in (("CUDD (`dd`)", "dd"), ("OxiDD", "oxidd")):
        if find_spec(package):
            specs[label] = spec("conjoin", file, package=package)
    ours, *others = (run["seconds"] for run in bench.compare(*specs.values()))
    bench.tables["kernel"] = pairs(
        *(
            (f"`bdd-direct` on ph16, against {label}", ours, "the same conjunctions", theirs)
            for label, theirs in zip(list(specs)[1:], others, strict=True)
        )
    )


def hard(bench: Bench) -> None:
    proof = {"proof": str(bench.scratch / "proof.lrat"), "binary": True}
    ways: dict[str, dict[str, Any]] = {
        "`solve`": {},
        "`bdd`": {"engine": "bdd"},
        '`bdd`, `"graph"`': {"engine": "bdd", "strategy": "graph"},
        "`zdd`": {"engine": "zdd"},
    }
    files = bench.formulas.folder("hard")
    options = [way | logging for way in ways.values() for logging in ({}, proof)]
    times = {
        file: [
            run["seconds"] for run in bench.compare(*(spec("solve", file, **it) for it in options))
        ]
        for file in files
    }

    def cells(its: Sequence[float]) -> list[str]:
        texts = [seconds({"seconds": time}) for time in its]
        return [
            f"{plain} and {logged}" for plain, logged in zip(texts[::2], texts[1::2], strict=True)
        ]

    means = [
        statistics.geometric_mean(min(time, bench.time_limit) for time in its)
        for its in zip(*times.values(), strict=True)
    ]
    largest = max(files, key=lambda file: file.stat().st_size)
    slowest = max(files, key=lambda file: sum(times[file]))
    bench.tables["hard"] = [
        ["without and with a proof", *ways],
        [f"mean of {len(files)}", *cells(means)],
        *([file.stem, *cells(times[file])] for file in dict.fromkeys([largest, slowest])),
    ]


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


SUITES = {
    suite.__name__: suite
    for suite in (hard, paper, threads, kernel, nearby, scaling, proofs, checkers)
}
