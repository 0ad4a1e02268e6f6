"""Give each lightpath of a fibre ring a direction and a wavelength that no link carries twice.
Every at-most-one is a hand-written commander encoding over groups of three."""

import collections
import itertools
import random

from pysat.formula import CNF, IDPool

ANSWER = False
NODES, LIGHTPATHS, SHORTFALL = 10, 44, 1


def ring():
    rng = random.Random(112)
    ends = [sorted(rng.sample(range(NODES), 2)) for _ in range(LIGHTPATHS)]
    routes = [(set(range(a, b)), set(range(NODES)) - set(range(a, b))) for a, b in ends]
    busiest_cut = max(
        sum((first in clockwise) != (second in clockwise) for clockwise, _ in routes)
        for first, second in itertools.combinations(range(NODES), 2)
    )
    return routes, (busiest_cut + 1) // 2 - SHORTFALL


def at_most_one(formula, pool, literals):
    if len(literals) <= 4:
        formula.extend([-a, -b] for a, b in itertools.combinations(literals, 2))
        return
    commanders = []
    for start in range(0, len(literals), 3):
        group = literals[start : start + 3]
        commander = pool.id()
        at_most_one(formula, pool, group)
        formula.extend([-literal, commander] for literal in group)
        formula.append([-commander, *group])
        commanders.append(commander)
    at_most_one(formula, pool, commanders)


def build():
    routes, wavelengths = ring()
    pool = IDPool()
    formula = CNF()
    users = collections.defaultdict(list)
    for path, both_ways in enumerate(routes):
        options = []
        for way, wavelength in itertools.product((0, 1), range(wavelengths)):
            options.append(pool.id((path, way, wavelength)))
            for link in sorted(both_ways[way]):
                users[link, wavelength].append(options[-1])
        formula.append(options)
        at_most_one(formula, pool, options)
    for literals in users.values():
        at_most_one(formula, pool, literals)
    return formula


def natural(m):
    routes, wavelengths = ring()
    users = collections.defaultdict(list)
    for both_ways in routes:
        options = []
        for links, wavelength in itertools.product(both_ways, range(wavelengths)):
            options.append(m.new_bool_var(""))
            for link in sorted(links):
                users[link, wavelength].append(options[-1])
        m.add_exactly_one(options)
    for literals in users.values():
        m.add_at_most_one(literals)
