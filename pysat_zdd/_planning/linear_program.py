"""Looks for factors under which inequalities add up to a contradiction (Farkas's lemma).

What comes out is only a suggestion: the core adds the constraints up in exact integers.
Importing HiGHS takes longer than most formulas do, so this module is imported on demand.
"""

from __future__ import annotations

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import highspy
import numpy as np

from .._base.flat import Flat, ints
from .._binding.arguments import Argument, Constraints
from .._running.run import Run
from . import effort

_TOLERANCE = 1e-6


class _Program:
    """Minimises the shortfalls. Then the dual values are the factors, between 0 and 1."""

    def __init__(self, system: Constraints) -> None:
        literals = np.array(system.literals.literals)
        self.sizes = np.array(system.literals.sizes)
        self._row_of = np.repeat(np.arange(len(system)), self.sizes)
        variables, self._columns = np.unique(np.abs(literals), return_inverse=True)
        self._signs = np.sign(literals).astype(float)
        self._variables = len(variables)
        self._bounds = np.array(system.bounds) - self._by_row(self._signs < 0)
        self.rows = np.empty(0, dtype=int)  # those that the solver has, in its order

        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        options: dict[str, bool | int | str] = {
            "output_flag": False,
            "solver": "simplex",
            "parallel": "off",
            "threads": 1,
            "presolve": "off",
        }
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
        self._highs.setOptionValue("simplex_iteration_limit", effort.PIVOTS_PER_LOOK)
        self._highs.addVars(len(variables), np.zeros(len(variables)), np.ones(len(variables)))

    def _by_row(self, values: Any) -> Any:
        return np.bincount(self._row_of, values, len(self.sizes))

    def add(self, is_new: Any) -> None:
        rows, entries = np.flatnonzero(is_new), is_new[self._row_of]
        count, ones = len(rows), np.ones(len(rows))
        starts = np.cumsum(self.sizes[rows]) - self.sizes[rows]
        matrix = int(entries.sum()), starts, self._columns[entries], self._signs[entries]
        self._highs.addRows(count, self._bounds[rows], ones * np.inf, *matrix)
        each = np.arange(count)
        self._highs.addCols(
            count, ones, 0 * ones, ones * np.inf, count, each, each + len(self.rows), ones
        )
        self.rows = np.concatenate([self.rows, rows])

    def solve_a_little(self) -> bool | None:
        """None while it is not done; False if the solver has failed."""
        # HiGHS gives each thread a scheduler for good, so the program's threads must not run it.
        with ThreadPoolExecutor(1) as aside:
            aside.submit(self._highs.run).result()
        status = self._highs.getModelStatus()
        if status == highspy.HighsModelStatus.kIterationLimit:
            return None
        return bool(status == highspy.HighsModelStatus.kOptimal)

    def duals(self) -> Any:
        """None unless there is a shortfall."""
        has_shortfall = self._highs.getObjectiveValue() > _TOLERANCE * 100
        return np.array(self._highs.getSolution().row_dual) if has_shortfall else None

    def violated(self) -> Any:
        values = np.array(self._highs.getSolution().col_value)[: self._variables]
        is_short = self._by_row(self._signs * values[self._columns]) < self._bounds - _TOLERANCE
        is_short[self.rows] = False
        return is_short

    def is_refuted_by(self, factors: Any) -> bool:
        by_row = np.zeros(len(self.sizes))
        by_row[self.rows] = factors
        total = np.bincount(self._columns, self._signs * by_row[self._row_of])
        return bool(total[total > 0].sum() < by_row @ self._bounds)


def _whole_factors(program: _Program, duals: Any) -> Any:
    """The smallest that will do. Rounding is harmless while the shortfall outweighs it."""
    for scale in (*range(1, 61), *(2**power for power in range(6, 25))):
        factors = np.rint(np.maximum(duals, 0) * scale)
        if program.is_refuted_by(factors):
            return factors
    return None


def refutation(system: Constraints, run: Run) -> Generator[None, None, Argument | None]:
    """Yields after each stretch of pivots, for the caller to decide how many it can have."""
    program = _Program(system)
    # Most short clauses and small cliques never matter, so they come in once they are violated.
    program.add(program.sizes >= min(effort.FIRST_ROW_SIZE, np.median(program.sizes)))
    while True:
        while (is_solved := program.solve_a_little()) is None:
            run.check("solving a linear program")
            yield
        if not is_solved:
            return None
        if (duals := program.duals()) is not None:
            break
        if not (is_new := program.violated()).any():
            return None
        program.add(is_new)
        run.check("solving a linear program")
        yield
    if (factors := _whole_factors(program, duals)) is None:
        return None
    used = np.flatnonzero(factors)
    constraints = system.only(program.rows[used].tolist())
    return Argument(constraints, 0, Flat.of([range(len(used))]), ints(map(int, factors[used])))
