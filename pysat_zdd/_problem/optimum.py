"""The board of a call that looks for the cheapest model."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from .._base.fields import replace
from .._base.flat import Ints, ints
from .._binding.constraints import HEAVIEST, ReplaceEncodings
from .._binding.improving import Problem
from .._binding.reduction import NoModel, Reduction
from .._schedule.log import log
from .._schedule.pieces import Native
from .._schedule.record import Record
from .._schedule.technique import progress
from .board import Board
from .decision import Decision
from .meaning import Meaning
from .priced import Priced
from .question import Question


class Optimum(Board):
    """Costs are in the problem's whole units. Having no model counts as one more than all costs."""

    def __init__(self, question: Question, problem: Priced, hint: Ints) -> None:
        """The question is whether there is any model."""
        super().__init__(question.run, question.techniques)
        self.question, self.problem, self.hint = question, problem, hint
        self.executor = question.executor
        self.meaning = Meaning(question.given, used=map(abs, problem.costs.literals))
        self.model: Ints | None = None  # the best so far, with a literal for each variable
        self.cost = problem.costs.total + 1
        self.bound = 0  # no model costs less
        self.finder = self.prover = ""  # the techniques behind the model and the bound
        self.explain: Callable[[Record], object] = bool  # writes the bound's reason to a trace
        # With constraints in the place of their encodings, and with each cost over the divisor.
        self.plain: Problem | None = None
        self.divisor = problem.costs.total // HEAVIEST + 1
        self.last_step: Decision | None = None  # whether any model is cheaper than a recent one

    @property
    def is_settled(self) -> bool:
        return self.bound >= self.cost

    def is_cheaper(self, values: Iterable[int]) -> bool:
        return self.problem.costs.of(self._tidied(values)) < self.cost

    def _tidied(self, values: Iterable[int]) -> set[int]:
        """A selector follows its clause, and any other cost without a value is not paid."""
        problem, truth = self.problem, set(values)
        missing = [x for x in problem.costs.literals if x not in truth and -x not in truth]
        truth.update(x if abs(x) in problem.soft_clauses else -x for x in missing)
        needless = problem.needless_costs(truth)
        truth.difference_update(needless)
        truth.update(-x for x in needless)
        return truth

    def take_model(self, values: Iterable[int], finder: str) -> bool:
        """False unless the values are a model, and cheaper than the best. Both are checked here."""
        problem = self.problem
        truth = self._tidied(values)
        own = ints(x for x in truth if abs(x) <= problem.variables and -x not in truth)
        try:
            model = Reduction(problem.clauses).restore(own, problem.variables)
        except NoModel:
            return False
        truth = set(model)
        # Variables that had no value have one now, which may satisfy a soft clause.
        if problem.needless_costs(truth):
            return self.take_model(model, finder)
        if (cost := problem.costs.of(truth)) >= self.cost:
            return False
        if not (truth.issuperset(problem.assumptions) and self.question.given.is_model(model)):
            return False
        self.model, self.cost, self.finder = model, cost, finder
        log("%.3f s: %s finds a model of cost %s", self.run.elapsed(), finder, self._shown(cost))
        return True

    def take_bound(
        self, bound: int, prover: str, explain: Callable[[Record], object] = bool
    ) -> bool:
        """The technique vouches that no model costs less."""
        if (bound := min(bound, self.problem.costs.total + 1)) <= self.bound:
            return False
        self.bound, self.prover, self.explain = bound, prover, explain
        log("%.3f s: %s proves a lower bound of %s", self.run.elapsed(), prover, self._shown(bound))
        return True

    async def raise_bound(
        self, bound: int, prover: str, explain: Callable[[Record], object] = bool
    ) -> None:
        if self.take_bound(bound, prover, explain):
            await progress()

    def _shown(self, cost: int) -> object:
        return self.problem.for_user(cost)

    async def read(self) -> None:
        """Posts the plain problem after a glance, and again if a longer reading finds more."""
        for reading in (self.meaning.glance, self.meaning.read):
            known = self.meaning.constraints
            await reading()
            if not self.plain or self.meaning.constraints is not known:
                self.plain = await self._plain()

    async def _plain(self) -> Problem:
        costs = self.problem.costs
        visible = ints(map(abs, costs.literals))
        task = ReplaceEncodings(self.question.formula, self.meaning.constraints, visible)
        left = self.run.require(await Native(task))
        coarse = costs.coarse(costs.total + 1, self.divisor)
        return Problem(replace(left.formula, ids=None), left.constraints, *coarse)
