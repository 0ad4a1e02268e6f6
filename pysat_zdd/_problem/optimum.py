"""The board of a call that looks for the cheapest model."""

from __future__ import annotations

from collections.abc import Callable

from .._base.errors import Error
from .._base.fields import replace
from .._base.flat import Ints, ints
from .._base.numbers import as_word
from .._binding.constraints import HEAVIEST, ReplaceEncodings
from .._binding.improving import Appraise, Problem
from .._binding.jobs import run_inline
from .._binding.reduction import require_room_for_model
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
        self.cluster = question.cluster
        require_room_for_model(problem.variables)
        self.meaning = Meaning(question.given, used=map(abs, problem.costs.literals))
        self.model: Ints | None = None  # the best so far, with a literal for each variable
        self.cost = problem.costs.total + 1
        self.bound = 0  # no model costs less
        self.finder = self.prover = ""  # the techniques behind the model and the bound
        self.explain: Callable[[Record], object] = bool  # writes the bound's reason to a trace
        # With constraints in the place of their encodings, and with each cost over the divisor.
        self.plain: Problem | None = None
        self.divisor = problem.costs.total // HEAVIEST + 1
        self.units = ints()  # literals that have been found to hold in every model
        self.last_step: Decision | None = None  # whether any model is cheaper than a recent one

    @property
    def is_settled(self) -> bool:
        if self.bound > self.cost:
            raise Error(f"internal error: {self.prover} has proved a bound above a model's cost")
        return self.bound == self.cost

    def take_model(self, values: Ints, finder: str) -> bool | None:
        """Whether they are cheaper than the best, or None if they are no model."""
        problem, given = self.problem, self.question.given
        task = Appraise(
            problem.clauses,
            given.constraints,
            problem.costs.literals,
            problem.soft_clauses,
            problem.variables,
            values,
        )
        found = run_inline(task)
        if not (found.finished and given.holds_unrounded(model := found.model)):
            return None
        if any(model[abs(x) - 1] != x for x in problem.assumptions):
            return None
        if (cost := sum(map(problem.costs.weights.__getitem__, found.paid))) >= self.cost:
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
        return as_word(self.problem.for_user(cost))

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
