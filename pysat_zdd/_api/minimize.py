"""Finding the cheapest model."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from .._base import checks
from .._base.checks import Numbers, Path
from .._base.errors import Error, InputTypeError, LimitExceeded
from .._base.fields import replace
from .._base.flat import Flat, ints
from .._base.numbers import Exact, as_word
from .._calls.minimizing import optimise
from .._calls.names import MINIMIZING, SOLVING, chosen_of
from .._calls.solving import decide
from .._formats.asked import Asked
from .._formats.instance import Instance
from .._formats.pickles import loaded, stored
from .._problem.optimum import Optimum
from .._problem.question import Question
from .._schedule.record import Record
from .._schedule.run import Run
from .costs import priced
from .options import check_executor, connected, traced_names
from .stats import Stats

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Best:
    """What `minimize` has found. It is true only if it has a model.

    Attributes:
        status: True with a model, False if there is none, and None if a limit came first.
        model: The cheapest model found, with a literal for each variable, or None.
        cost: That model's cost, as an `int` or a `Fraction`, or None.
        lower_bound: No model costs less. It is None if there is no model.
        is_optimal: Whether the model is proved to be the cheapest.
        stats: `seconds`, the `limit` that was reached, and the techniques that gave the model
            (`found_by`) and the bound (`plan`).

    A file's `max:` objective is minimised with the opposite sign, so its value is `-cost`.
    """

    def __init__(
        self, model: list[int] | None, cost: Exact | None, lower_bound: Exact | None, stats: Stats
    ) -> None:
        self.model, self.cost, self.lower_bound, self.stats = model, cost, lower_bound, stats
        self.status = True if model is not None else False if lower_bound is None else None
        self.is_optimal = model is not None and cost == lower_bound

    def __getstate__(self) -> dict[str, Any]:
        return stored(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(loaded(state, dict))

    def __bool__(self) -> bool:
        return self.status is True

    def __repr__(self) -> str:
        return f"<Best status={self.status} cost={self.cost} lower_bound={self.lower_bound}>"


def minimize(
    formula: Any,
    *,
    costs: Mapping[Any, Any] | None = None,
    assumptions: Numbers | None = None,
    hint: Numbers | None = None,
    callback: Callable[[Best], object] | None = None,
    techniques: Iterable[str] | None = None,
    proof: Path | None = None,
    proof_format: str | None = None,
    binary: bool = False,
    trace: Path | None = None,
    names: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    executor: Executor | None = None,
) -> Best:
    """Finds the cheapest model. At a limit it returns the best that it has, with a lower bound.

    The options that are not listed here are those of `solve`.

    Args:
        formula: A `WCNF` or `WCNFPlus`, where a soft clause costs its weight if it is false; what
            `read` gives for a file with an objective; or any formula, together with `costs`.
        costs: What each literal costs if it is true, beside the formula's own costs. A cost is a
            number of any size and sign. A float stands for the decimal that it prints as.
        hint: Literals to start from. They need not be a model.
        callback: It gets the result so far, on the calling thread, whenever a bound improves. If it
            returns true, the call ends.
        proof: The file for a refutation of `encode(formula, below=best.cost, costs=costs)`. It is
            written if the model is optimal, or if there is none. With assumptions, check it by
            `check_proof`, which numbers the variables as this call does.

    Examples:
        >>> best = minimize([[1, 2], [-1, 3]], costs={1: 2, 2: 5, 3: 1})
        >>> best.model, best.cost, best.is_optimal
        ([1, -2, 3], 3, True)
    """
    run = Run(threads, time_limit, memory_limit)
    chosen = chosen_of(techniques, MINIMIZING)
    check_executor(executor)
    if callback is not None and not callable(callback):
        raise InputTypeError(f"callback must be callable, got {checks.described(callback)}")
    assumed, hinted = checks.literals(assumptions, "assumptions"), checks.literals(hint, "hint")
    instance = Instance.with_costs(formula)
    instance.asked.require_meaningful(assumed, "assumptions")
    problem = priced(instance, costs, assumed)
    shown = Asked(instance.asked.notes, problem.own_variables).own_nv
    hinted = ints(x for x in hinted if abs(x) <= problem.own_variables)
    board, limit, raised = None, None, list[Exception]()

    def is_enough() -> object:
        assert board
        best = _best(board, shown, None)
        if record.traces:
            ends = ("none" if it is None else as_word(it) for it in (best.lower_bound, best.cost))
            record.note(f"bounds: {' to '.join(ends)}")
        try:
            return callback and callback(best)
        except (LimitExceeded, MemoryError) as error:  # it must not pass for a limit of this call
            raised.append(error)
            return True

    with contextlib.ExitStack() as files:
        naming = traced_names(formula, instance, names, trace)
        record = files.enter_context(Record(Flat(), 0, proof, proof_format, binary, trace, naming))
        try:
            with run.memory_errors():
                given = problem.stated(run)
                run.set_aside(given.overhead)
                cluster = connected(executor, run, files)
                question = Question(run, given, ints(), chosen, cluster=cluster, files=files)
                board = Optimum(question, problem, hinted)
                optimise(board, is_enough if callback or record.traces else bool)
                if board.is_settled and not raised and (record.proof or record.traces):
                    _prove(board, record) if record.proof else board.explain(record)
        except LimitExceeded as exceeded:
            limit = exceeded.limit
            record.note(f"stopped: {exceeded}")
        if raised:
            raise raised[0]
        written = record.commit(with_proof=bool(board and board.is_settled and not limit))
    if not board:
        return Best(None, None, problem.for_user(0), _stats(run, None, limit))
    best = _best(board, shown, limit)
    best.stats |= written
    if limit and proof is not None:  # what was asked for is an answer together with its proof
        best.is_optimal, best.status = False, best.status or None
    return best


def _prove(board: Optimum, record: Record) -> None:
    """The techniques have worked without a proof, so those of `solve` take the last step again."""
    given = board.problem.stated(board.run, None if board.model is None else board.cost)
    record.aim_at(given.formula, given.variables)
    question = replace(board.question, given=given, techniques=SOLVING, needs_proof=True)
    if decide(question, record).model is not None:
        raise Error(f"internal error: the lower bound from {board.prover} does not hold")


def _stats(run: Run, board: Optimum | None, limit: str | None) -> Stats:
    plan, finder = (board.prover or None, board.finder or None) if board else (None, None)
    return Stats(plan=plan, found_by=finder, seconds=run.elapsed(), limit=limit)


def _best(board: Optimum, shown: int, limit: str | None) -> Best:
    problem, stats = board.problem, _stats(board.run, board, limit)
    if board.model is None:
        return Best(None, None, None if board.is_settled else problem.for_user(board.bound), stats)
    cost, bound = problem.for_user(board.cost), problem.for_user(board.bound)
    return Best(board.model[:shown].tolist(), cost, bound, stats)
