"""Rebuild a slice of a nanocrystal from its atom counts along four lattice directions.
Each site is a variable, and each line is an equality encoded as a cardinality network."""

import collections
import itertools
import random

from pysat.card import CardEnc, EncType
from pysat.formula import CNF, IDPool

ANSWER = True
SIDE, PORES = 36, 14


def projections():
    rng = random.Random(110)
    sites = list(itertools.product(range(SIDE), repeat=2))
    atoms = set(sites)
    for x, y in rng.sample(sites, PORES):
        radius = rng.uniform(SIDE / 14, SIDE / 6)
        atoms -= {(u, v) for u, v in sites if (u - x) ** 2 + (v - y) ** 2 <= radius**2}
    lines = collections.defaultdict(list)
    for a, b in [(1, 0), (0, 1), (1, 1), (1, -1)]:
        for x, y in sites:
            lines[a, b, a * x + b * y].append((x, y))
    return sites, [(line, len(atoms.intersection(line))) for line in lines.values()]


def build():
    sites, counts = projections()
    pool = IDPool()
    occupied = {site: pool.id(site) for site in sites}
    formula = CNF()
    for line, count in counts:
        literals = [occupied[site] for site in line]
        equality = CardEnc.equals(literals, count, vpool=pool, encoding=EncType.cardnetwrk)
        formula.extend(equality.clauses)
    return formula


def natural(m):
    sites, counts = projections()
    occupied = {site: m.new_bool_var("") for site in sites}
    for line, count in counts:
        m.add(sum(occupied[site] for site in line) == count)
