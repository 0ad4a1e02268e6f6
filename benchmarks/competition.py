"""The comparison of `solve` with Kissat, and with satsuma before Kissat."""

import math
import shutil
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from .bench import Bench, Spec, geometric_mean, spec

OURS, SATSUMA, KISSAT = "pysat-zdd", "satsuma + Kissat", "Kissat"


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


def with_proofs(bench: Bench, files: list[Path]) -> int:
    """Our answers that are a model, or that come again within the limit under `proof=`."""
    ours = (it for it in bench.runs if "plan" in it)
    answers = {it["file"]: it["status"] for it in ours if it.get("status") is not None}
    proof, total = bench.scratch / "proof.lrat", 0
    for file in files:
        if (status := answers.get(str(file))) is False:
            status = bench.once(spec("solve", file, proof=str(proof), binary=True)).get("status")
        total += status is not None
        for written in bench.scratch.glob("*proof.lrat*"):
            written.unlink()
    return total


def ranking(times: dict[str, list[float]], proved: int | None = None) -> list[list[Any]]:
    rows: list[list[Any]] = [
        ["", f"solved, of {len(times[OURS])}", "by both", "our time over theirs"]
    ]
    for name, its in times.items():
        both = [a / b for a, b in zip(times[OURS], its, strict=True) if math.isfinite(a + b)]
        compared = [len(both), geometric_mean(both)] if both and name != OURS else []
        rows.append([name, solved(its), *compared])
    if proved is not None:
        rows.insert(2, ["... with a proof or a model", proved])
    return rows


def headline(problems: str, times: dict[str, list[float]]) -> list[list[Any]]:
    """A row of the README's table."""
    best = max((it for it in times if it != OURS), key=lambda it: solved(times[it]), default="")
    theirs = f"{solved(times[best])}, {best}" if best else "-"
    return [
        ["problems", "files", OURS, "the best peer"],
        [problems, len(times[OURS]), f"**{solved(times[OURS])}**", theirs],
    ]


def competition(bench: Bench) -> None:
    files = bench.formulas.folder("competition") or bench.formulas.folder("hard")
    times = bench.series["cactus"] = times_on(bench, files)
    bench.tables["competition"] = ranking(times, with_proofs(bench, files))
    bench.tables["headline_crafted"] = headline("crafted: pigeonholes, parity, miters", times)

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


SUITES = {"competition": competition}
