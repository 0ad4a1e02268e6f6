"""Talks into slots of a few rooms each, written with pysat.formula's Atom, And, Or and Implies.

CNF. There is one talk too many for the sessions that are open.
"""

import itertools
import random

from pysat.formula import CNF, And, Atom, Formula, Implies, Neg, Or

ANSWER = False  # 22 talks for 21 sessions; CP-SAT 9.15 agrees on natural()
SLOTS, ROOMS, CLOSED = 8, 3, {(0, 1), (0, 2), (7, 2)}
TALKS = SLOTS * ROOMS - len(CLOSED) + 1


def rules():
    rng = random.Random(6)
    clashes = rng.sample(list(itertools.combinations(range(TALKS), 2)), 30)
    return clashes, [(t, rng.randrange(SLOTS)) for t in range(TALKS)]


def build():
    Formula.set_context("talks")
    sessions = list(itertools.product(range(SLOTS), range(ROOMS)))
    at = {(t, s): Atom(f"talk {t} in {s}") for t in range(TALKS) for s in sessions}

    def during(t, slot):
        return Or(*[at[t, (slot, r)] for r in range(ROOMS)])

    clashes, away = rules()
    parts = [Or(*[at[t, s] for s in sessions]) for t in range(TALKS)]
    for s in sessions:
        for t in range(TALKS):
            others = [Neg(at[u, s]) for u in range(TALKS) if u != t]
            parts.append(Neg(at[t, s]) if s in CLOSED else Implies(at[t, s], And(*others)))
    parts += [
        Neg(And(during(a, slot), during(b, slot))) for a, b in clashes for slot in range(SLOTS)
    ]
    parts += [Neg(during(t, slot)) for t, slot in away]
    formula = And(*parts)
    formula.clausify()
    clauses = [list(clause) for clause in formula]
    Formula.cleanup("talks")
    Formula.set_context("default")
    return CNF(from_clauses=clauses)


def natural(m):
    sessions = [s for s in itertools.product(range(SLOTS), range(ROOMS)) if s not in CLOSED]
    at = {(t, s): m.new_bool_var("") for t in range(TALKS) for s in sessions}

    def during(t, slot):
        return sum(at[t, s] for s in sessions if s[0] == slot)

    clashes, away = rules()
    for t in range(TALKS):
        m.add_exactly_one(at[t, s] for s in sessions)
    for s in sessions:
        m.add_at_most_one(at[t, s] for t in range(TALKS))
    for (a, b), slot in itertools.product(clashes, range(SLOTS)):
        m.add(during(a, slot) + during(b, slot) <= 1)
    for t, slot in away:
        m.add(during(t, slot) == 0)
