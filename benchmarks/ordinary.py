"""The suites about what the change of import costs where CDCL is at home."""

import random
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import cnfgen
import networkx as nx

from .bench import Bench, Figures, Spec, geometric_mean, pairs, seconds, spec
from .formulas import listed, numbered

TIMED_IMPORT = "import time; t = time.perf_counter(); {}; print(time.perf_counter() - t)"
QUICKEST, SLOWEST = 0.1, 3  # Kissat's seconds on the fresh formulas that count


def random_graph(vertices: int, edges: int, seed: int) -> cnfgen.Graph:
    return numbered(nx.gnm_random_graph(vertices, edges, seed))


FRESH: dict[str, Callable[[int], cnfgen.CNF]] = {
    "3-SAT": lambda seed: cnfgen.RandomKCNF(3, 240, 1022, seed),
    "4-SAT": lambda seed: cnfgen.RandomKCNF(4, 75, 745, seed),
    "5-SAT": lambda seed: cnfgen.RandomKCNF(5, 45, 950, seed),
    "3-colouring": lambda seed: cnfgen.GraphColoringFormula(random_graph(380, 875, seed), 3),
    "4-colouring": lambda seed: cnfgen.GraphColoringFormula(random_graph(110, 475, seed), 4),
    "clique": lambda seed: cnfgen.CliqueFormula(random_graph(50, 650, seed), 9),
    "dominating set": lambda seed: cnfgen.DominatingSet(random_graph(50, 160, seed), 7),
    "van der Waerden": lambda seed: cnfgen.VanDerWaerden(70 + seed, 4, 6),
    "ordering": lambda seed: cnfgen.OrderingPrinciple(30 + 4 * seed),
}


def beside_kissat(bench: Bench, file: Path, *more: Spec) -> list[Figures]:
    specs = spec("cdcl", file, name="kissat404"), spec("solve", file), *more
    return bench.compare(*specs, repeat=bench.repeat + 2)


def summary(name: str, measured: dict[Path, list[Figures]]) -> list[list[Any]]:
    times = {file: [run["seconds"] for run in runs[:2]] for file, runs in measured.items()}
    excess = {file: ours - 1.3 * kissat for file, (kissat, ours) in times.items()}
    worst = max(excess, key=excess.__getitem__)
    by_cdcl = [times[file] for file, runs in measured.items() if runs[1].get("engine") == "cdcl"]
    return [
        [
            *("formulas", "files", "over Kissat's time", "where CDCL answers"),
            *("within 1.3 times + 0.1 s", "the worst, and Kissat"),
        ],
        [
            name,
            len(times),
            geometric_mean(ours / kissat for kissat, ours in times.values()),
            geometric_mean(ours / kissat for kissat, ours in by_cdcl) if by_cdcl else "-",
            sum(it <= 0.1 for it in excess.values()),
            f"{worst.stem}: {' and '.join(map(seconds, measured[worst][1::-1]))}",
        ],
    ]


def ordinary(bench: Bench) -> None:
    industrial = bench.formulas.folder("industrial")
    measured = {
        file: beside_kissat(
            bench, file, *[spec("solve", file, strategy="graph")] * (file in industrial)
        )
        for file in dict.fromkeys([*bench.formulas.ordinary(), *industrial])
    }
    bench.tables["ordinary"] = summary("ordinary", measured)
    ours, plain = (
        statistics.geometric_mean(measured[file][i]["seconds"] for file in industrial)
        for i in (1, 2)
    )
    bench.tables["search_cost"] = pairs(
        ("`solve`, mean of the industrial files", ours, "without arguments and circuits", plain)
    )


def fresh_files(bench: Bench) -> Iterator[Path]:
    for name, make in FRESH.items():
        for seed in range(1, 4):
            random.seed(seed)
            file = bench.formulas.generated(f"{name} {seed}", partial(listed, make(seed)))
            if QUICKEST <= bench.once(spec("cdcl", file, name="kissat404"))["seconds"] <= SLOWEST:
                yield file


def fresh(bench: Bench) -> None:
    measured = {file: beside_kissat(bench, file) for file in fresh_files(bench)}
    bench.tables["fresh"] = summary("CNFgen", measured)


def importing(bench: Bench) -> None:
    statements = ["from pysat_zdd import solve", "import pysat.solvers, pysat.formula"]
    commands = [[sys.executable, "-c", TIMED_IMPORT.format(it)] for it in statements]
    turns = [
        [float(subprocess.check_output(it)) for it in commands] for _ in range(7 * bench.repeat)
    ]
    ours, theirs = (statistics.median(times) for times in zip(*turns, strict=True))
    bench.tables["importing"] = pairs((f"`{statements[0]}`", ours, f"`{statements[1]}`", theirs))


SUITES = {suite.__name__: suite for suite in (ordinary, fresh, importing)}
