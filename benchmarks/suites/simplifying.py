"""Preprocessing, and the methods of the paper."""

from itertools import combinations

import pysat_zdd

from ..bench import LIMIT, Bench, Spec, Table, geometric_mean, is_solved, seconds

WAYS = {"after `eliminate`": "eliminate", "with `reencode=True`": "reencode"}
WAYS["after `Processor`"] = "Processor"
# The largest formula of each of the paper's tables, by its holes, and its seconds on one core.
PAPER = {
    "bdd-direct": (20, 58.95),
    "bdd-from-zdd": (20, 54.5),
    "original": (10, 40),
    "clause": (10, 53),
    "node": (20, 209),
}


def preprocessing(bench: Bench) -> None:
    ratios: dict[str, list[float]] = {key: [] for key in ("seconds", "variables", "clauses")}
    for file in bench.files("industrial"):
        ways = "eliminate", "Processor"
        specs = [Spec("simplifying.preprocess", file.path, None, {"way": it}) for it in ways]
        ours, theirs = bench.medians(specs, 3)
        for key, its in ratios.items():
            its += [ours[key] / theirs[key]] if ours[key] and theirs[key] else []
    if ratios["seconds"]:
        bench.tables["preprocessing"] = [
            ["`eliminate` over `Processor`", *ratios],
            ["geometric mean", *map(geometric_mean, ratios.values())],
            ["highest", *(f"{max(its):.2f}" for its in ratios.values())],
        ]


def then_solve(bench: Bench) -> None:
    if not (files := bench.files("ordinary")):
        return
    ways = {"alone": ("deciding.solver", dict[str, str]())}
    ways |= {title: ("simplifying.then_solve", {"way": way}) for title, way in WAYS.items()}
    rows: Table = [["CaDiCaL 1.9.5", f"solved, of {len(files)}", "mean seconds"]]
    for title, (tool, options) in ways.items():
        options = options | {"name": "cadical195"}
        runs = bench.in_pairs(Spec(tool, it.path, it.answer, options) for it in files)
        mean = geometric_mean(min(run["seconds"], 2 * LIMIT) for run in runs)
        rows.append([title, sum(map(is_solved, runs)), mean])
    bench.tables["then_solve"] = rows


def pigeonhole(holes: int) -> list[list[int]]:
    """Numbered hole by hole, as in the paper."""
    columns = [range(h * (holes + 1) + 1, (h + 1) * (holes + 1) + 1) for h in range(holes)]
    pairs = [[-a, -b] for column in columns for a, b in combinations(column, 2)]
    return pairs + [list(row) for row in zip(*columns, strict=True)]


def paper(bench: Bench) -> None:
    specs = []
    for name, (holes, _) in PAPER.items():
        pysat_zdd.write_dimacs(pigeonhole(holes), file := bench.scratch / f"ph{holes}.cnf")
        method = {"engine": name} if "bdd" in name else {"engine": "zdd", "strategy": name}
        specs.append(Spec("deciding.solve", file, False, method | {"threads": 1}, limit=120))
    rows: Table = [["method", "holes", "our seconds", "the paper's"]]
    for (name, (holes, published)), run in zip(PAPER.items(), bench.in_pairs(specs), strict=True):
        rows.append([f"`{name}`", holes, seconds(run), published])
    bench.tables["paper"] = rows


SUITES = preprocessing, then_solve, paper
