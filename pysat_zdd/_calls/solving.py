"""The engines of `solve`. Each imports what it needs, as that takes longer than most formulas."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._base.fields import replace
from .._base.flat import MAX_VARIABLE, ints, refuted
from .._binding.elimination import Eliminate, Engine
from .._binding.reduction import Reduction
from .._problem.question import Answer, Question
from .._problem.stated import Stated
from .._schedule.record import Record
from . import names

if TYPE_CHECKING:
    from .._problem.decision import Decision
    from .._problem.part import Attempt, Plan

_CONJUNCTIONS = {"bdd-direct": Engine.BDD_DIRECT, "bdd-from-zdd": Engine.BDD_FROM_ZDD}


def decide(question: Question, record: Record) -> Answer:
    """The answer has been written to the record."""
    if question.engine == "hybrid":
        return _hybrid(question, record)
    answer = _quick_answer(question) if question.engine == "auto" else None
    if not answer:
        plan = _single_plan(question)
        if plan and question.engine != "auto" and not question.cluster:
            return _by_single_plan(question, plan, record)
        answer = _by_techniques(question, plan)
    answer.write(record)
    return answer


def _quick_answer(question: Question) -> Answer | None:
    from .._techniques.cdcl.quick import quick_answer

    return quick_answer(question) if "cdcl" in question.techniques else None


def _by_techniques(question: Question, plan: Plan[Eliminate] | None) -> Answer:
    from .._problem.decision import Decision
    from .._schedule.technique import Row
    from .deciding import allowed, cdcl_rows, diagram_rows, settle

    method, chosen = question.method, set(question.techniques)
    if question.engine == "zdd" or method.strategy != "auto" or method.orders:
        # The user has asked for an order of the variables, and for no other way to use diagrams.
        has_strays = method.strategy == "auto" and not method.orders
        chosen &= {*names.CDCL, *names.ORDERS, *["strays"] * has_strays}
    question = replace(question, techniques=chosen)
    table = allowed(question, diagram_rows(question))
    if plan:
        table = [Row("buckets", lambda board: _only(plan, board), share=12)]
    if question.engine == "auto":
        table = allowed(question, cdcl_rows(question)) + table
    return settle(Decision(question), table, is_timed=question.engine == "auto")


async def _only(plan: Plan[Eliminate], board: Decision) -> None:
    from .._techniques.contest import Contest

    async def accept(attempt: Attempt) -> None:
        await board.accept_on_whole(attempt, has_core=False)

    contest = Contest(board, board.whole, accept)
    if not board.cluster or board.least_sent:
        return await contest.run_to_end(plan, max(1, board.run.threads // 2))
    await contest.enter(plan)
    await contest.finish()


def _single_plan(question: Question) -> Plan[Eliminate] | None:
    """The plan where the options leave no choice."""
    from .._problem.part import PAPER_STRATEGIES, Part, plain_plan

    strategy, orders = question.method.strategy, question.method.orders
    buckets = Engine.ZDD_BUCKETS if question.engine == "zdd" else Engine.BDD_BUCKETS
    task = Eliminate(question.formula, buckets, growth=question.method.bound)
    if question.engine in _CONJUNCTIONS:
        task.engine = _CONJUNCTIONS[question.engine]
        if strategy == "graph":
            from .._techniques.orders.likeliest import likeliest_plan

            return likeliest_plan(question.run, Part(task, orders))
    elif strategy in PAPER_STRATEGIES:
        task.engine = buckets if question.engine == "bdd" else PAPER_STRATEGIES[strategy]
    elif orders.diagram is None or orders.elimination is None:
        return None
    return plain_plan(task, orders)


def _by_single_plan(question: Question, plan: Plan[Eliminate], record: Record) -> Answer:
    """With nothing to compete with, it writes its proof and its trace as it goes."""
    run = question.run
    plan.note_in(record)
    outcome = run.require(run.execute(plan.task, record))
    reduction = Reduction(question.formula).then(outcome)
    answer = Answer(None, plan.engine, str(plan), bool, None, refuted(), len(outcome.eliminated))
    if reduction.is_refuted:
        return answer
    if not outcome.has_residual:
        outcome = run.require(run.execute(replace(plan.task, full_trail=True), silent=True))
        reduction = Reduction(question.formula).then(outcome)
    model = reduction.restore(ints(), question.given.variables)
    return replace(answer, model=model, after=reduction.formula)


def _hybrid(question: Question, record: Record) -> Answer:
    from .._techniques.cdcl.solvers import strongest_first
    from .preprocessing import preprocess

    nv = question.given.variables
    first_fresh = nv + 1 if nv < MAX_VARIABLE // 2 else 0
    reduction, limit = preprocess(
        question.run, record, question.formula, question.method, ints(), first_fresh
    )
    if limit:
        raise limit
    left, model = reduction.formula, None
    highest = max(left.variables(), default=0)
    rest = replace(question, given=Stated(left, highest, highest), assumptions=ints())
    solver = strongest_first(rest)[0]
    if not reduction.is_refuted:
        answer = _quick_answer(rest) or _by_cdcl_alone(rest)
        answer.write(record)
        model = None if answer.model is None else reduction.restore(answer.model, nv)
        solver = answer.plan.removeprefix("cdcl: ")
    return Answer(model, "hybrid", f"hybrid: {solver}", bool, None, left, len(reduction.eliminated))


def _by_cdcl_alone(question: Question) -> Answer:
    from .._problem.decision import Decision
    from .deciding import cdcl_rows, settle

    table = [row for row in cdcl_rows(question) if row.name == "cdcl"]
    return settle(Decision(question), table, is_timed=True)
