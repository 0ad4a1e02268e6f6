"""Minimum and sum, for a formula that is narrow but for its longest bound. It has no proof."""

from __future__ import annotations

from functools import partial

from ..._base.fields import replace
from ..._base.flat import Flat, ints, longs
from ..._binding.arguments import Argument, Prove
from ..._binding.constraint import Constraint
from ..._binding.constraints import Constraints
from ..._binding.elimination import Eliminate, Engine
from ..._binding.graph import Order
from ..._running.portfolio import Plan, Supply
from .. import effort
from ..constraints.recovery import without
from ..problem import Problem

_NAME, _MOST_ALLOWED = "minimum and sum", 2**30 - 1


def plans(problem: Problem, constraints: Constraints) -> Supply:
    if problem.needs_proof or problem.assumed > effort.LARGEST_WHOLE_CORE:
        return
    sizes, run = constraints.literals.sizes, problem.run
    longest = max(sizes)
    if longest <= effort.NARROW or sizes.count(longest) > 2:  # two are the halves of an equation
        return
    for bound in (it for it in constraints if len(it.literals) == longest):
        if not 0 <= (allowed := sum(bound.weights) - bound.bound) <= _MOST_ALLOWED:
            continue
        if len(problem.formula) - len(bound.support) > effort.LARGEST_EARLY_REST:
            yield None
        rest = without(problem.formula, bound.support)
        if not run.execute(Order(rest, max_width=effort.WIDEST_PLANNED), silent=True).finished:
            return
        if (order := run.execute(Order(rest, by_fill=True, max_width=effort.NARROW))).finished:
            task = Eliminate(rest, Engine.NUMBER_BUCKETS, levels=order.elimination, allowed=allowed)
            task.costly = ints(-x for x in bound.literals)
            task.costs = ints(min(it, allowed + 1) for it in bound.weights)
            plan = Plan("bdd", _NAME, task, effort.ARGUMENT_WEIGHT, only_refutes=True)
            yield replace(plan, has_core=False, if_done=partial(_model, problem, task, bound))


def _model(problem: Problem, task: Eliminate, bound: Constraint) -> Plan[Prove] | None:
    from ..._running.cdcl import extended  # PySAT's solvers are slow to import

    found = problem.run.execute(replace(task, full_trail=True), silent=True)
    used = task.formula.variables()
    values = found.residual.literals + ints(x for x in bound.literals if abs(x) not in used)
    if not (found.has_residual and (model := extended(problem.run, problem.formula, values))):
        return None
    present = problem.formula.variables()
    argument = Argument(Constraints(), 0, Flat(), longs(), has_model=True)
    argument.model = ints(x for x in model if abs(x) in present)
    return Plan("bdd", f"model by {_NAME}", Prove(problem.formula, argument))
