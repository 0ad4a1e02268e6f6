"""A part of a formula that diagrams work on, and the plans for it."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import accumulate, chain, pairwise
from typing import Generic, TypeVar

from .._base.fields import dataclass, field, replace
from .._base.flat import Flat, Ints, ints, joined
from .._base.naming import Naming
from .._binding.constraints import Constraints
from .._binding.elimination import Eliminate, Eliminated, Engine, Reduce
from .._binding.graph import Components, Ordered, Split
from .._binding.jobs import Status, run_inline
from .._schedule.record import Record
from . import effort
from .method import Orders

T = TypeVar("T", bound=Reduce, covariant=True)

ENGINE_OF = {
    Engine.ZDD_BUCKETS: "zdd",
    Engine.ORIGINAL: "zdd",
    Engine.NODE: "zdd",
    Engine.CLAUSE: "zdd",
    Engine.LOCAL: "local",
    Engine.BDD_BUCKETS: "bdd",
    Engine.NUMBER_BUCKETS: "bdd",
    Engine.BDD_DIRECT: "bdd-direct",
    Engine.BDD_FROM_ZDD: "bdd-from-zdd",
}
PAPER_STRATEGIES = {"original": Engine.ORIGINAL, "node": Engine.NODE, "clause": Engine.CLAUSE}


@dataclass(frozen=True)
class Plan(Generic[T]):
    """A job that settles a part if it finishes, such as elimination in a certain order."""

    engine: str  # this and the name are for people
    name: str
    task: T  # without budgets, ready for a replay
    weight: float = 1  # its share of each budget
    explain: Callable[[Naming], Iterable[str]] | None = None  # lines for the trace
    most_work: float = math.inf  # about what it takes at worst
    promise: float = 1  # while it is tried, its technique's share counts so many times

    def __str__(self) -> str:
        return f"{self.engine}: {self.name}"

    def note_in(self, record: Record) -> None:
        record.note(
            f"plan: {self}",
            *(self.explain(record.naming) if self.explain and record.traces else ()),
        )


@dataclass
class Attempt:
    plan: Plan[Reduce]
    outcome: Eliminated

    @property
    def refutes(self) -> bool:
        return self.outcome.status == Status.REFUTED


@dataclass(eq=False)
class Part:
    task: Eliminate  # without orders. Its engine leads, and `other_engines` may be tried too
    orders: Orders = field(default_factory=Orders)
    other_engines: Sequence[Engine] = ()
    kept: Collection[int] = ()  # variables that are not eliminated
    defined: Collection[int] = ()  # others, which a count may keep as well
    outline: Flat | None = None  # the clauses that orders go by, if not all
    has_one_plan: bool = False  # as it is tiny, or the user has given both orders
    is_open: bool = True
    by_degree: Ordered | None = None  # once a technique has worked it out
    guessed: Constraints | None = None  # inequalities that the search for an argument has met

    @property
    def formula(self) -> Flat:
        return self.task.formula if self.outline is None else self.outline

    def leaves_no_choice(self) -> bool:
        has_both = self.orders.diagram is not None and self.orders.elimination is not None
        return has_both or self.formula.has_at_most(effort.TRIVIAL_VARIABLES)

    def on(self, formula: Flat) -> Part:
        """The same task on other clauses."""
        return Part(replace(self.task, formula=formula), self.orders, self.other_engines)

    def plan(
        self,
        name: str,
        levels: Ints,
        order: Ints | None = None,
        groups: Ints | None = None,
        weight: float = 1,
        engine: Engine | None = None,
    ) -> Plan[Eliminate]:
        """Elimination in these orders, but for those that the user has given."""
        if self.orders.diagram is not None:
            name, levels = f"{name}, given levels", self.orders.diagram
        if self.orders.elimination is not None:
            name, order, groups = f"{name}, given elimination", self.orders.elimination, None
        engine = self.task.engine if engine is None else engine
        task = replace(self.task, engine=engine, levels=levels, order=order, groups=groups)
        return Plan(ENGINE_OF[engine], name, task, weight)

    def grouped_plan(
        self, name: str, levels: list[int], groups: list[list[int]], weight: float = 1
    ) -> Plan[Eliminate]:
        order = ints(chain.from_iterable(groups))
        return self.plan(name, ints(levels), order, ints(map(len, groups)), weight)


def plain_plan(task: Eliminate, orders: Orders) -> Plan[Eliminate]:
    """The user's orders, or else the numbering, as in the paper."""
    task = replace(task, levels=orders.diagram, order=orders.elimination)
    return Plan(ENGINE_OF[task.engine], "given orders" if orders else "numbering", task)


def components(formula: Flat, split: Components | None = None) -> list[Flat]:
    """Clauses that share no variable, the fewest first. Small components are bundled."""
    split = split or run_inline(Split(formula))
    if len(split.clause_counts) <= 1:
        return [formula]
    whole, ids = split.formula, split.formula.ids
    assert ids is not None
    small: list[Flat] = []
    parts: list[Flat] = []
    literal = 0
    for first, end in pairwise(accumulate(split.clause_counts, initial=0)):
        sizes = whole.sizes[first:end]
        size = sum(sizes)
        part = Flat(whole.literals[literal : literal + size], sizes, ids[first:end])
        literal += size
        (parts if size > effort.SMALL_COMPONENT else small).append(part)
    return ([joined(small, with_ids=True)] if small else []) + sorted(parts, key=len)
