"""The public files, beside the peers that are installed."""

import shutil
import statistics
from collections.abc import Callable
from importlib.util import find_spec

from ..bench import OURS, Bench, Figures, Spec, peer
from ..files import File
from ..report import headline, ranking

Runs = dict[str, list[Figures]]


def _ranked(bench: Bench, name: str, specs: Callable[[File], dict[str, Spec]], title: str) -> Runs:
    if not (files := bench.files(name)):
        return {}
    runs = bench.race(list(map(specs, files)))
    bench.tables[name], bench.tables[f"headline_{name}"] = ranking(runs), headline(title, runs)
    return runs


def _cp_sat(file: File) -> dict[str, Spec]:
    return {"CP-SAT": Spec("linear.cp_sat", file.path, file.answer)} if find_spec("ortools") else {}


def _on_clauses(bench: Bench, name: str, title: str) -> None:
    def specs(packed: File) -> dict[str, Spec]:
        file = packed.unpacked(bench.scratch)
        found = {OURS: Spec("deciding.solve", file.path, file.answer, {"times_reading": True})}
        if not shutil.which("kissat"):
            return found | {"Kissat": peer("deciding.solver", file.path, name="kissat404")}
        if shutil.which("satsuma"):
            piped = peer("deciding.kissat", file.path, file.answer, after_satsuma=True)
            found["satsuma + Kissat"] = piped
        return found | {"Kissat": peer("deciding.kissat", file.path, file.answer)}

    _ranked(bench, name, specs, title)


def crafted(bench: Bench) -> None:
    _on_clauses(bench, "crafted", "crafted files: pigeonholes, parity, miters")


def unselected(bench: Bench) -> None:
    _on_clauses(bench, "unselected", "competition files of any kind")


def constraints(bench: Bench) -> None:
    def specs(file: File) -> dict[str, Spec]:
        ours = Spec("deciding.solve", file.path, file.answer, {"memory_limit": 4 << 30})
        return {OURS: ours} | _cp_sat(file)

    _ranked(bench, "constraints", specs, "files with linear constraints")


def counting(bench: Bench) -> None:
    def specs(file: File) -> dict[str, Spec]:
        ganak = {"Ganak": peer("simplifying.ganak", file.path, file.answer)}
        ours = {OURS: Spec("simplifying.count", file.path, file.answer)}
        return ours | (ganak if find_spec("pyganak") else {})

    _ranked(bench, "counting", specs, "files to count")


def optimisation(bench: Bench) -> None:
    def specs(file: File) -> dict[str, Spec]:
        return {
            OURS: Spec("optimising.minimize", file.path, file.answer),
            "RC2": peer("optimising.rc2", file.path, file.answer, is_ours=False),
            "HiGHS": peer("linear.highs", file.path),  # it rounds, so its answer may be off
        } | _cp_sat(file)

    if not (runs := _ranked(bench, "optimisation", specs, "files with an objective")):
        return
    scores: dict[str, list[float]] = {name: [] for name in runs}
    for file, *its in zip(bench.files("optimisation"), *runs.values(), strict=True):
        costs = [it.get("cost") for it in its]
        if not (known := [it for it in (file.answer, file.best_cost, *costs) if it is not None]):
            continue
        best = min(known)
        if best and (its[0].get("lower_bound") or 0) > best:
            raise RuntimeError(f"a wrong lower bound on {file.name}")
        for name, cost in zip(runs, costs, strict=True):
            if file.answer is None:
                scores[name].append(0 if cost is None else (best + 1) / (cost + 1))
    head, *rows = bench.tables["optimisation"]
    head.insert(2, f"score on the {len(scores[OURS])} open files")
    for row in rows:
        row.insert(2, f"{statistics.fmean(scores[row[0]] or [0]):.2f}")


def maxsat(bench: Bench) -> None:
    def specs(file: File) -> dict[str, Spec]:
        return {
            OURS: Spec("optimising.rc2", file.path, file.answer, {"is_ours": True}),
            "PySAT's RC2": peer("optimising.rc2", file.path, file.answer, is_ours=False),
        }

    if runs := _ranked(bench, "maxsat", specs, "MaxSAT files"):
        pairs = [(a["seconds"], b["seconds"]) for a, b in zip(*runs.values(), strict=True)]
        head, _, theirs = bench.tables["maxsat"]
        head.append("where we take over twice as long, plus 0.2 s")
        theirs.append(sum(a > 2 * b + 0.2 for a, b in pairs))


SUITES = optimisation, maxsat, crafted, unselected, constraints, counting
