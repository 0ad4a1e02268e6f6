"""The diagrams' side of a `Solver`: its clauses, and what is known about their parts."""

from __future__ import annotations

from dataclasses import dataclass, replace

from .._base.flat import Flat, Ints, ints
from .._binding.arguments import TraceUnits
from .._binding.elimination import Eliminate, Eliminated, Engine, Reduce
from .._binding.jobs import Status
from .._binding.reduction import Reduction
from .._planning import planner
from .._planning.problem import Problem
from .._running.portfolio import Attempt, Contest, components, settle_all
from .._running.run import Run


@dataclass(frozen=True)
class Refutation:
    plan: str
    core: list[int]
    task: Reduce | None  # refutes what the core leaves of some clauses; None if propagation does


@dataclass(frozen=True)
class Model:
    plan: str
    literals: list[int]


class Analysis:
    def __init__(self) -> None:
        self.clauses = Flat()
        # The parts of the last satisfiable call. Those that stay the same are not solved again.
        self._solved: dict[bytes, Attempt] = {}

    def add(self, clause: Ints) -> None:
        literals, size = self.clauses.literals, len(clause)
        literals += clause  # not a call, so Ctrl-C can't part it from the next line
        self.clauses.sizes.append(size)

    def extend(self, clauses: Flat) -> None:
        literals, sizes = self.clauses.literals, self.clauses.sizes
        literals += clauses.literals
        sizes += clauses.sizes

    def decide(self, run: Run, assumed: list[int]) -> Refutation | Model:
        formula = Flat(
            self.clauses.literals + ints(assumed), self.clauses.sizes + ints([1]) * len(assumed)
        )
        units = run.require(run.execute(Eliminate(formula, Engine.UNITS, threads=1)))
        if units.status == Status.REFUTED:
            return Refutation("unit propagation", _core(run, formula, Flat(), assumed), None)
        parts = {_key(part): part for part in components(replace(units.residual, ids=None))}
        self._solved = {key: known for key, known in self._solved.items() if key in parts}
        unsolved = [key for key in parts if key not in self._solved]
        winners = settle_all(run, [_contest(run, parts[key], bool(assumed)) for key in unsolved])
        if winners and winners[0].outcome.status == Status.REFUTED:
            plan, used = winners[0].plan, winners[0].outcome.core
            core = _core(run, formula, used or plan.task.formula, assumed)
            return Refutation(str(plan), core, plan.task)
        for key, winner in zip(unsolved, winners, strict=True):
            self._solved[key] = Attempt(winner.plan, _with_trail(run, winner))
        return self._model(Reduction(formula).then(units), formula.variables())

    def _model(self, reduction: Reduction, variables: set[int]) -> Model:
        plan = "unit propagation"
        for known in self._solved.values():
            reduction, plan = reduction.then(known.outcome), str(known.plan)
        values: Ints = reduction.restore(ints(), max(variables, default=0))
        return Model(plan, [literal for literal in values if abs(literal) in variables])


def _key(part: Flat) -> bytes:
    return (ints([len(part)]) + part.sizes + part.literals).tobytes()


def _contest(run: Run, part: Flat, wants_core: bool) -> Contest:
    task = Eliminate(part, Engine.BDD_BUCKETS)
    problem = Problem(run, task, other_engines=[Engine.ZDD_BUCKETS], wants_core=wants_core)
    return Contest(run, task, planner.plans(problem))


def _with_trail(run: Run, winner: Attempt) -> Eliminated:
    if winner.outcome.has_residual:
        return winner.outcome
    return run.require(run.execute(replace(winner.plan.task, full_trail=True)))


def _core(run: Run, formula: Flat, used: Flat, assumed: list[int]) -> list[int]:
    if not assumed:
        return []
    needed = set(run.require(run.execute(TraceUnits(formula, used))).units)
    return [literal for literal in dict.fromkeys(assumed) if literal in needed]
