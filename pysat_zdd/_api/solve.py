"""Deciding satisfiability."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._base import checks
from .._base.checks import Clauses, Numbers, Path
from .._base.errors import Error, InputError, LimitExceeded
from .._base.flat import Ints
from .._binding.reduction import NoModel, Reduction
from .._calls.names import SOLVING, chosen_of
from .._calls.solving import decide
from .._formats import first_pickles
from .._formats.asked import Asked
from .._formats.instance import Instance
from .._formats.pickles import loaded, stored
from .._problem.question import Question
from .._problem.stated import Stated, encoded, parsed
from .._pysat.names import check_solver
from .._schedule.record import Record
from .._schedule.run import Progress, Run
from .options import ENGINES, check_executor, checked_method, connected, traced_names
from .stats import PendingStats, Stats, figures

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Result:
    """What `solve` has found. It is true only if the formula has a model.

    Attributes:
        status: True with a model, False if there is none, and None if a limit came first.
        model: A literal for each variable from 1 to `nv`, or None.
        core: If the status is False, some assumptions that can't hold with the formula; else None.
        stats: The figures of the run, as `Stats`.
    """

    core: list[int] | None = None

    def __init__(self, status: bool | None, model: list[int] | None, pending: PendingStats) -> None:
        self.status, self.model, self._pending = status, model, pending

    @cached_property
    def stats(self) -> Stats:
        return self._pending.complete()

    def __getstate__(self) -> dict[str, Any]:
        return stored(vars(self) | {"_pending": self._pending.as_plain()})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(loaded(state, first_pickles.upgrade))
        self._pending = PendingStats.from_plain(vars(self)["_pending"])

    def __bool__(self) -> bool:
        return self.status is True

    def __repr__(self) -> str:
        return f"<Result status={self.status} plan={self._pending.known['plan']!r}>"


def solve(
    formula: Clauses,
    *,
    assumptions: Numbers | None = None,
    engine: str = "auto",
    strategy: str = "auto",
    bound: int = 0,
    diagram_order: Numbers | None = None,
    elimination_order: Numbers | None = None,
    cdcl: str | None = None,
    symmetry: bool = True,
    techniques: Iterable[str] | None = None,
    proof: Path | None = None,
    proof_format: str | None = None,
    binary: bool = False,
    trace: Path | None = None,
    names: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> Result:
    """Decides whether a formula has a model. A model is checked against the input.

    Args:
        formula: A `CNF`, a `CNFPlus`, a `Formula`, or any iterable of clauses of Python or NumPy
            integers. It is never modified. A formula with an objective is an error; it needs
            `minimize`.
        assumptions: Literals that hold for this call.
        engine: The default, "auto", runs all techniques side by side. The others are "bdd", "zdd",
            "hybrid", "bdd-direct" and "bdd-from-zdd"; the manual's page on engines compares them.
        strategy: How the order of elimination is chosen: "auto", "graph", "original", "node" or
            "clause". The same page describes them.
        bound: How much a step may grow the formula: in nodes under the strategy "node", and
            otherwise in clauses.
        diagram_order: The variables from the top of the diagrams down. Those not listed follow.
        elimination_order: The variables in the order in which they are eliminated, likewise.
        cdcl: The name of a PySAT solver, for the engines "auto" and "hybrid". The default is the
            strongest that the call allows.
        symmetry: Whether to look for symmetry and break it.
        techniques: The names of the techniques that may run. The default is all that apply.
        proof: The file for a proof, which is written only if there is no model. It refutes the
            formula followed by a unit clause for each assumption.
        proof_format: "lrat" or "drat". By default the ending of the file's name decides.
        binary: Whether the proof is in its format's binary form, which is smaller.
        trace: The file for an account of the answer that people can read.
        names: The names of the variables in the trace. An `IDPool`, or a mapping between variables
            and their names in either direction. The atoms of a `Formula` and the names in a file
            need none.
        threads: How many cores to use. The default is all that the process may use.
        time_limit: Seconds, after which the status is None.
        memory_limit: Bytes. The default is three quarters of the machine's or container's memory.
        progress: It is called as `progress(variable, nodes, clauses)` for each eliminated variable,
            with the size of the whole formula after that step. It runs on the calling thread, up to
            10 ms late, and an exception in it ends the call. Where several plans are tried, a
            variable may come up again. Plans on an executor don't report.
        executor: A `concurrent.futures.Executor` or a Dask `Client` that shares the work.

    Examples:
        >>> solve([[1, 2], [-1, 2]], assumptions=[1]).model
        [1, 2]
        >>> solve([[1, 2], [-1, 2]], assumptions=[3, -2], engine="zdd").core
        [-2]
    """
    run = Run(threads, time_limit, memory_limit, progress)
    engine = checks.choice(engine, "engine", ENGINES)
    method = checked_method(strategy, bound, diagram_order, elimination_order)
    chosen = chosen_of(techniques, SOLVING)
    if not checks.flag(symmetry, "symmetry"):
        chosen -= {"symmetry"}
    if techniques is not None and engine not in ("auto", "bdd", "zdd"):
        raise InputError(f"engine={engine!r} has only one technique, so there is none to choose")
    if cdcl is not None:
        if engine not in ("auto", "hybrid"):
            raise InputError(f"engine={engine!r} has no cdcl solver: choose 'auto' or 'hybrid'")
        check_solver(cdcl, with_proof=proof is not None)
    check_executor(executor)
    if executor is not None and engine == "hybrid":
        raise InputError("engine='hybrid' has no plans to run on an executor")
    assumed = checks.literals(assumptions, "assumptions")
    instance = Instance.of(formula, takes_atmosts=True)
    instance.asked.require_meaningful(assumed, "assumptions")
    if instance.asked.costly:
        raise InputError("the formula has an objective, which solve would ignore: call minimize")
    files_asked = proof, proof_format, binary, trace, traced_names(formula, instance, names, trace)
    flat, nv, constraints = parsed(instance, assumed)
    own_nv = Asked(instance.asked.notes, nv).own_nv
    answer, model, limit = None, None, None
    with contextlib.ExitStack() as files:
        record = None
        try:
            with run.memory_errors():
                given = encoded(run, flat, nv, constraints, assumed)
                flat, nv = given.formula, given.variables
                run.set_aside(given.overhead)
                record = files.enter_context(Record(flat, nv, *files_asked))
                options = proof is not None, engine, method, cdcl, connected(executor, run, files)
                answer = decide(
                    Question(run, given, assumed, chosen, *options, files=files), record
                )
                if answer.model is not None:
                    model = _verified(given, answer.model)[:own_nv]
        except LimitExceeded as exceeded:
            answer, limit = None, exceeded.limit
            record = record or files.enter_context(Record(flat, nv, *files_asked))
            record.note(f"stopped: {exceeded}")
        written = record.commit(with_proof=answer is not None and model is None)
    if not answer:
        known = figures(run, engine, method.strategy, None, 0) | {"limit": limit}
        return Result(None, None, PendingStats(known, flat, flat))
    known = figures(run, answer.engine, method.strategy, answer.plan, answer.eliminated)
    stats = PendingStats(known | written | {"limit": None}, flat, answer.after)
    result = Result(model is not None, model, stats)
    if model is None:
        used = set(assumed if answer.core is None else answer.core)
        result.core = [literal for literal in dict.fromkeys(assumed) if literal in used]
    return result


def _verified(given: Stated, found: Ints) -> list[int]:
    try:
        model = Reduction(given.formula).restore(found, given.variables).tolist()
    except NoModel as error:
        raise Error(f"internal error: the model found does not hold ({error})") from None
    if not given.is_model(model):
        raise Error("internal error: the model found does not satisfy a constraint")
    return model
