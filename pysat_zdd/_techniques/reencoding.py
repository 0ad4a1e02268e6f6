"""Re-encoding: the clauses go through one ZDD, and the nodes that they share get variables."""

from __future__ import annotations

from .._base.flat import Flat, ints
from .._binding.elimination import Eliminate, Engine, Goal


def reencoding(formula: Flat, first_fresh: int, goal: Goal) -> Eliminate:
    task = Eliminate(formula, Engine.ORIGINAL, goal, named=ints())
    task.first_fresh, task.max_literals = first_fresh, len(formula.literals)
    return task
