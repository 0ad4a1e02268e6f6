"""Keep the quickest set of regression tests that kills every mutant, and critical mutants twice.
Variables are plain test numbers, and "twice" is written as one clause for each test left out."""

import random

from pysat.formula import WCNF

ANSWER = 1126
TESTS, MUTANTS = 300, 190


def kill_matrix():
    rng = random.Random(102)
    seconds = {test: rng.randint(5, 90) for test in range(1, TESTS + 1)}
    mutants = []
    for _ in range(MUTANTS):
        killers = rng.sample(range(1, TESTS + 1), rng.randint(5, 14))
        mutants.append((killers, rng.random() < 0.3))
    return seconds, mutants


def build():
    seconds, mutants = kill_matrix()
    formula = WCNF()
    for killers, critical in mutants:
        if critical:
            for left_out in killers:
                formula.append([test for test in killers if test != left_out])
        else:
            formula.append(killers)
    for test, duration in seconds.items():
        formula.append([-test], weight=duration)
    return formula


def natural(m):
    seconds, mutants = kill_matrix()
    keep = {test: m.new_bool_var("") for test in seconds}
    for killers, critical in mutants:
        m.add(sum(keep[test] for test in killers) >= (2 if critical else 1))
    m.minimize(sum(seconds[test] * keep[test] for test in seconds))
