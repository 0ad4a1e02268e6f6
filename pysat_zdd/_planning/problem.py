"""What a source of plans is given, and how it makes a plan."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, TypeAlias

from .._base.fields import dataclass, field, replace
from .._base.flat import Flat, Ints, ints
from .._binding.constraints import Constraints
from .._binding.elimination import Eliminate, Engine
from .._binding.graph import Order, Ordered
from .._running.portfolio import Plan, Supply
from .._running.run import Run
from .method import Orders

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .._running.ordered import OrderedFormula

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


@dataclass
class Known:
    """What has been read from encodings. A `Solver` keeps it from call to call."""

    is_kept: bool = False
    are_sums_first: bool = False  # as the last call has shown no symmetry
    weights: dict[int, list[Ints]] = field(default_factory=dict)  # by their number
    constraints: Constraints = field(default_factory=Constraints)
    passing_clauses: int = 0  # at the formula's end, which the next one will lack

    def keep(self, constraints: Constraints, clauses: int) -> None:
        end = clauses - self.passing_clauses
        self.constraints = Constraints.of(it for it in constraints if it.support[-1] < end)


@dataclass
class SymmetryWish:
    variables: int  # fresh ones come after these
    assumptions: Ints  # the formula ends with these, as unit clauses
    take: Callable[[OrderedFormula], None]
    is_met: bool = False
    waiting: Supply | None = None  # the search, until the likeliest plans on clauses have failed


@dataclass
class Problem:
    """A task to plan for. Its engine leads; `other_engines` may be tried too."""

    run: Run
    task: Eliminate
    orders: Orders = field(default_factory=Orders)
    other_engines: Sequence[Engine] = ()
    kept: Collection[int] = ()  # variables that are not eliminated
    defined: Collection[int] = ()  # others, which a count may keep as well
    only_orders: bool = False  # whether every plan must be elimination with the task's engine
    assumed: int = 0  # how many assumptions the call has
    whole: Flat | None = None  # before unit propagation; only one of its components gets it
    needs_proof: bool = False  # whether a plan that refutes will be replayed for one
    stated: Constraints | None = None  # by the input, of which the task has all clauses
    executor: Executor | None = None
    symmetry: SymmetryWish | None = None
    known: Known = field(default_factory=Known)

    @property
    def takes_any_method(self) -> bool:
        """Whether a plan may be more than an order: the user has asked for none in particular."""
        return self.task.engine == Engine.BDD_BUCKETS and not (self.only_orders or self.orders)

    @property
    def wants_core(self) -> bool:
        return bool(self.assumed)

    @property
    def formula(self) -> Flat:
        return self.task.formula

    def greedy(self, by_fill: bool, is_thorough: bool = False) -> Ordered:
        task = Order(self.formula, by_fill, last=ints(self.kept), is_thorough=is_thorough)
        return self.run.require(self.run.execute(task))

    @cached_property
    def by_degree(self) -> Ordered:
        return self.greedy(by_fill=False)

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


# A source is asked for its next plan only once all plans before that have failed. If its analysis
# deserves more effort than this round's, it yields None and goes on in the next.
Source: TypeAlias = Callable[[Problem], Supply]


def in_turns(supplies: list[Supply]) -> Supply:
    """In each round, what each has for that round."""
    while supplies:
        paused = []
        for supply in supplies:
            for plan in supply:
                if plan is None:
                    paused.append(supply)
                    break
                yield plan
        if supplies := paused:
            yield None


def plain_plan(task: Eliminate, orders: Orders) -> Plan[Eliminate]:
    """The user's orders, or else the numbering, as in the paper."""
    task = replace(task, levels=orders.diagram, order=orders.elimination)
    return Plan(ENGINE_OF[task.engine], "given orders" if orders else "numbering", task)
