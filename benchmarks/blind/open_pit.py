"""Dig a limited number of blocks from an open pit, paying for waste dug and for ore left behind.
Wall slopes are Atom and Implies formulas, and the limit is a k-modulo totalizer."""

import random

from pysat.card import CardEnc, EncType
from pysat.formula import CNF, WCNF, And, Atom, Formula, Implies

ANSWER = 3320
WIDTH, DEPTH, MOST_BLOCKS = 12, 4, 90


def deposit():
    rng = random.Random(107)
    value = {}
    for level in range(DEPTH):
        for east in range(level, WIDTH - level):
            for north in range(level, WIDTH - level):
                is_ore = rng.random() < 0.25 + 0.12 * level
                gain = rng.randint(5, 30 + 25 * level) if is_ore else -rng.randint(3, 9)
                value[level, east, north] = gain
    return value


def overburden(level, east, north):
    steps = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)] if level else []
    return [(level - 1, east + across, north + along) for across, along in steps]


def build():
    value = deposit()
    Formula.cleanup()
    dug = {block: Atom(f"dug{block}") for block in value}
    slopes = And(
        *(
            Implies(dug[block], And(*(dug[cover] for cover in overburden(*block))))
            for block in value
            if overburden(*block)
        )
    )
    slopes.clausify()
    hard = CNF(from_clauses=list(slopes))
    pool = Formula.export_vpool()
    literal = {block: pool.id(atom) for block, atom in dug.items()}
    everything = list(literal.values())
    limit = CardEnc.atmost(everything, MOST_BLOCKS, vpool=pool, encoding=EncType.kmtotalizer)
    formula = WCNF()
    formula.extend(hard.clauses + limit.clauses)
    for block, gain in value.items():
        formula.append([literal[block] if gain > 0 else -literal[block]], weight=abs(gain))
    return formula


def natural(m):
    value = deposit()
    dug = {block: m.new_bool_var("") for block in value}
    for block in value:
        for cover in overburden(*block):
            m.add_implication(dug[block], dug[cover])
    m.add(sum(dug.values()) <= MOST_BLOCKS)
    all_ore = sum(gain for gain in value.values() if gain > 0)
    m.minimize(all_ore - sum(gain * dug[block] for block, gain in value.items()))
