"""The suites on the corpus's folders that have a table of their own, beside the peers."""

import math
from collections.abc import Iterable
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from pysat_zdd import read_dimacs

from .bench import Bench, geometric_mean, spec
from .competition import OURS, headline, ranking, times_on, with_proofs
from .constraints import GIGABYTES, table

CP_SAT = "CP-SAT"
STATUS = {"SAT": True, "UNSAT": False}


def unpacked(bench: Bench, file: Path, status: bool | None) -> Path:
    name = f"{file.parent.name}/{file.name.removesuffix('.cnf.xz')}"
    return bench.formulas.generated(name, partial(read_dimacs, file), status)


def by_cp_sat(bench: Bench, models: Iterable[Path]) -> dict[str, list[float]]:
    """Nothing if it is not installed."""
    if not find_spec("ortools"):
        return {}
    runs = (bench.compare(spec("cp_sat", it))[0] if it.exists() else {} for it in models)
    return {CP_SAT: [it.get("seconds", math.inf) for it in runs]}


def everyday(bench: Bench) -> None:
    folder = bench.formulas.corpus / "everyday"
    if names := [name for name, *_ in table(folder / "results.tsv")]:
        files = [unpacked(bench, folder / f"{name}.cnf.xz", False) for name in names]
        models = [folder / f"{name}.opb.xz" for name in names]
        bench.formulas.status |= dict.fromkeys(models, False)
        times = times_on(bench, files) | by_cp_sat(bench, models)
        bench.tables["everyday"] = ranking(times, with_proofs(bench, files))
        bench.tables["headline_everyday"] = headline("everyday: rosters, packings, designs", times)


def through_solver(bench: Bench) -> None:
    """The everyday files by `Solver.solve`, beside `solve`."""
    if not (files := sorted((bench.formulas.corpus / "everyday").glob("*.cnf.xz"))):
        return
    bench.formulas.status |= dict.fromkeys(files, False)
    runs = (bench.compare(spec("incremental", it), spec("solve", it)) for it in files)
    times = [(ours["seconds"], plain["seconds"]) for ours, plain in runs]
    ratio = geometric_mean(a / b for a, b in times if math.isfinite(a + b))
    solved = (sum(map(math.isfinite, column)) for column in zip(*times, strict=True))
    bench.tables["through_solver"] = [
        [
            "everyday files",
            "by `Solver.solve`",
            "by `solve`",
            "the ratio of their times",
        ],
        [len(files), *solved, ratio],
    ]


def unselected(bench: Bench) -> None:
    folder = bench.formulas.corpus / "unselected"
    if rows := table(folder / "sources.tsv"):
        files = [unpacked(bench, folder / row[0], STATUS.get(row[3])) for row in rows]
        times = times_on(bench, files)
        bench.tables["unselected"] = ranking(times, with_proofs(bench, files))
        bench.tables["headline_unselected"] = headline("unselected: any competition files", times)


def constraints(bench: Bench) -> None:
    folder = bench.formulas.corpus / "constraints"
    if rows := table(folder / "sources.tsv"):
        files = [folder / row[0] for row in rows]
        bench.formulas.status |= {folder / it[0]: STATUS[it[3]] for it in rows if it[3] in STATUS}
        runs = [bench.compare(spec("solve", it, memory_limit=GIGABYTES << 30))[0] for it in files]
        ours = [math.inf if it.get("status") is None else it["seconds"] for it in runs]
        times = {OURS: ours} | by_cp_sat(bench, files)
        bench.tables["constraints"] = ranking(times, with_proofs(bench, files))


SUITES = {suite.__name__: suite for suite in (everyday, through_solver, unselected, constraints)}
