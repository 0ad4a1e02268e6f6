"""A problem as an integer program in HiGHS, which is slow to import."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from ..._base.flat import Ints, ints
from ..._binding.improving import Problem
from ..._problem.highs import is_optimal

# A neighbourhood is itself the work of a heuristic, and there will be many more.
_FOR_SMALL: dict[str, Any] = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 1,
}


class IntegerProgram:
    def __init__(self, problem: Problem, seed: int) -> None:
        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        self._highs = highs
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "random_seed": seed}
        self._set(options)
        self._variables = np.array(sorted(problem.variables()), dtype=np.int32)
        count, costly = len(self._variables), np.asarray(problem.costly, dtype=np.int32)
        costs = np.zeros(count)
        costs[self._columns(costly)] = np.sign(costly) * np.asarray(problem.costs, dtype=float)
        highs.addVars(count, np.zeros(count), np.ones(count))
        highs.changeColsCost(count, np.arange(count), costs)
        highs.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
        clauses, others = problem.formula, problem.constraints
        self._add_rows(clauses, np.ones(len(clauses.literals)), np.ones(len(clauses)))
        self._add_rows(others.literals, others.weights, others.bounds)
        self.best: Ints | None = None
        self.pivots = 0

    def _set(self, options: dict[str, Any]) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _columns(self, literals: Any) -> Any:
        return np.searchsorted(self._variables, np.abs(literals))

    def _add_rows(self, lists: Any, weights: Any, bounds: Any) -> None:
        """HiGHS refuses a column twice in a row, so a repeated literal counts once."""
        literals, count = np.asarray(lists.literals, dtype=np.int32), len(lists)
        rows = np.repeat(np.arange(count), np.asarray(lists.sizes, dtype=np.int32))
        _, firsts = np.unique(
            rows * len(self._variables) + self._columns(literals), return_index=True
        )
        literals, rows = literals[firsts], rows[firsts]
        entries = np.sign(literals) * np.asarray(weights, dtype=float)[firsts]
        lower = np.asarray(bounds, dtype=float) + np.bincount(rows, np.minimum(entries, 0), count)
        starts, columns = np.searchsorted(rows, np.arange(count)), self._columns(literals)
        upper = np.full(count, np.inf)
        self._highs.addRows(count, lower, upper, len(entries), starts, columns, entries)

    def _as_model(self, values: Any) -> Ints:
        return ints(np.where(np.asarray(values) > 0.5, self._variables, -self._variables).tolist())

    def solve(
        self,
        start: Ints | None,
        nodes: int,
        report: Callable[[Ints], object] | None = None,
        is_small: bool = False,
    ) -> bool:
        """True if HiGHS believes that it is done. `report` gets each better model on the way."""
        highs, count = self._highs, len(self._variables)
        if not count:
            return True
        self._set({"mip_max_nodes": nodes} | (_FOR_SMALL if is_small else {}))
        if start is not None:
            values = np.isin(self._variables, np.asarray(start)).astype(float)
            highs.setSolution(count, np.arange(count), values)
        if report:
            highs.cbMipImprovingSolution.subscribe(
                lambda event: report(self._as_model(event.data_out.mip_solution))
            )
        highs.run()
        self.pivots = highs.getInfoValue("simplex_iteration_count")[1]
        if (solution := highs.getSolution()).value_valid:
            self.best = self._as_model(solution.col_value)
            if report:
                report(self.best)
        return is_optimal(highs) or highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
