"""What the change of import costs where a CDCL solver is at home."""

import random
import statistics
import time
from collections.abc import Callable
from typing import Any

import pysat.solvers
from pysat.card import CardEnc

import pysat_zdd

from ..bench import Bench, Spec, Table, geometric_mean, seconds

Clauses = list[list[int]]

REPEAT, CALLS = 3, 2000


def ordinary(bench: Bench) -> None:
    measured = {}
    for file in dict.fromkeys(bench.files("ordinary") + bench.files("industrial")):
        kissat = Spec("deciding.solver", file.path, file.answer, {"name": "kissat404"})
        specs = Spec("deciding.solve", file.path, file.answer), kissat
        measured[file.name] = bench.medians(specs, REPEAT)
    if not measured:
        return
    ratios = {name: ours["seconds"] / its["seconds"] for name, (ours, its) in measured.items()}
    by_cdcl = (ratios[name] for name, its in measured.items() if "cdcl" in its[0].get("plan", ""))
    worst = max(ratios, key=ratios.__getitem__)
    bench.tables["ordinary"] = [
        ["files", "our time over Kissat's", "where CDCL answers", "the worst: ours and Kissat's"],
        [
            *(len(ratios), geometric_mean(ratios.values()), geometric_mean(by_cdcl)),
            f"{worst}: {' and '.join(map(seconds, measured[worst]))}",
        ],
    ]


def signed(rng: random.Random, nv: int, count: int) -> list[int]:
    return [rng.choice((-1, 1)) * variable for variable in rng.sample(range(1, nv + 1), count)]


def ask(make: Callable[..., Any], clauses: Clauses, questions: Clauses, adds: bool) -> float:
    started = time.process_time()
    with make(bootstrap_with=clauses) as solver:
        for assumptions in questions:
            if solver.solve(assumptions=assumptions):
                model = solver.get_model()
                if adds:
                    solver.add_clause([-literal for literal in model[:20]])
            else:
                solver.get_core()
    return time.process_time() - started


def calls(bench: Bench) -> None:
    rng = random.Random(1)

    def random_3sat(nv: int, count: int) -> Clauses:
        return [signed(rng, nv, 3) for _ in range(count)]

    bound = CardEnc.atmost(list(range(1, 101)), 10).clauses
    cases = {  # the clauses, the variables to assume and how many, and whether clauses are added
        "20 variables, 3 assumptions": (random_3sat(20, 50), 20, 3, False),
        "200 variables, 10 assumptions": (random_3sat(200, 600), 200, 10, False),
        "the same, blocking each model": (random_3sat(200, 600), 200, 10, True),
        "2,000 variables, 500 assumptions": (random_3sat(2000, 4000), 2000, 500, False),
        "at most 10 of 100, 20 assumptions": (bound, 100, 20, False),
    }
    rows: Table = [["formula", "µs a call: ours", "PySAT's default", "ratio"]]
    for title, (clauses, nv, count, adds) in cases.items():
        questions = [signed(rng, nv, count) for _ in range(CALLS)]
        makers = pysat_zdd.Solver, pysat.solvers.Solver
        turns = [
            [ask(make, clauses, questions, adds) for make in makers] for _ in range(3 * REPEAT)
        ]
        each = (statistics.median(times) / CALLS * 1e6 for times in zip(*turns, strict=True))
        ratio = statistics.median(ours / theirs for ours, theirs in turns)
        rows.append([title, *(f"{value:.1f}" for value in each), f"{ratio:.2f}"])
    bench.tables["calls"] = rows


SUITES = ordinary, calls
