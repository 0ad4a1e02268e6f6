"""Static symmetry breaking, by lex-leader clauses. See docs/symmetry.md.

One technique finds permutations that keep the formula's meaning, and posts the ordered formula.
Two others work on that: a CDCL solver, and the diagrams.
"""

from __future__ import annotations

from collections.abc import Iterator

from .._base.fields import replace
from .._base.flat import Flat, ints
from .._base.naming import Naming
from .._binding.constraints import Constraints
from .._binding.elimination import Eliminate, Engine
from .._binding.jobs import Status
from .._binding.symmetry import ModelsOrdered, OrderModels
from .._problem.decision import Decision, OrderedFormula
from .._problem.meaning import Meaning
from .._problem.part import Attempt, Plan
from .._problem.question import Answer
from .._problem.stated import encoded
from .._pysat import names
from .._schedule.log import log
from .._schedule.pieces import Inline, Native
from .._schedule.record import Record
from .._schedule.technique import until
from . import effort
from .arguments import enter_at_a_glance
from .cdcl.process import Searched, searched
from .cdcl.search import Request, extended
from .contest import Contest
from .orders.greedy import enter_by_degree

SUFFIX = "with symmetry broken"


async def best_order(task: OrderModels, meaning: Meaning) -> tuple[OrderModels, ModelsOrdered]:
    """With the constraints or without: what reads like an encoding may be the problem itself."""
    tasks = [replace(task, constraints=meaning.constraints)]
    has_read = len(meaning.constraints) > len(meaning.stated)
    if has_read and len(task.formula.literals) <= effort.SEARCHED_TWICE:
        tasks.append(replace(task, constraints=meaning.stated))
    tries = [(it, await Native(it, it.ticks / effort.TICKS_PER_CALL)) for it in tasks]
    return max(tries, key=lambda it: it[1].bits if it[1].finished and it[1].formula else 0)


async def find_symmetry(board: Decision) -> None:
    meaning = board.meaning
    await until(
        lambda: meaning.is_mostly_read or (meaning.has_been_read and not meaning.is_worth_using)
    )
    searched_with = meaning.constraints
    await _search(board)
    await until(lambda: meaning.is_final)
    if not board.ordered and meaning.is_worth_using and meaning.constraints is not searched_with:
        await _search(board)


async def _search(board: Decision) -> None:
    question = board.question
    task = OrderModels(question.formula, None, ints(), question.given.variables, 0)
    task.least_share, task.is_for_solver = effort.LEAST_MOVED, True
    task.is_provable = board.needs_proof
    for ticks in effort.SYMMETRY_TICKS:
        best, found = await best_order(replace(task, ticks=ticks), board.meaning)
        if found.finished and found.formula:
            log("symmetry: about 2^%.0f permutations", found.bits)
            board.ordered = await _for_a_solver(board, best, found)
        if not found.finished or found.formula or not found.is_cut_short:
            return


async def _for_a_solver(board: Decision, task: OrderModels, found: ModelsOrdered) -> OrderedFormula:
    """A core is worth some of the symmetry, so it tries what leaves the assumptions alone."""
    assumptions, given, kept = board.question.assumptions, task.formula, ints()
    if assumptions and not task.is_provable:
        count, end = len(assumptions), found.clauses - len(assumptions)
        plain = replace(
            task,
            formula=Flat(given.literals[:-count], given.sizes[:-count]),
            constraints=Constraints.of(
                it for it in task.constraints or () if max(it.support, default=0) < end
            ),
            frozen=ints(map(abs, assumptions)),
        )
        other = await Native(plain)
        if other.finished and other.formula and other.bits >= effort.BITS_FOR_CORES * found.bits:
            task, found, kept = plain, other, assumptions
    whole = encoded(board.run, found.formula, found.variables, list(found.unencoded), kept)
    return OrderedFormula(task, found, whole.formula, whole.variables, bool(kept))


async def _ordered(board: Decision) -> OrderedFormula:
    await until(lambda: board.ordered)
    assert board.ordered
    return board.ordered


async def cdcl_on_ordered(board: Decision) -> None:
    question, ordered = board.question, await _ordered(board)
    assumed = len(question.assumptions) * ordered.gives_cores
    solver = names.BEST_CADICAL if assumed or board.needs_proof else names.KISSAT
    request = Request(question.solver or solver, ordered.formula, ordered.variables, assumed)
    await post_on_ordered(board, ordered, await searched(question, request))


async def post_on_ordered(board: Decision, ordered: OrderedFormula, done: Searched) -> None:
    question, run = board.question, board.run
    label, model = f"{done.solver}, {SUFFIX}", done.found.model
    if model is not None:
        own = {it for it in ordered.formula.variables() if it <= question.given.variables}
        model = values = ints(x for x in model if abs(x) in own)
        if ordered.found.is_relaxed:
            model = await Inline(lambda: extended(question.formula, values))
        if model is None:  # an encoding says more than its constraints
            return

    def write(record: Record) -> None:
        record.note(*described(ordered.found, record.naming) if record.traces else ())
        logged = ordered.formula
        if record.proof and model is None:
            logged = run.require(run.execute(ordered.task, record)).formula
        done.write(run, label, logged, record)

    core = done.found.core if ordered.gives_cores else None
    board.post(Answer(model, "cdcl", f"cdcl: {label}", write, core, question.formula))


async def diagrams_on_ordered(board: Decision) -> None:
    """They give neither a proof nor a core, nor a model of the input."""
    if board.needs_proof or board.wants_core:
        return
    ordered = await _ordered(board)

    async def accept(attempt: Attempt) -> None:
        def explain(naming: Naming) -> Iterator[str]:
            yield from described(ordered.found, naming)
            yield from attempt.plan.explain(naming) if attempt.plan.explain else ()

        if attempt.refutes:
            plan = replace(attempt.plan, name=f"{attempt.plan.name}, {SUFFIX}", explain=explain)
            await board.accept_on_whole(Attempt(plan, attempt.outcome))

    units = Eliminate(ordered.formula, Engine.UNITS)
    left = await Native(units)
    await accept(Attempt(Plan("bdd", "unit propagation", units), left))
    if left.status == Status.DONE and left.residual:
        contest = Contest(board, board.whole.on(replace(left.residual, ids=None)), accept)
        await enter_at_a_glance(contest)
        await enter_by_degree(contest)
        await contest.finish()


def described(found: ModelsOrdered, naming: Naming) -> Iterator[str]:
    yield f"symmetry: about 2^{found.bits:.0f} permutations, generated by"
    for moves in found.permutations:
        pairs = list(zip(moves[::2], moves[1::2], strict=True))
        shown = naming.listed(
            f"{naming.of(a)}>{naming.of(b)}" for a, b in pairs[: effort.SHOWN_MOVES]
        )
        more = len(pairs) - effort.SHOWN_MOVES
        yield f"  {shown}{f' and {more} more' * (more > 0)}"
    what = f"{found.values} interchangeable values" if found.values else "the models"
    yield f"  {found.added} clauses order {what}"
