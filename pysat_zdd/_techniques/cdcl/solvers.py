"""The techniques that give the formula to a CDCL solver, as it is or after elimination."""

from __future__ import annotations

import math
from functools import partial

from ..._base import machine
from ..._base.fields import replace
from ..._base.flat import MAX_VARIABLE, Flat, Ints, ints
from ..._binding.elimination import Eliminate, Engine, Goal
from ..._binding.reduction import Reduction
from ..._problem.decision import Decision
from ..._problem.question import Answer, Question
from ..._pysat import names
from ..._schedule.pieces import Native
from ..._schedule.record import Record
from ..._schedule.threads import OnThread
from .. import effort
from ..reencoding import reencoding
from .process import Searched, searched, searched_in_company
from .search import Found, Loaded, Request, at_sight, seeded_in_worker


def strongest_first(question: Question) -> list[str]:
    if question.solver:
        return [question.solver]
    gives_enough = not (question.needs_proof or question.assumptions)
    return [names.KISSAT] * gives_enough + [names.BEST_CADICAL, names.GLUCOSE]


def _request(question: Question, solver: str, seed: int = 0) -> Request:
    given = question.given
    return Request(solver, given.formula, given.variables, len(question.assumptions), seed)


def post(board: Decision, done: Searched, label: str) -> None:
    formula, found = board.question.formula, done.found
    write = partial(done.write, board.run, label, formula)
    board.post(Answer(found.model, "cdcl", f"cdcl: {label}", write, found.core, formula))


async def strongest(board: Decision) -> None:
    solver = strongest_first(board.question)[0]
    post(board, await searched(board.question, _request(board.question, solver)), solver)


async def light(board: Decision) -> None:
    """Without inprocessing, a solver is often quicker on a small or an easy formula.

    MiniSat has no proofs. It needs no process, unless an allocation may fail, on which it aborts.
    """
    question = board.question
    if board.needs_proof or not machine.has_addresses_for(machine.default_memory()):
        solver = names.QUICKEST if board.needs_proof else names.MINISAT
        return post(board, await searched(question, _request(question, solver)), solver)
    from .aside import Aside

    if not (found := at_sight(question.formula)):
        request, status = _request(question, names.MINISAT), None
        holds = effort.MINISAT_BYTES_PER_LITERAL * len(request.formula.literals)
        # As a piece, the loading lets the loop start the strongest solver's process first.
        loaded = await OnThread(lambda _: Loaded(request), holds=holds)
        while status is None:
            search = Aside(loaded.solver, loaded.assumed)
            search.holds = holds
            await search
            status = search.status
        found = loaded.found(status)
    post(board, Searched(names.MINISAT, found, None), names.MINISAT)


async def shuffled(seed: int, board: Decision) -> None:
    """The solvers take turns, and each seed gives them the variables in another order."""
    solvers = strongest_first(board.question)
    request = _request(board.question, solvers[seed % len(solvers)], seed)
    if board.exchanges_units and request.solver in (names.BEST_CADICAL, names.GLUCOSE):
        done = await searched_in_company(request, board.units)
    else:
        done = await searched(board.question, request)
    post(board, done, f"{request.solver}, shuffled")


class _Seeds:
    """The agenda of the solvers on a cluster. Each task runs until there is an answer."""

    promise = 1

    def __init__(self, board: Decision) -> None:
        self._board, self._seed = board, board.run.threads

    def has_work(self) -> bool:
        return True

    def next_request(self, crew_size: int) -> tuple[str, int, Ints]:
        self._seed += 1
        solvers = strongest_first(self._board.question)
        return solvers[self._seed % len(solvers)], self._seed, ints(self._board.units)

    async def take(self, request: tuple[str, int, Ints], report: Found) -> None:
        post(self._board, Searched(request[0], report, None), f"{request[0]}, shuffled")


async def on_the_cluster(board: Decision) -> None:
    from ..._schedule.crew import Crew, Trade

    trade = Trade("a cdcl solver", seeded_in_worker)
    crew = Crew(trade, _request(board.question, ""), 0, board.cluster)
    crew.patience = math.inf
    if "cubes" in board.techniques and not board.question.solver:
        crew.slots = lambda size: min(size // effort.SLOTS_PER_SOLVER, effort.MOST_REMOTE_SOLVERS)
    await crew.work(_Seeds(board), until=lambda: board.answer)


async def after_elimination(board: Decision) -> None:
    """The newer solvers re-encode and merge gates themselves, so an older one gains most."""
    question, run = board.question, board.run
    if question.assumptions:  # it would give no core
        return
    nv, solver = question.given.variables, question.solver or names.QUICKEST
    local = Eliminate(question.formula, Engine.LOCAL, Goal.BOUNDED, growth=question.method.bound)
    first_fresh = nv + 1 if nv < MAX_VARIABLE // 2 else 0
    reduction = Reduction(question.formula).then(run.require(await Native(local)))
    if first_fresh and not reduction.is_refuted:
        task = reencoding(reduction.formula, first_fresh, Goal.BOUNDED)
        reduction = reduction.then(run.require(await Native(task)))
    highest = max(reduction.formula.variables(), default=0)
    done = await searched(question, Request(solver, reduction.formula, highest))
    label = f"{solver}, after elimination"

    def write(record: Record) -> None:
        if not (record.proof and done.found.model is None):
            return done.write(run, label, reduction.formula, record)
        logged = Reduction(question.formula).then(run.require(run.execute(local, record)))
        if first_fresh and not logged.is_refuted:
            task = reencoding(logged.formula, first_fresh, Goal.BOUNDED)
            logged = logged.then(run.require(run.execute(task, record)))
        if not logged.is_refuted:
            _renamed(done, reduction.formula, logged.formula).write(
                run, label, logged.formula, record
            )

    model = None if done.found.model is None else reduction.restore(done.found.model, nv)
    board.post(Answer(model, "cdcl", f"cdcl: {label}", write, after=question.formula))


def _renamed(done: Searched, had: Flat, logged: Flat) -> Searched:
    """The same clauses as the solver had, but a proof gives shared nodes other variables."""
    in_proof = dict(zip(map(abs, had.literals), map(abs, logged.literals), strict=True))
    variables = done.found.variables or range(1, max(in_proof) + 1)
    found = replace(done.found, variables=ints(in_proof.get(it, 0) for it in variables))
    return replace(done, found=found)
