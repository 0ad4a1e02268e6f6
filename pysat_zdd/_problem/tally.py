"""The board of a call that counts models, or compiles them to a network."""

from __future__ import annotations

import math
from collections.abc import Container, Sequence

from .._base.fields import dataclass, field, replace
from .._base.flat import Flat, Ints, ints, joined
from .._binding.constraint import Constraint
from .._binding.constraints import Constraints
from .._binding.elimination import Eliminate, Engine, Goal
from .._binding.jobs import Status
from .._schedule.pieces import Native
from .._schedule.run import Run
from .board import Board
from .meaning import Meaning
from .method import Orders
from .part import Attempt, Part, components
from .stated import Stated


@dataclass(frozen=True)
class Subject:
    """What is counted."""

    formula: Flat
    counted: set[int]
    pinned: set[int] = field(default_factory=set)  # counted, and the network must have them
    defined: set[int] = field(default_factory=set)  # hidden, but the counted ones define them
    constraints: Sequence[Constraint] = ()  # inequalities that hold too

    def with_units(self, units: Sequence[int]) -> Subject:
        implied = Flat(ints(units), ints([1]) * len(units))
        return replace(self, formula=joined([self.formula, implied], with_ids=False))


@dataclass
class Models:
    """They are any choice of one for each settled part, and of a value for each free variable.

    The other counted variables follow from those.
    """

    is_refuted: bool = False
    free: set[int] = field(default_factory=set)
    counts: list[int] = field(default_factory=list)
    networks: list[Ints] = field(default_factory=list)

    @property
    def count(self) -> int:
        return 0 if self.is_refuted else math.prod(self.counts) << len(self.free)


class Tally(Board):
    def __init__(
        self,
        run: Run,
        techniques: Container[str],
        given: Stated,
        subject: Subject,
        goal: Goal,
        orders: Orders,
    ) -> None:
        super().__init__(run, techniques)
        self.subject, self.goal, self._orders = subject, goal, orders
        self.meaning = Meaning(given)
        self.has_begun = False  # whether the first parts are there, and have had a glance
        self.has_inequalities = False  # in place of their encodings
        self.units: list[int] = []  # that have been found to hold in every model
        self.answer: Models | None = None
        self._models = Models()  # of the parts that are settled
        self._open: dict[Part, None] = {}

    @property
    def open_parts(self) -> list[Part]:
        return list(self._open)

    def subject_of(self, part: Part) -> Subject:
        constraints = list(part.task.constraints or ())
        counted, defined = set(part.kept), set(part.defined)
        pinned = self.subject.pinned & counted
        return Subject(part.task.formula, counted, pinned, defined, constraints)

    async def simplified(self, subject: Subject, engine: Engine) -> tuple[Flat, set[int]] | None:
        """What is left, and the counted variables that are free. None if there is no model."""
        # The clause that a constraint implies stands for it in components and orders.
        implied = Flat.of(it.literals for it in subject.constraints)
        task = Eliminate(subject.formula, engine, Goal.COUNT, frozen=ints(subject.counted))
        task.pinned = ints(subject.pinned | implied.variables())
        outcome = self.run.require(await Native(task, reports=True))
        if outcome.status == Status.REFUTED or 0 in implied.sizes:
            return None
        rest = joined([outcome.residual, implied], with_ids=False)
        # Each counted variable that is eliminated was fixed, or defined by other counted ones.
        return rest, subject.counted.difference(rest.variables(), outcome.eliminated)

    async def start_with(self, subject: Subject) -> None:
        """The whole formula, in this form. What was settled in an earlier one is dropped."""
        left = await self.simplified(subject, Engine.LOCAL)
        for part in self.open_parts:
            self._close(part)
        self._models = Models()
        self._add(subject, left)

    async def rewrite(self, part: Part, subject: Subject) -> None:
        """Puts a simpler form with the same count in the part's place."""
        left = await self.simplified(subject, Engine.LOCAL)
        if part.is_open:
            self._close(part)
            self._add(subject, left)

    def _add(self, subject: Subject, left: tuple[Flat, set[int]] | None) -> None:
        if not left:
            self.answer = Models(is_refuted=True)
            return
        formula, free = left
        self._models.free |= free
        by_variable: dict[int, list[Constraint]] = {}
        for it in subject.constraints:
            by_variable.setdefault(abs(it.literals[0]), []).append(it)
        for component in components(formula) if formula else ():
            variables = component.variables()
            kept = variables & subject.counted
            task = Eliminate(component, Engine.BDD_BUCKETS, self.goal, frozen=ints(kept))
            bounds = (it for v in sorted(variables & by_variable.keys()) for it in by_variable[v])
            task.constraints = Constraints.of(bounds)
            part = Part(task, self._orders, kept=kept, defined=variables & subject.defined)
            self.add(part)
            self._open[part] = None
            # A bound on most of the variables costs the same in any order, and would blur the rest.
            half = len(variables) // 2
            if task.constraints and max(task.constraints.literals.sizes) > half:
                part.outline = Flat.of(it for it in component if len(it) <= half)
        self._note_end()

    async def accept(self, part: Part, attempt: Attempt) -> None:
        outcome = attempt.outcome
        self.settle(part, None if attempt.refutes else outcome.models, outcome.network)

    def settle(self, part: Part, count: int | None, network: Ints) -> None:
        """Without a count the part has no model."""
        self._close(part)
        self._models.is_refuted = count is None
        self._models.counts.append(count or 0)
        self._models.networks.append(network)
        self._note_end()

    def _close(self, part: Part) -> None:
        part.is_open = False
        del self._open[part]

    def _note_end(self) -> None:
        if self._models.is_refuted or not self._open:
            self.answer = self._models
