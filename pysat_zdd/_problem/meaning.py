"""What a formula means beside its clauses: the constraints that it states, and those it encodes.

They are recovered once, and sums, symmetry and counting all read them here. An encoder writes one
run of clauses, which the core reads back as an inequality; docs/modelling.md says which it can.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

from .._base.fields import dataclass, replace
from .._base.flat import Flat, ints
from .._binding.constraint import Constraint
from .._binding.constraints import Constraints, LeaveOut, Recover, Relate, Related, RunsRead
from .._binding.jobs import run_inline
from .._schedule.log import log
from .._schedule.pieces import Native
from .._schedule.technique import Failure, Work, together, until, warn_of
from .._schedule.threads import OnThread
from . import effort
from .cache import Cache
from .stated import Stated
from .weights import weighed


@dataclass(frozen=True)
class Linear:
    """A formula's constraints for a linear program. Those that gates and integers imply are only
    claims, so whoever uses one must have the verifier check it."""

    constraints: Constraints
    coverage: float  # about the share of the clauses that they stand for
    gain: float  # the part of that which the claims add
    related: Related | None

    def versions(self) -> list[Constraints]:
        """A search first does without the clauses of all encodings, though some may say more."""
        has_inexact = any(it.support and not it.is_exact for it in self.constraints)
        return [self.constraints.trusted(), *[self.constraints] * has_inexact]


class Meaning:
    def __init__(self, given: Stated, cache: Cache | None = None, used: Iterable[int] = ()) -> None:
        """`used` are variables that matter beside the formula, and so belong to no encoding."""
        self.formula, self._given, self._cache = given.formula, given, cache or Cache()
        self.stated = given.constraints or Constraints()
        self._used = ints({*used, *self.stated.literals.variables()})
        self._runs: RunsRead | None = None
        self._work = 0  # that the last reading has had
        self.constraints = self.stated  # with all that has been read so far
        self.is_final = False

    @property
    def has_been_read(self) -> bool:
        """Whether it has had a first, quick reading."""
        return self._runs is not None or self.is_final

    @property
    def is_mostly_read(self) -> bool:
        """Whether it has had a second reading too. A third takes seconds, and seldom adds much."""
        return self.is_final or self._work > effort.FIRST_READING_WORK

    @property
    def coverage(self) -> float:
        """The share of the clauses that the constraints stand for."""
        read = self._runs.covered if self._runs else 0
        return (len(self.stated.supports.literals) + read) / max(1, len(self.formula))

    @property
    def is_worth_using(self) -> bool:
        return bool(self.stated) or self.coverage * effort.CLAUSES_PER_ENCODED >= 1

    async def glance(self) -> None:
        """Reads the encodings that take no BDD."""
        if not self._runs:
            await self._read(0)

    async def read(self, most_work: float = effort.MOST_READING_WORK) -> None:
        """Reads again and again with more work, as long as that may cover enough of the formula."""
        await self.glance()
        while self._may_gain() and self._work < most_work:
            if self._work == effort.FIRST_READING_WORK:
                await self._weigh()
            await self._read(max(effort.FIRST_READING_WORK, self._work * effort.READING_GROWTH))
        await self._weigh()
        self._keep()
        self.is_final = True
        log(
            "%d constraints stand for %.0f%% of the clauses",
            len(self.constraints),
            100 * self.coverage,
        )

    async def relate(self) -> Linear:
        """The constraints so far, with those that gates and integers imply."""
        known, ticks = self.constraints, effort.CLIQUE_TICKS
        ticks += effort.CLIQUE_TICKS_PER_LITERAL * len(self.formula.literals)
        coverage = self.coverage
        if not (related := await Native(Relate(self.formula, known, ticks), ticks)).finished:
            return Linear(known, coverage, 0, None)
        log("%d cliques and %d sums of integers", len(related.cliques), len(related.sums))
        # A clique stands for the clauses of its pairs, or for the gates that take their place.
        pairs = sum(size * (size - 1) // 2 for size in related.cliques.literals.sizes if size > 3)
        clauses = pairs + len(related.sums.supports.literals) + len(related.digits)
        gain = clauses / max(1, len(self.formula))
        # A constraint that says nothing stands for the digits, so that they go with the sums.
        digits = [Constraint((), (), 0, support=related.digits)] if related.digits else []
        implied = Constraints.of(chain(related.sums, digits, related.cliques))
        if superseded := set(related.superseded):
            known = Constraints.of(it for place, it in enumerate(known) if place not in superseded)
        return Linear(_joined(known, implied), min(1, coverage + gain), gain, related)

    async def with_linear(self, work: Callable[[Linear], Work]) -> None:
        """Works on the linear view: after a glance if gates and integers are much of the formula,
        and else once most is read. It starts again only if that has brought more."""
        await until(lambda: self.has_been_read)
        early, linear = await self._relate_the_latest()
        if linear.gain < effort.TELLING_GAIN:
            await until(lambda: self.is_mostly_read)
            if len(self.constraints) != len(early):
                early, linear = await self._relate_the_latest()

        def is_outdated() -> bool:
            return self.is_final and len(self.constraints) != len(early)

        if not is_outdated():
            await together([work(linear)], until=is_outdated)
            await until(lambda: self.is_final)
        if is_outdated():
            await work(await self.relate())

    async def _relate_the_latest(self) -> tuple[Constraints, Linear]:
        """Some constraints and their view. It starts again if a reading brings more meanwhile."""
        known, views = self.constraints, list[Linear]()

        async def keep_view() -> None:
            views.append(await self.relate())

        await together([keep_view()], until=lambda: len(self.constraints) != len(known))
        return (known, views[0]) if views else await self._relate_the_latest()

    def _may_gain(self) -> bool:
        unread = self._runs.unread_clauses / max(1, len(self.formula)) if self._runs else 0
        return bool(unread) and (self.coverage + unread) * effort.CLAUSES_PER_ENCODED >= 1

    async def _read(self, work: int) -> None:
        stated, self._work = self._given.encodings, work
        task = Recover(self.formula, work, self._cache.constraints, stated.start, stated.stop)
        task.used = self._used
        promise = effort.DOUBTFUL_READING if work and not self.is_worth_using else 1
        if (runs := await Native(task, work + len(self.formula.literals), promise)).finished:
            self._runs, self.constraints = runs, _joined(self.stated, runs.found)

    async def _weigh(self) -> None:
        if not ((runs := self._runs) and runs.unweighed and self.is_worth_using):
            return
        try:
            more = await OnThread(partial(weighed, runs, self._cache.weights))
        except Failure as failure:
            warn_of("fitting weights", failure)
        else:
            self.constraints = _joined(self.constraints, Constraints.of(more))

    def _keep(self) -> None:
        if self._runs and self._cache.lasting_clauses:
            end = self._runs.clauses - (len(self.formula) - self._cache.lasting_clauses)
            read = (it for it in self.constraints if it.support and it.support[-1] < end)
            self._cache.constraints = Constraints.of(read)


def _joined(first: Constraints, second: Constraints) -> Constraints:
    return Constraints.of(chain(first, second)) if first and second else first or second


def without(formula: Flat, support: Iterable[int] = ()) -> Flat:
    """Tautologies go too, as supports don't count them."""
    return replace(run_inline(LeaveOut(formula, ints(support))).formula, ids=None)
