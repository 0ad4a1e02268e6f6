"""What `solve` would try, within a fixed amount of work, before elimination blurs the structure."""

from __future__ import annotations

import math
from collections.abc import Awaitable, Callable
from functools import partial

from .._base.fields import dataclass, replace
from .._base.flat import Flat, Ints, ints, joined, with_ids_from
from .._binding.arguments import Prove, Search
from .._binding.elimination import Eliminate, Engine, Reduce
from .._binding.graph import Order
from .._binding.jobs import Status
from .._binding.proofs import Forget
from .._binding.reduction import Reduction
from .._problem.board import Board
from .._problem.effort import FIRST_READING_WORK
from .._problem.meaning import Meaning
from .._problem.part import Attempt, Part, Plan, components
from .._problem.stated import Stated
from .._schedule.loop import Loop
from .._schedule.pieces import Native
from .._schedule.record import Record
from .._schedule.run import Run
from .._schedule.technique import Row
from .._techniques import effort
from .._techniques.arguments import plan_for
from .._techniques.circuits import brief_plans
from .._techniques.contest import Contest, on_each_part
from .._techniques.orders.rows_and_columns import grid_of, grid_plans
from .._techniques.sums.branch_and_cut import by_branching, by_flow
from .selectors import with_selector_clause


class _Findings(Board):
    """For each part a refutation, a model or some facts, if any technique has found that."""

    # A plan must have a proof whether or not one is wanted, or that would change the residual.
    needs_proof = True

    def __init__(self, run: Run, formulas: list[Flat], frozen: Ints, scale: float) -> None:
        super().__init__(run, ())
        self.parts = [Part(Eliminate(it, Engine.BDD_BUCKETS)) for it in formulas]
        self.has_all_parts, self.scale, self._frozen = True, scale, frozen
        self._literals = max(1, sum(len(it.literals) for it in formulas))
        self.findings: dict[Part, Attempt] = {}
        self.refuted: Part | None = None

    def share_of(self, part: Part) -> float:
        """The fixed part of each budget is shared out, so that many components cost no more."""
        return len(part.formula.literals) / self._literals

    async def accept(self, part: Part, attempt: Attempt) -> None:
        is_solved = not (attempt.refutes or attempt.outcome.residual)
        if attempt.refutes or not is_solved or part.formula.variables().isdisjoint(self._frozen):
            self.findings[part] = attempt
        part.is_open = not (is_solved or attempt.refutes)
        self.refuted = part if attempt.refutes else None


def _search(formula: Flat, scale: float, share: float = 1, wants_facts: bool = False) -> Search:
    size = len(formula.literals)
    ticks = scale * (effort.BRIEF_TICKS + effort.TICKS_PER_LITERAL * size)
    most = scale * (effort.MOST_TICKS * share + effort.MOST_TICKS_PER_LITERAL * size)
    return Search(formula, int(ticks) + 1, int(most) + 1, wants_facts)


async def _arguments(board: _Findings, part: Part) -> list[Plan[Reduce]]:
    found = await Native(_search(part.formula, board.scale, board.share_of(part), True))
    has_argument = found.finished and found.argument
    return [plan_for(board, part.formula, found.argument)] if has_argument else []


async def _circuits(board: _Findings, part: Part) -> list[Plan[Reduce]]:
    return [*await brief_plans(part.formula)]


async def _grid(board: _Findings, part: Part) -> list[Plan[Reduce]]:
    return [*grid_plans(part, grid)] if (grid := await grid_of(part)) else []


async def _buckets(board: _Findings, part: Part) -> list[Plan[Reduce]]:
    widest = math.ceil(effort.WIDEST_PLANNED * board.scale)
    order = await Native(Order(part.formula, max_width=widest))
    return [part.plan("minimum degree", order.elimination)] if order.finished else []


async def _try_once(
    plans: Callable[[_Findings, Part], Awaitable[list[Plan[Reduce]]]], board: _Findings, part: Part
) -> None:
    size = len(part.formula.literals)
    budget = effort.PLAN_WORK * board.share_of(part) + effort.PLAN_WORK_PER_LITERAL * size
    for plan in (await plans(board, part))[: math.ceil(board.scale)]:
        work = int(board.scale * budget * plan.weight) + 1
        outcome = await Native(replace(plan.task, step_budget=work, total_budget=work))
        if outcome.finished:
            await board.accept(part, Attempt(plan, outcome))


def _table(is_small: bool) -> list[Row[_Findings]]:
    """Each technique has one try at each part. The shares only put them in order."""
    rows = [
        ("arguments", _arguments, 1000),
        ("circuits", _circuits, 100),
        ("grid", _grid, 10),
        ("buckets", _buckets, 1),
    ]
    return [
        Row(name, partial(on_each_part, work=partial(_try_once, plans)), share)
        for name, plans, share in (rows if is_small else rows[:1])
    ]


@dataclass
class Reasoning:
    run: Run
    record: Record
    frozen: Ints
    scale: float  # the user's effort

    def refute_by_sums(self, start: Reduction) -> Reduction:
        """On the input's encodings, before propagation. It returns `start` itself if it fails."""
        if len(start.formula.literals) > self.scale * effort.LARGEST_SUMMED:
            return start
        board = _Findings(self.run, [start.formula], self.frozen, self.scale)
        with Loop(self.run, [Row("sums", self._sums, 1)], board) as loop:
            loop.run(until=lambda: board.refuted)
        if not (part := board.refuted):
            return start
        return self._apply(start, [start.formula], {0: board.findings[part]})

    async def _sums(self, board: _Findings) -> None:
        (part,) = board.parts
        formula, meaning = part.formula, Meaning(Stated(part.formula, 0, 0))
        await meaning.glance()
        if not meaning.is_worth_using and self.scale <= 1:
            return
        await meaning.read(self.scale * FIRST_READING_WORK)
        if not (meaning.is_worth_using and meaning.constraints):
            return
        contest = Contest(board, part)
        if argument := await by_flow(meaning.formula, meaning.constraints):
            await contest.enter(plan_for(board, formula, argument))
        most = self.scale * effort.BRIEF_SHARE * effort.FIRST_SUM_WORK
        is_likely = part.is_open and (2 * meaning.coverage >= 1 or self.scale >= effort.GROWTH)
        if is_likely and (
            argument := await by_branching(board, formula, meaning.constraints, most)
        ):
            await contest.enter(plan_for(board, formula, argument, by_branching=True))
        for _ in range(int(math.log(max(1, self.scale), effort.GROWTH))):
            await contest.next_round()

    def reduce(self, start: Reduction) -> Reduction:
        """Refuted, or without the components that have a model and with the facts found.

        Units have been propagated. It returns `start` itself if it has found nothing.
        """
        formulas = components(replace(start.formula, ids=None))
        board = _Findings(self.run, formulas, self.frozen, self.scale)
        for part in board.parts:
            part.is_open = not part.formula.has_at_most(effort.EASY_VARIABLES)
        is_small = len(start.formula.literals) <= self.scale * effort.LARGEST_PLANNED
        with Loop(self.run, _table(is_small), board) as loop:
            loop.run(until=lambda: board.refuted)
        if refuted := board.refuted:
            return self._apply(start, [refuted.formula], {0: board.findings[refuted]})
        findings = {
            i: board.findings[it] for i, it in enumerate(board.parts) if it in board.findings
        }
        reduction = self._apply(start, formulas, findings) if findings else start
        search = partial(self._argument_for, board)
        return with_selector_clause(self.run, self.record, reduction, self.frozen, search)

    def _argument_for(self, board: Board, formula: Flat) -> Plan[Prove] | None:
        found = self.run.execute(_search(formula, self.scale), silent=True)
        self.run.check()
        has_argument = found.finished and found.argument
        return plan_for(board, formula, found.argument) if has_argument else None

    def _apply(
        self, start: Reduction, parts: list[Flat], findings: dict[int, Attempt]
    ) -> Reduction:
        """Replays the findings where that is needed, and puts the parts together again."""
        run, record, reduction = self.run, self.record, start
        if record.proof and (ids := start.formula.ids):
            parts = [with_ids_from(ids, part) for part in parts]
        for index, finding in findings.items():
            plan, outcome, part = finding.plan, finding.outcome, parts[index]
            refutes = outcome.status == Status.REFUTED
            plan.note_in(record)
            is_watched = record.proof or record.traces or run.progress
            if is_watched or not (refutes or outcome.has_residual):
                task = replace(plan.task, formula=part, threads=1, full_trail=not refutes)
                # Only the steps to a refutation or to a fact belong in the proof.
                is_logged = refutes or (isinstance(task, Prove) and bool(outcome.residual))
                outcome = run.require(run.execute(task, record if is_logged else None))
            reduction, parts[index] = reduction.then(outcome), outcome.residual
            if refutes:
                gone = set(reduction.eliminated).difference(self.frozen)
                return replace(
                    reduction, eliminated=ints(filter(gone.__contains__, reduction.eliminated))
                )
            if not outcome.residual:
                if record.proof:
                    run.require(run.execute(Forget(part), record))
                rest = part.variables().difference(outcome.eliminated)
                reduction = replace(reduction, eliminated=reduction.eliminated + ints(sorted(rest)))
        return replace(reduction, formula=joined(parts, with_ids=record.proof is not None))
