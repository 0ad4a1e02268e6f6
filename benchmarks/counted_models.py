"""Things that a user would count, modelled with PySAT's default encoders."""

import random
from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

import networkx as nx
from pysat.card import CardEnc
from pysat.formula import CNF
from pysat.pb import PBEnc

from .models import grid


def over(variables: int, clauses: Iterable[list[int]] = ()) -> CNF:
    cnf = CNF(from_clauses=list(clauses))
    cnf.nv, cnf.comments = variables, [f"c p show {' '.join(map(str, range(1, variables + 1)))} 0"]
    return cnf


def add(cnf: CNF, encode: Callable[..., CNF], literals: Iterable[int], *numbers: Any) -> None:
    cnf.extend(encode(list(literals), *numbers, top_id=cnf.nv).clauses)


def committees() -> CNF:
    rng, cnf = random.Random(1), over(60)
    for _ in range(4):
        add(cnf, CardEnc.atleast, rng.sample(range(1, 61), 20), 5)
    add(cnf, CardEnc.atmost, range(1, 61), 15)
    return cnf


def knapsacks() -> CNF:
    rng, items = random.Random(1), range(1, 51)
    cnf = over(50, ([-x for x in rng.sample(items, 2)] for _ in range(12)))
    add(cnf, PBEnc.leq, items, [rng.randint(1, 50) for _ in items], 500)
    add(cnf, CardEnc.atmost, items, 20)
    return cnf


def packings() -> CNF:
    rng, items, cnf = random.Random(1), grid(16, 3), over(48)
    sizes = [rng.randint(3, 20) for _ in items]
    for bins in items:
        add(cnf, CardEnc.equals, bins, 1)
    for contents in zip(*items, strict=True):
        add(cnf, PBEnc.leq, contents, sizes, sum(sizes) // 3 + 4)
    return cnf


def guards() -> CNF:
    graph = nx.random_geometric_graph(80, 0.16, seed=1)
    cnf = over(80, ([1 + it for it in (spot, *graph[spot])] for spot in graph))
    add(cnf, CardEnc.atmost, range(1, 81), 25)
    return cnf


def margins() -> CNF:
    rows, cnf = grid(7, 7), over(49)
    for line in [*rows, *zip(*rows, strict=True)]:
        add(cnf, CardEnc.equals, line, 3)
    return cnf


def latin_squares() -> CNF:
    cnf = over(125, ([1 + 6 * column] for column in range(5)))
    for a, b in product(range(5), repeat=2):
        for first, second, third in (25, 5, 1), (25, 1, 5), (5, 1, 25):
            add(cnf, CardEnc.equals, (1 + a * first + b * second + c * third for c in range(5)), 1)
    return cnf


def rosters() -> CNF:
    staff = grid(6, 14)
    cnf = over(84, ([-x for x in days[i : i + 4]] for days in staff for i in range(11)))
    for days in staff:
        add(cnf, CardEnc.atmost, days, 9)
    for day in zip(*staff, strict=True):
        add(cnf, CardEnc.equals, day, 3)
    return cnf


PROBLEMS = [committees, knapsacks, packings, guards, margins, latin_squares, rosters]
