"""The benchmark's formulas: a corpus where there is one, else generated stand-ins."""

import csv
import random
from collections.abc import Callable, Iterable
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import cnfgen
import networkx as nx
from pysat.card import CardEnc, EncType

from pysat_zdd import read_dimacs, write_dimacs

Clauses = list[list[int]]


def listed(formula: cnfgen.CNF, shuffle: bool = True) -> Clauses:
    random.seed(1)
    return [list(clause) for clause in (cnfgen.Shuffle(formula) if shuffle else formula).clauses()]


def paper_pigeonhole(holes: int) -> Clauses:
    """Numbered hole by hole, as in the paper."""
    columns = [range(h * (holes + 1) + 1, (h + 1) * (holes + 1) + 1) for h in range(holes)]
    pairs = [[-a, -b] for column in columns for a, b in combinations(column, 2)]
    return pairs + [list(row) for row in zip(*columns, strict=True)]


def pigeonhole(holes: int, **variant: bool) -> Clauses:
    return listed(cnfgen.PigeonholePrinciple(holes + 1, holes, **variant))


def encoded_pigeonhole(holes: int, encoding: int) -> Clauses:
    clauses = [list(range(p * holes + 1, (p + 1) * holes + 1)) for p in range(holes + 1)]
    top = holes * (holes + 1)
    for column in list(zip(*clauses, strict=True)):
        at_most_one = CardEnc.atmost(list(column), 1, top_id=top, encoding=encoding)
        clauses, top = clauses + at_most_one.clauses, at_most_one.nv
    return listed(cnfgen.CNF(clauses))


def numbered(graph: "nx.Graph[Any]") -> cnfgen.Graph:
    return cnfgen.Graph.from_networkx(nx.convert_node_labels_to_integers(graph, 1))


def chessboard(side: int) -> Clauses:
    board = nx.grid_2d_graph(side, side)
    board.remove_nodes_from([(0, 0), (side - 1, side - 1)])
    return listed(cnfgen.PerfectMatchingPrinciple(numbered(board)))


def tseitin_regular(vertices: int, degree: int = 4) -> Clauses:
    return listed(cnfgen.TseitinFormula(numbered(nx.random_regular_graph(degree, vertices, 1))))


def tseitin_grid(rows: int, columns: int) -> Clauses:
    return listed(cnfgen.TseitinFormula(numbered(nx.grid_2d_graph(rows, columns))))


def two_parity_chains(inputs: int) -> Clauses:
    """Chew and Heule's family: one parity computed in two orders, with different results."""
    clauses, top = [], inputs
    for order, sign in (
        (range(1, inputs + 1), 1),
        (random.Random(1).sample(range(1, inputs + 1), inputs), -1),
    ):
        a = order[0]
        for b in order[1:]:
            top += 1
            clauses += [[-top, a, b], [-top, -a, -b], [top, -a, b], [top, a, -b]]
            a = top
        clauses.append([sign * a])
    return listed(cnfgen.CNF(clauses))


def colouring(vertices: int) -> Clauses:
    return listed(cnfgen.GraphColoringFormula(numbered(nx.random_regular_graph(4, vertices, 1)), 4))


def cardinality(inputs: int, bound: int, encoding: int) -> Clauses:
    clauses: Clauses = CardEnc.equals(list(range(1, inputs + 1)), bound, encoding=encoding).clauses
    return clauses


NEARBY: dict[str, Callable[[], Clauses]] = {
    "php24": partial(pigeonhole, 24),
    "php45": partial(pigeonhole, 45),
    "php22-functional": partial(pigeonhole, 22, functional=True),
    "php22-onto": partial(pigeonhole, 22, functional=True, onto=True),
    "php20-seqcounter": partial(encoded_pigeonhole, 20, EncType.seqcounter),
    "php20-ladder": partial(encoded_pigeonhole, 20, EncType.ladder),
    "mchess18": partial(chessboard, 18),
    "mchess22": partial(chessboard, 22),
    "tseitin-4regular-100": partial(tseitin_regular, 100),
    "tseitin-3regular-1200": partial(tseitin_regular, 1200, 3),
    "tseitin-grid-12x44": partial(tseitin_grid, 12, 44),
    "parity-chains-600": partial(two_parity_chains, 600),
}
GROWING: dict[str, tuple[Callable[[int], Clauses], list[int]]] = {
    "pigeonhole, holes": (pigeonhole, [8, 10, 14, 25, 50, 100]),
    "chessboard, side": (chessboard, [8, 12, 16, 20, 24, 28]),
    "Tseitin, vertices": (tseitin_regular, [20, 30, 60, 200, 800, 3200]),
}
STAND_INS: dict[str, dict[str, Callable[[], Clauses]]] = {
    "hard": NEARBY,
    "industrial": {
        "colouring-5000": partial(colouring, 5000),
        "seqcounter-400": partial(cardinality, 400, 40, EncType.seqcounter),
        "sortnetwork-500": partial(cardinality, 500, 100, EncType.sortnetwrk),
    },
    "satlib": {"colouring-50": partial(colouring, 50)},
    "features": {"colouring-12": partial(colouring, 12)},
    "embedded": {"php16-totalizer": partial(encoded_pigeonhole, 16, EncType.totalizer)},
    "frontier": {"parity21": lambda: listed(cnfgen.CountingPrinciple(21, 2))},
}


class Formulas:
    """Everything is handed out as a plain, tidy file, which outside programs can read too."""

    def __init__(self, corpus: Path, scratch: Path) -> None:
        self.corpus, self._scratch = corpus, scratch
        self._manifest: list[dict[str, str]] = []
        self.status: dict[Path, bool] = {}
        self.models: dict[Path, str] = {}
        if corpus.is_dir():
            with open(corpus / "manifest.tsv") as manifest:
                self._manifest = list(csv.DictReader(manifest, delimiter="\t"))

    def generated(
        self, name: str, make: Callable[[], Iterable[list[int]]], status: bool | None = None
    ) -> Path:
        path = self._scratch / f"{name}.cnf"
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_dimacs(make(), path)
        if status is not None:
            self.status[path] = status
        return path

    def paper(self, holes: int) -> Path:
        return self.generated(f"ph{holes}", partial(paper_pigeonhole, holes), False)

    def ordinary(self) -> list[Path]:
        """Those on which CDCL is at home."""
        if not self._manifest:
            return self.folder("industrial")
        names = (self.corpus / "ordinary.txt").read_text().split()
        return [file for name in names for file in self._matching(name)]

    def folder(self, name: str) -> list[Path]:
        if not self._manifest:
            status = False if name in ("hard", "frontier") else None
            return [self.generated(*item, status) for item in STAND_INS.get(name, {}).items()]
        return self._matching(f"{name}/")

    def _matching(self, prefix: str) -> list[Path]:
        paths = []
        for row in self._manifest:
            if row["file"].startswith(prefix):
                make = partial(read_dimacs, self.corpus / row["file"])
                stem = row["file"].removesuffix(".cnf.xz")
                paths.append(
                    self.generated(stem, make, {"SAT": True, "UNSAT": False}.get(row["status"]))
                )
                self.models[paths[-1]] = row["models"]
        return paths
