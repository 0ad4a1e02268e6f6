"""The suites about formulas whose hard argument is one part among others."""

import math
import random
import shutil
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import cnfgen
from pysat.card import CardEnc, EncType
from pysat.solvers import Solver

from .bench import Bench, Figures, seconds, spec
from .formulas import Clauses, listed

FOR_ANY_BOUND = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer")
FOR_ONE = ("pairwise", "bitwise", "ladder")
MACHINES_BY_CAPACITY = {1: 15, 2: 10, 3: 8, 4: 6}
STRAY_CLAUSES, NEW_VARIABLES = 300, 100


def jobs(capacity: int, encoding: str) -> Clauses:
    machines = MACHINES_BY_CAPACITY[capacity]
    top = machines * (machines * capacity + 1)
    clauses = [list(range(first, first + machines)) for first in range(1, top, machines)]
    for column in list(zip(*clauses, strict=True)):
        bound = CardEnc.atmost(list(column), capacity, top, encoding=getattr(EncType, encoding))
        clauses, top = clauses + bound.clauses, max(top, bound.nv)
    return clauses


def subset_cardinality(side: int) -> cnfgen.CNF:
    graph = cnfgen.graphs.bipartite_random_regular(side, side, 4)
    cnfgen.graphs.add_random_missing_edges(graph, 1)
    return cnfgen.SubsetCardinalityFormula(graph)


def among_others(make: Callable[[], Any]) -> Clauses:
    """The added clauses keep a model of all but the first clause, where one is easily found."""
    random.seed(1)
    made = make()
    clauses = made if isinstance(made, list) else listed(made, shuffle=False)
    top = max(abs(literal) for clause in clauses for literal in clause)
    with Solver(name="cadical195", bootstrap_with=clauses[1:]) as solver:
        solver.conf_budget(20_000)
        false = {-literal for literal in solver.get_model()} if solver.solve_limited() else set()
    rng, stray = random.Random(1), list[list[int]]()
    while len(stray) < STRAY_CLAUSES:
        clause = [rng.choice((-v, v)) for v in rng.sample(range(1, top + NEW_VARIABLES + 1), 3)]
        if not false.issuperset(clause):
            stray.append(clause)
    return listed(cnfgen.CNF(clauses + stray))


def families() -> dict[str, list[Callable[[], Any]]]:
    def sizes(make: Callable[..., Any], *each: tuple[int, ...]) -> list[Callable[[], Any]]:
        return [partial(make, *size) for size in each]

    made = {
        "subsetcard": sizes(subset_cardinality, (40,), (80,)),
        "parity": sizes(cnfgen.CountingPrinciple, (19, 2), (25, 2)),
        "count": sizes(cnfgen.CountingPrinciple, (11, 3), (14, 3)),
        "bphp": sizes(cnfgen.BinaryPigeonholePrinciple, (13, 12), (21, 20)),
        "rphp": sizes(cnfgen.RelativizedPigeonholePrinciple, (12, 13, 11), (14, 18, 13)),
        "cliquecoloring": sizes(cnfgen.CliqueColoring, (12, 8, 7), (15, 9, 8)),
    }
    for encoding, capacity in [*product(FOR_ONE, [1]), *product(FOR_ANY_BOUND, [1, 2, 3, 4])]:
        made.setdefault(f"jobs, {encoding}", []).append(partial(jobs, capacity, encoding))
    return made


def finished(runs: list[Figures]) -> list[float]:
    return [run["seconds"] for run in runs if not math.isinf(run["seconds"])]


def arguments(bench: Bench) -> None:
    bench.time_limit /= 2
    groups = {name: bench.formulas.folder(name) for name in ("embedded", "frontier")}
    for name, makers in families().items():
        groups.setdefault(name.partition(",")[0] if "," in name else "CNFgen", []).extend(
            bench.formulas.generated(f"{name} {index}", partial(among_others, make), False)
            for index, make in enumerate(makers)
        )
    rows: list[list[Any]] = [
        ["formulas", "solved", "slowest", "with a proof", "within 5 times + 1 s", "verified"]
    ]
    for name, files in groups.items():
        runs = {file: bench.compare(spec("solve", file))[0] for file in files}
        logged = {
            file: proved(bench, file) for file in files if bench.formulas.status.get(file) is False
        }
        times = [
            seconds(max(its.values(), key=lambda run: run["seconds"])) if its else "-"
            for its in (runs, logged)
        ]
        quick = sum(run["seconds"] <= 5 * runs[it]["seconds"] + 1 for it, run in logged.items())
        verified = sum(run["verified"] for run in logged.values())
        counts = (f"{count} of {len(logged)}" for count in (quick, verified))
        rows.append(
            [name, f"{len(finished(list(runs.values())))} of {len(files)}", *times, *counts]
        )
    bench.tables["arguments"] = rows


def proved(bench: Bench, file: Path) -> Figures:
    proof = bench.scratch / "proof.lrat"
    proof.unlink(missing_ok=True)
    run = bench.once(spec("solve", file, proof=str(proof), binary=True))
    check = spec("check", file, proof=str(proof))
    if shutil.which("cake_lpr"):
        check = spec("program", file, command=["cake_lpr", str(file), str(proof)])
    limit, bench.time_limit = bench.time_limit, 18 * bench.time_limit
    verified = proof.exists() and bench.once(check).get("verified", False)
    bench.time_limit = limit
    return {**run, "verified": verified}


SUITES = {arguments.__name__: arguments}
