"""The suites about linear constraints, stated or encoded."""

import csv
import math
import random
import shutil
import subprocess
import time
from pathlib import Path
from typing import Any

from pysat.card import ITotalizer

import pysat_zdd

from .bench import Bench, seconds, spec

LINEAR = ("sum", "rounding", "branching")
PROOF_SECONDS, GIGABYTES = 60, 4


def table(path: Path) -> list[list[str]]:
    if not path.exists():
        print(f"skipped: {path} is absent")
        return []
    with open(path) as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


def is_verified(formula: Path, proof: Path, scratch: Path) -> bool:
    """By cake_lpr if it is on PATH."""
    clauses = pysat_zdd.encode(pysat_zdd.read(formula))
    if not (checker := shutil.which("cake_lpr")):
        return pysat_zdd.check_proof(clauses, proof).ok
    pysat_zdd.write_dimacs(clauses.clauses, scratch / "encoded.cnf")
    command = [checker, str(scratch / "encoded.cnf"), str(proof)]
    return "s VERIFIED" in subprocess.run(command, capture_output=True, text=True).stdout


def proof_cells(bench: Bench, file: Path) -> list[Any]:
    proof, limit = bench.scratch / "proof.lrat", bench.time_limit
    bench.time_limit = PROOF_SECONDS
    run = bench.once(spec("solve", file, proof=str(proof), binary=True))
    bench.time_limit = limit
    cells = ["-", "-", "-"]
    if math.isfinite(run["seconds"]):
        verdict = "yes" if is_verified(file, proof, bench.scratch) else "NO"
        cells = [seconds(run), f"{run['proof_bytes'] / 2**20:,.0f}", verdict]
    for written in bench.scratch.glob("*proof.lrat*"):
        written.unlink()
    return cells


def linear_models(bench: Bench) -> list[tuple[str, str, Path]]:
    folder = bench.formulas.corpus / "everyday"
    rows = [
        (name, kind, folder / f"{name}.opb.xz") for name, kind, *_ in table(folder / "results.tsv")
    ]
    return sorted(
        (it for it in rows if it[1] in LINEAR and it[2].exists()),
        key=lambda it: LINEAR.index(it[1]),
    )


def sums(bench: Bench) -> None:
    rows: list[list[Any]] = [["model", "needs", "refuted", "loosened", "then"]]
    for name, kind, file in linear_models(bench):
        tight, loose = bench.compare(spec("solve", file), spec("solve", file, is_loosened=True))
        if tight.get("status"):
            raise RuntimeError(f"wrong answer on {file}")
        answer = {True: "model", False: "refuted", None: "-"}[loose.get("status")]
        rows.append([name, kind, seconds(tight), seconds(loose), answer])
    bench.tables["sums"] = rows


def sum_proofs(bench: Bench) -> None:
    rows = [[name, *proof_cells(bench, file)] for name, _, file in linear_models(bench)]
    bench.tables["sum_proofs"] = [["model", "seconds", "MiB", "verified"], *rows]


def everyday_proofs(bench: Bench) -> None:
    folder = bench.formulas.corpus / "everyday"
    names = [name for name, kind, *_ in table(folder / "results.tsv") if kind in LINEAR[:2]]
    rows = [[name, *proof_cells(bench, folder / f"{name}.cnf.xz")] for name in names]
    bench.tables["everyday_proofs"] = [["formula", "seconds", "MiB", "verified"], *rows]


def encoders(bench: Bench) -> None:
    from . import models

    rows: list[list[Any]] = [["problem", *(" and ".join(pair) for pair in models.ENCODERS)]]
    for problem in models.PROBLEMS:
        model, file = problem(random.Random(1)), bench.scratch / "model.cnf"
        least, _ = models.optimum(model)
        rows.append([problem.__name__.replace("_", " ")])
        for pair in models.ENCODERS:
            pysat_zdd.write_dimacs(models.clauses_of(model, least - 1, *pair), file)
            (run,) = bench.compare(spec("solve", file))
            if run.get("status"):
                raise RuntimeError(f"wrong answer on {problem.__name__} with {pair}")
            rows[-1].append(seconds(run))
    bench.tables["encoders"] = rows


def tightening(bench: Bench) -> None:
    rows: list[list[Any]] = [["seed", "optimum", "calls", "seconds"]]
    for seed in range(1, 4):
        rng, sets, started = random.Random(seed), list(range(1, 201)), time.perf_counter()
        counter = ITotalizer(sets, ubound=len(sets) - 1)
        covers = [rng.sample(sets, rng.randint(4, 9)) for _ in range(120)]
        with pysat_zdd.Solver(bootstrap_with=covers + counter.cnf.clauses) as solver:
            best, calls, deadline = len(sets), 1, started + bench.time_limit
            while status := solver.solve(
                [-counter.rhs[best - 1]], max(0, deadline - time.perf_counter())
            ):
                best, calls = sum(x > 0 for x in (solver.get_model() or [])[: len(sets)]), calls + 1
        taken = math.inf if status is None else time.perf_counter() - started
        rows.append([seed, best, calls, seconds({"seconds": taken})])
    bench.tables["tightening"] = rows


SUITES = {
    suite.__name__: suite for suite in (sums, sum_proofs, everyday_proofs, encoders, tightening)
}
