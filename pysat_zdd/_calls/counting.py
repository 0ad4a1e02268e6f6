"""What `count` and `ModelSet` run, and with what share of the work."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from .._base.fields import dataclass
from .._base.flat import Ints
from .._binding.elimination import Goal
from .._binding.graph import variables_in
from .._problem import networks
from .._problem.method import Orders
from .._problem.stated import Stated
from .._problem.tally import Models, Subject, Tally
from .._schedule.effort import SECONDS_PER_WORK
from .._schedule.loop import Loop
from .._schedule.run import Run
from .._schedule.technique import Row, Work, until
from .._techniques import effort
from .._techniques.contest import first_budget
from .._techniques.counting.as_circuit import as_circuit
from .._techniques.counting.backbone import backbone
from .._techniques.counting.definitions import definitions
from .._techniques.counting.listing import listing
from .._techniques.counting.summing import summing
from .._techniques.counting.true_constraints import true_constraints
from .._techniques.orders.bandwidth import bandwidth
from .._techniques.orders.greedy import buckets
from .._techniques.orders.rows_and_columns import grid
from . import names

if TYPE_CHECKING:
    from .._schedule.cluster import Cluster

_CUBES_AFTER = 1.0  # seconds


def _table(literals: int) -> list[Row[Tally]]:
    # What a plan is charged for failing its first round. Each round costs four times the last.
    failure = effort.CHARGED_STEPS * first_budget(literals) * SECONDS_PER_WORK
    return [
        Row("splitting", _begin, share=math.inf),
        Row("grid", grid, share=4),
        Row("summing", summing, share=3),
        Row("buckets", buckets, share=3),
        Row("circuits", as_circuit, share=4, after=3 * failure),
        Row("constraints", partial(_later, true_constraints), share=math.inf, after=5 * failure),
        Row("backbone", partial(_later, backbone), share=math.inf, after=5 * failure),
        Row("bandwidth", bandwidth, share=1, after=6 * failure),
        Row("listing", listing, share=4, after=10 * failure),
        Row("definitions", partial(_later, definitions), share=math.inf, after=25 * failure),
    ]


async def _begin(board: Tally) -> None:
    """A round of plans on a large formula costs more than a glance at what may simplify it."""
    if "constraints" in board.techniques:
        await true_constraints(board, at_a_glance=True)
    if not board.has_inequalities:
        await board.start_with(board.subject)
    if "backbone" in board.techniques:
        await backbone(board, at_a_glance=True)
    board.has_begun = True


async def _by_cubes(board: Tally) -> None:
    from .._techniques.cubes.counting import cubes

    await cubes(_count_alone, board)


def _count_alone(run: Run, subject: Subject) -> int:
    """What a worker does with a cube. The constraints have been read already."""
    highest = max(subject.formula.variables(), default=0)
    chosen = frozenset(names.COUNTING) - {"constraints", "cubes"}
    counting = Counting(run, Stated(subject.formula, highest, highest), Orders(), chosen)
    return counting.models(subject, Goal.COUNT).count


async def _later(technique: Callable[[Tally], Work], board: Tally) -> None:
    await until(lambda: board.has_begun)
    await technique(board)


@dataclass(frozen=True)
class Counting:
    """How a formula's models are to be found."""

    run: Run
    given: Stated
    orders: Orders
    techniques: frozenset[str]
    cluster: Cluster | None = None

    def models(self, subject: Subject, goal: Goal) -> Models:
        chosen = self.techniques & {"summing", *names.ORDERS} if self.orders else self.techniques
        if subject.pinned >= subject.counted and goal == Goal.COMPILE:
            chosen -= {"definitions"}  # no variable may be hidden
        board = Tally(self.run, chosen, self.given, subject, goal, self.orders)
        board.cluster, board.least_sent = self.cluster, effort.LEAST_SENT_BUDGET
        rows = _table(len(subject.formula.literals))
        table = [row for row in rows if row.name in {"splitting", *chosen}]
        # A number does not depend on who finds it, so this count needs no repeatable loop.
        has_cubes = goal == Goal.COUNT and "cubes" in chosen and bool(self.cluster or not table[1:])
        if has_cubes:
            table.append(Row("cubes", partial(_later, _by_cubes), share=4, after=_CUBES_AFTER))
        with Loop(self.run, table, board, is_timed=has_cubes) as loop:
            loop.run(until=lambda: board.answer or (loop.setback and loop.busy == {"listing"}))
            # The diagrams have no room, and on a hard formula listing would go on for ever.
            loop.run(lambda: board.answer, effort.LAST_LISTING_WORK * SECONDS_PER_WORK)
            if not board.answer:
                raise loop.why_stuck()
        return board.answer


def count_models(counting: Counting, shown: set[int] | None) -> int:
    counted, absent = _present(counting.given, shown)
    models = counting.models(Subject(counting.given.formula, counted), Goal.COUNT)
    return models.count << absent


def compile_models(counting: Counting, shown: set[int]) -> Ints:
    models = counting.models(Subject(counting.given.formula, shown, pinned=shown), Goal.COMPILE)
    if models.is_refuted:
        return networks.no_model()
    return networks.product(chain(models.networks, map(networks.free, sorted(models.free))))


def compile_for_total(
    counting: Counting,
    shown: set[int] | None,
    uneven: set[int],
    even: Collection[int],
) -> tuple[Ints, int]:
    """A network, and the factor that its weighted count lacks. Its variables may be others.

    `uneven` and `even` are the shown variables with weights, which for the latter's two literals
    are the same. So those weigh on all models alike, and may go like any that others define.
    """
    if not uneven:
        return networks.product(map(networks.true, even)), count_models(counting, shown)
    counted, absent = _present(counting.given, shown)
    subject = Subject(counting.given.formula, counted | uneven, pinned=uneven)
    models = counting.models(subject, Goal.COMPILE)
    if models.is_refuted:
        return networks.no_model(), 0
    gone = set(even).difference(*map(networks.variables_of, models.networks))
    free = map(networks.free, sorted(models.free & uneven))
    network = networks.product(chain(models.networks, free, map(networks.true, sorted(gone))))
    return network, 1 << absent - len(uneven - counted) + len(models.free - uneven)


def _present(given: Stated, shown: set[int] | None) -> tuple[set[int], int]:
    """The shown variables that occur, and the number of the others."""
    if shown is None:
        return (counted := given.formula.variables()), given.variables - len(counted)
    return (counted := shown.intersection(variables_in(given.formula))), len(shown) - len(counted)
