"""The diagrams' side of a `Solver`: its clauses, and what is known about their parts."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Sequence
from functools import partial

from .._base.fields import dataclass, replace
from .._base.flat import Flat, Ints, ints, longs
from .._binding.arguments import Prove, Recovered, Search, Searched, TraceUnits
from .._binding.constraint import Constraint
from .._binding.elimination import Eliminate, Eliminated, Engine, Reduce
from .._binding.jobs import Status
from .._binding.reduction import Reduction
from .._planning import planner
from .._planning.constraints.stated import Stated, encoded
from .._planning.effort import FIRST_TICKS, TICKS_PER_LITERAL
from .._planning.problem import Known, Problem, SymmetryWish
from .._planning.sources.arguments import plan_for
from .._planning.sources.whole import plans as plans_on_whole
from .._running.ordered import OrderedFormula
from .._running.portfolio import Attempt, Contest, components, settle_all
from .._running.run import Run
from . import effort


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
    def __init__(self, needs_proof: bool = False, symmetry: bool = False) -> None:
        self._has_symmetry = symmetry
        self._symmetry: SymmetryWish | None = None  # of the call at hand
        self.clauses, self._needs_proof = Flat(), needs_proof
        # The parts of the last satisfiable call. Those that stay the same are not solved again.
        self._solved: dict[bytes, Attempt] = {}
        self._known = Known(is_kept=True)
        self._depth = 0  # of the last search that found an argument, in multiples of the first
        self._recovered: Recovered | None = (
            None  # by the last search, and brought up to date by each
        )

    def add(self, clause: list[int]) -> None:
        literals, more, size = self.clauses.literals, ints(clause), len(clause)
        literals += more  # not a call, so Ctrl-C can't part it from the next line
        self.clauses.sizes.append(size)

    def extend(self, clauses: Flat) -> None:
        literals, sizes = self.clauses.literals, self.clauses.sizes
        literals += clauses.literals
        sizes += clauses.sizes

    def decide(
        self,
        run: Run,
        assumed: list[int],
        offer: Callable[[list[int]], None],
        constraints: Sequence[Constraint] = (),
        enter: Callable[[set[int], OrderedFormula], None] = lambda *_: None,
    ) -> Refutation | Model:
        """`offer` gets values that may be close to a model, and `enter` an ordered formula.

        That comes after the variables that are the user's. Both may raise to end the work.
        """
        lists = [self.clauses.literals, assumed, *(it.literals for it in constraints)]
        variables = set(map(abs, set().union(*lists)))
        given = encoded(run, self.clauses, max(variables, default=0), constraints, ints(assumed))
        formula = given.formula
        if self._has_symmetry:
            self._symmetry = SymmetryWish(given.variables, ints(assumed), partial(enter, variables))
        whole = self._problem(run, formula, assumed)
        whole.stated, whole.known = given.constraints, self._known
        self._known.passing_clauses = len(formula) - len(self.clauses)
        rival = Contest(run, whole.task, plans_on_whole(whole))
        rival.may_run_unbounded = False
        units = run.require(run.execute(Eliminate(formula, Engine.UNITS, threads=1)))
        if units.status == Status.REFUTED:
            return Refutation("unit propagation", _core(run, formula, Flat(), assumed), None)
        residual = replace(units.residual, ids=None)

        def offer_own(guess: list[int]) -> None:
            offer([literal for literal in guess if abs(literal) in variables])

        if first := rival.first_of_round():
            return _from_whole(first, given, assumed, variables)
        winner = self._argue(self._problem(run, residual, assumed), offer_own)
        if not (winner := winner or self._settle(run, residual, assumed, rival)):
            return self._model(Reduction(formula).then(units), variables, given.variables)
        if winner.plan.is_on_whole:
            return _from_whole(winner, given, assumed, variables)
        used = winner.outcome.core or winner.plan.task.formula
        return Refutation(str(winner.plan), _core(run, formula, used, assumed), winner.plan.task)

    def _problem(self, run: Run, part: Flat, assumed: list[int]) -> Problem:
        problem = Problem(run, Eliminate(part, Engine.BDD_BUCKETS))
        problem.other_engines, problem.symmetry = [Engine.ZDD_BUCKETS], self._symmetry
        problem.assumed, problem.needs_proof = len(assumed), self._needs_proof
        return problem

    def _argue(self, problem: Problem, offer: Callable[[list[int]], None]) -> Attempt | None:
        """Searches for a refutation, as deep as earlier ones lay. Only after one, also deeper."""
        run, formula, depth = problem.run, problem.formula, self._depth or 1
        while not (found := self._search(run, formula, depth)).argument:
            if found.guess:
                offer(found.guess.tolist())
            depth *= effort.DEPTH_GROWTH
            if not (found.is_cut_short and self._depth and depth <= effort.MAX_DEPTH):
                return None
        contest = Contest(run, problem.task, iter([plan_for(problem, found.argument)]))
        with contextlib.closing(contest.round()) as attempts:
            if winner := next(filter(_refutes, attempts), None):
                self._depth = depth
        return winner

    def _search(self, run: Run, formula: Flat, depth: int) -> Searched:
        ticks = depth * (FIRST_TICKS + TICKS_PER_LITERAL * len(formula.literals))
        task = Search(formula, ticks, wants_recovered=True, earlier=self._recovered)
        found = run.require(run.execute(task))
        self._recovered = found.recovered
        return found

    def _settle(
        self, run: Run, residual: Flat, assumed: list[int], rival: Contest
    ) -> Attempt | None:
        """All plans, on each part. Returns the one that refutes, or else has solved every part."""
        parts = {_key(part): part for part in components(residual)}
        self._solved = {key: known for key, known in self._solved.items() if key in parts}
        unsolved = [key for key in parts if key not in self._solved]
        problems = (self._problem(run, parts[key], assumed) for key in unsolved)
        contests = [Contest(run, it.task, planner.plans(it)) for it in problems]
        winners = settle_all(run, contests, rival)
        if winners and winners[0].plan.is_on_whole:
            return winners[0]
        if winners and _refutes(winners[0]):
            if isinstance(winners[0].plan.task, Prove):
                self._depth = self._depth or 1
            return winners[0]
        for key, winner in zip(unsolved, winners, strict=True):
            self._solved[key] = Attempt(winner.plan, _with_trail(run, winner))
        return None

    def _model(self, reduction: Reduction, variables: set[int], nv: int) -> Model:
        plan = "unit propagation"
        for known in self._solved.values():
            reduction, plan = reduction.then(known.outcome), str(known.plan)
        return _restored(plan, reduction, variables, nv)


def _restored(plan: str, reduction: Reduction, variables: set[int], nv: int) -> Model:
    values: Ints = reduction.restore(ints(), nv)
    return Model(plan, [literal for literal in values if abs(literal) in variables])


def _from_whole(
    winner: Attempt, given: Stated, assumed: list[int], variables: set[int]
) -> Refutation | Model:
    if not _refutes(winner):
        return _restored(
            str(winner.plan),
            Reduction(given.formula).then(winner.outcome),
            variables,
            given.variables,
        )
    units = {clause[0] for clause in winner.outcome.core if len(clause) == 1}
    units = units if winner.plan.has_core else set(assumed)
    core = [literal for literal in dict.fromkeys(assumed) if literal in units]
    # A replay must not use the other assumptions, which are the last clauses.
    ids = longs(range(1, len(given.formula) + 1))
    for position, literal in enumerate(assumed, len(ids) - len(assumed)):
        ids[position] *= literal in units
    task = replace(winner.plan.task, formula=replace(given.formula, ids=ids))
    return Refutation(str(winner.plan), core, task)


def _key(part: Flat) -> bytes:
    return (ints([len(part)]) + part.sizes + part.literals).tobytes()


def _refutes(attempt: Attempt) -> bool:
    return attempt.outcome.status == Status.REFUTED


def _with_trail(run: Run, winner: Attempt) -> Eliminated:
    if winner.outcome.has_residual:
        return winner.outcome
    return run.require(run.execute(replace(winner.plan.task, full_trail=True)))


def _core(run: Run, formula: Flat, used: Flat, assumed: list[int]) -> list[int]:
    if not assumed:
        return []
    needed = set(run.require(run.execute(TraceUnits(formula, used))).units)
    return [literal for literal in dict.fromkeys(assumed) if literal in needed]
