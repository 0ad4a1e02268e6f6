"""One way to all models: the formula simplified, and the plans that compete for each part."""

from __future__ import annotations

from ..._base.fields import dataclass, replace
from ..._base.flat import Flat, Ints, ints, joined
from ..._binding.constraint import Constraint
from ..._binding.constraints import Constraints
from ..._binding.elimination import Eliminate, Engine, Goal, Reduce
from ..._binding.jobs import Status
from ..._running.portfolio import Contest, Plan, Supply, components
from ..._running.run import Run
from .. import effort, planner
from ..method import Orders
from ..problem import Problem
from ..sources.circuits import for_circuit
from . import networks
from .definitions import defined_variables
from .listing import Listing
from .subject import Subject


@dataclass(eq=False)
class _Part:
    task: Eliminate
    contest: Contest
    counted: set[int]
    may_be_listed: bool = False
    listing: Listing | None = None

    @property
    def is_open(self) -> bool:
        return self.contest.is_open or self.may_be_listed


def _plans(problem: Problem) -> Supply:
    """A bound on most of the variables costs the same under any order, and would blur the rest."""
    task, half = problem.task, len(problem.formula.variables()) // 2
    if not task.constraints or max(task.constraints.literals.sizes) <= half:
        return planner.plans(problem)
    local = replace(task, formula=Flat.of(it for it in task.formula if len(it) <= half))
    return (plan and _on_all(plan, task) for plan in planner.plans(replace(problem, task=local)))


def _on_all(plan: Plan[Reduce], whole: Eliminate) -> Plan[Reduce]:
    # Each sum rebuilds what is left of the bound's diagram.
    is_summing = isinstance(plan.task, Eliminate) and plan.task.engine == Engine.NUMBER_BUCKETS
    weight = effort.SUMMING_BOUND_WEIGHT if is_summing else plan.weight
    return replace(plan, task=replace(plan.task, formula=whole.formula), weight=weight)


class Route:
    """The models are any choice of one for each settled part, and of a value for each of `free`.

    The other counted variables follow from those.
    """

    def __init__(self, run: Run, goal: Goal, orders: Orders) -> None:
        self._run, self._goal, self._orders = run, goal, orders
        self._parts: list[_Part] = []
        self.rounds = 0  # that its newest parts have had
        self.is_refuted = False
        self.free: set[int] = set()
        self.counts: list[int] = []
        self.networks: list[Ints] = []

    @property
    def is_settled(self) -> bool:
        return self.is_refuted or not self._parts

    @property
    def is_open(self) -> bool:
        return self.is_settled or any(it.is_open for it in self._parts)

    @property
    def unsettled(self) -> list[Eliminate]:
        return [it.task for it in self._parts]

    def by_components(self, subject: Subject) -> Route:
        simplified, self.rounds = self._simplified(subject, Engine.LOCAL), 0
        by_variable: dict[int, list[Constraint]] = {}
        for it in subject.constraints:
            by_variable.setdefault(abs(it.literals[0]) if it.literals else 0, []).append(it)
        for part in components(simplified) if simplified else ():
            variables = part.variables()
            kept = variables & subject.counted
            task = Eliminate(part, Engine.BDD_BUCKETS, self._goal, frozen=ints(kept))
            bounds = (it for v in sorted(variables & by_variable.keys()) for it in by_variable[v])
            task.constraints = Constraints.of(bounds)
            defined = variables & subject.defined
            problem = Problem(self._run, task, self._orders, kept=kept, defined=defined)
            may_be_listed = not self._orders and len(part.literals) <= effort.LARGEST_FOR_ORACLE
            contest = Contest(self._run, task, _plans(problem))
            self._parts.append(_Part(task, contest, kept, may_be_listed))
        return self

    def as_circuit(self, subject: Subject) -> Route:
        """That needs the formula as it was, with its gates whole."""
        if whole := self._simplified(subject, Engine.UNITS):
            kept = whole.variables() & subject.counted
            task = Eliminate(whole, Engine.BDD_BUCKETS, self._goal)
            plans = for_circuit(self._run, whole, ints(kept))
            self._parts.append(_Part(task, Contest(self._run, task, plans), kept))
        return self

    def _simplified(self, subject: Subject, engine: Engine) -> Flat:
        # The clause that a constraint implies stands for it in components and orders.
        implied = Flat.of(it.literals for it in subject.constraints)
        task = Eliminate(subject.formula, engine, Goal.COUNT, frozen=ints(subject.counted))
        task.pinned, task.threads = ints(subject.pinned | implied.variables()), 1
        outcome = self._run.require(self._run.execute(task))
        if outcome.status == Status.REFUTED or 0 in implied.sizes:
            self.is_refuted = True
            return Flat()
        rest = joined([outcome.residual, implied], with_ids=False)
        # Each counted variable that is eliminated was fixed, or defined by other counted ones.
        self.free |= subject.counted.difference(rest.variables(), outcome.eliminated)
        return rest

    def hide_defined(self, pinned: set[int]) -> None:
        """Simplification may then remove them, and sums may take them in any order."""
        for part in list(self._parts):
            if defined := defined_variables(self._run, part.task, part.counted, pinned):
                self._parts.remove(part)
                formula, bounds = part.task.formula, list(part.task.constraints or ())
                self.by_components(
                    Subject(formula, part.counted - defined, pinned, defined, bounds)
                )

    def round(self, has_rivals: bool = True) -> bool:
        """Whether that settles it."""
        self.rounds += 1
        for part in [it for it in self._parts if it.is_open]:
            if self.is_refuted:
                break
            part.contest.may_run_unbounded = len(self._parts) == 1 and not has_rivals
            if self._by_plans(part) or self._by_listing(part):
                self._parts.remove(part)
        return self.is_settled

    def _by_plans(self, part: _Part) -> bool:
        if winner := part.contest.first_of_round():
            self.is_refuted = winner.outcome.status == Status.REFUTED
            self.counts.append(winner.outcome.models)
            self.networks.append(winner.outcome.network)
        return bool(winner)

    def _by_listing(self, part: _Part) -> bool:
        if not part.may_be_listed or self.rounds < effort.FIRST_LISTING_ROUND:
            return False
        part.listing = listing = part.listing or Listing(self._run, part.task, part.counted)
        is_last = not part.contest.is_open  # a hard formula would keep it going for ever
        work = effort.LAST_LISTING_WORK if is_last else part.contest.budget * effort.LISTING_STEPS
        if not listing.ends_within(work):
            if is_last or not listing.is_open:
                part.may_be_listed, part.listing = False, None
            return False
        self.is_refuted = not listing.models
        self.counts.append(len(listing.models))
        if listing.models and self._goal == Goal.COMPILE:
            self.networks.append(networks.of_models(self._run, listing.variables, listing.models))
        return True
