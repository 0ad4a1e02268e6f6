"""Weights for an encoding, by a linear program: what it rejects must outweigh what it accepts.

The core names the choices that the weights so far get wrong. Whatever comes out, the bound is the
heaviest choice that is accepted, so the inequality holds.
"""

from __future__ import annotations

import random
from typing import Any

import numpy as np

from .._base.flat import Flat, Ints, longs
from .._binding.constraints import HEAVIEST, Weigh, Weighed
from .._binding.jobs import run_inline
from .._schedule.run import Run
from . import effort
from .highs import is_optimal, new_highs

_UNIT = 2**16


def _weighed(automaton: Ints, weights: Any, scale: float, **limits: Any) -> tuple[Ints, Weighed]:
    whole = longs(np.rint(np.maximum(weights, 0) * scale).astype(np.int64).tolist())
    return whole, run_inline(Weigh(automaton, whole, **limits))


def _add_rows(highs: Any, choices: Flat, lower: float, upper: float, bound_column: int) -> None:
    """Each choice's weight, less the bound."""
    ends, count = np.cumsum(choices.sizes, dtype=int), len(choices)
    columns = np.insert(np.asarray(choices.literals), ends, bound_column)
    entries = np.where(columns == bound_column, -1.0, 1.0)
    starts = ends + np.arange(count) - np.asarray(choices.sizes)
    highs.addRows(
        count, np.full(count, lower), np.full(count, upper), len(columns), starts, columns, entries
    )


def _some(choices: Flat, dice: random.Random) -> Flat:
    return Flat.of(dice.sample(list(choices), min(len(choices), effort.CHOICES_PER_ROUND)))


def _fractions(automaton: Ints, run: Run) -> Any:
    """The lowest bound, and under that the heaviest weights, as those say most to a sum."""
    size, highs = automaton[0], new_highs()
    highs.addVars(size + 1, np.zeros(size + 1), np.full(size + 1, HEAVIEST / _UNIT / (size + 1)))
    highs.changeColsCost(size + 1, np.arange(size + 1), [-0.25 / size] * size + [1])
    _add_rows(highs, Flat.of([i] for i in range(size)), -np.inf, 1, size)
    highs.setOptionValue("simplex_iteration_limit", effort.PIVOTS_PER_LINE * (size + 100))
    weights, most, dice = np.ones(size), 0.0, random.Random(0)
    for _ in range(effort.WEIGHING_ROUNDS):
        limits = {"most": int((most + 0.01) * _UNIT), "least": int((most + 0.99) * _UNIT)}
        _, found = _weighed(automaton, weights, _UNIT, wants_choices=True, **limits)
        if not (found.too_heavy or found.too_light):
            break
        run.check()
        _add_rows(highs, _some(found.too_heavy, dice), -np.inf, 0, size)
        _add_rows(highs, _some(found.too_light, dice), 1, np.inf, size)
        highs.run()
        if not is_optimal(highs):
            break
        *solved, most = highs.getSolution().col_value
        weights = np.array(solved)
    return weights


def fitted(automaton: Ints, run: Run) -> tuple[Ints, Weighed]:
    fractions = _fractions(automaton, run)
    for scale in effort.WEIGHT_SCALES:
        if (result := _weighed(automaton, fractions, scale))[1].describes:
            return result
    return _weighed(automaton, fractions, 1)
