"""The peers that take linear constraints. Building their models is not timed."""

import os
from importlib import import_module
from typing import Any

from pysat_zdd._base.flat import ints
from pysat_zdd._formats.instance import Instance
from pysat_zdd._problem.priced import Priced

from .clock import UNSOLVED, Clock, Figures, formula, problem
from .optimising import figures

Inequality = tuple[list[int], list[int], int]  # literals, their weights, and the most they weigh


def costs_of(given: Any) -> tuple[int, dict[int, int]]:
    """Of a file's objective: a constant, and a positive cost for each of some literals."""
    priced = Priced.of(Instance.with_costs(given), {}, ints())
    constant = int(priced.for_user(0))
    terms = zip(priced.costs.literals, priced.costs.weights, strict=True)
    return constant, {x: int(priced.for_user(weight)) - constant for x, weight in terms}


class Program:
    def __init__(self, given: Any) -> None:
        self.variables, self.constant, self.costs = given.nv, 0, dict[int, int]()
        self.clauses = list(given.hard if hasattr(given, "soft") else given.clauses)
        self.inequalities: list[Inequality] = [
            (literals, weights[0] if weights else [1] * len(literals), most)
            for literals, most, *weights in getattr(given, "atmosts", ())
        ]
        if not hasattr(given, "soft"):
            self.constant, self.costs = costs_of(given)
            return
        for clause, weight in zip(given.soft, given.wght, strict=True):
            if len(clause) != 1:
                self.variables += 1
                self.clauses.append([*clause, self.variables])
            paid = -clause[0] if len(clause) == 1 else self.variables
            self.costs[paid] = self.costs.get(paid, 0) + weight


def _state(program: Program, cp_model: Any, model: Any) -> None:
    values = [model.new_bool_var("") for _ in range(program.variables)]

    def terms(literals: Any) -> list[Any]:
        return [values[x - 1] if x > 0 else ~values[-x - 1] for x in literals]

    for clause in program.clauses:
        model.add_bool_or(terms(clause))
    for literals, weights, most in program.inequalities:
        if sum(map(abs, [most, *weights])) >= 2**62:
            raise OverflowError
        model.add(cp_model.LinearExpr.weighted_sum(terms(literals), weights) <= most)
    if costs := program.costs:
        total = cp_model.LinearExpr.weighted_sum(terms(costs), list(costs.values()))
        model.minimize(total + program.constant)


def cp_sat(clock: Clock, source: str, **variant: Any) -> Figures:
    """A modelled problem is stated in CP-SAT's own terms, with integers and intervals."""
    cp_model = import_module("ortools.sat.python.cp_model")
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    try:
        if module := problem(source):
            module.natural(model, **variant)
        else:
            _state(Program(formula(source)), cp_model, model)
    except OverflowError:
        return UNSOLVED
    solver.parameters.num_workers = max(8, os.cpu_count() or 1)
    solver.parameters.max_time_in_seconds = clock.limit
    with clock.lenient():
        code = solver.solve(model)
    if code in (cp_model.UNKNOWN, cp_model.MODEL_INVALID):
        return UNSOLVED
    if code == cp_model.INFEASIBLE or not model.has_objective():
        return {"answer": code != cp_model.INFEASIBLE}
    return figures(round(solver.objective_value), code == cp_model.OPTIMAL)


def highs(clock: Clock, source: str) -> Figures:
    highspy, program = import_module("highspy"), Program(formula(source))
    solver, count = highspy.Highs(), program.variables
    options = {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": clock.limit, "threads": 1}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.addVars(count, [0] * count, [1] * count)
    solver.changeColsIntegrality(count, range(count), [1] * count)

    def linear(literals: Any, weights: Any) -> tuple[dict[int, int], int]:
        factors, constant = dict[int, int](), 0
        for x, weight in zip(literals, weights, strict=True):
            factors[abs(x) - 1] = factors.get(abs(x) - 1, 0) + (weight if x > 0 else -weight)
            constant += weight * (x < 0)
        return factors, constant

    as_inequalities = [(it, [-1] * len(it), -1) for it in program.clauses]
    for literals, weights, most in as_inequalities + program.inequalities:
        row, constant = linear(literals, weights)
        solver.addRow(-highspy.kHighsInf, most - constant, len(row), [*row], [*row.values()])
    costs, constant = linear(program.costs, program.costs.values())
    solver.changeColsCost(len(costs), [*costs], [*costs.values()])
    with clock.lenient():
        solver.run()
    if not solver.getSolution().value_valid:
        return UNSOLVED
    cost = round(solver.getObjectiveValue()) + constant + program.constant
    return figures(cost, solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)
