"""The hand-over to PySAT's solvers.

They hold the interpreter's lock, and the best of them can't be interrupted. So all but the
shortest runs happen in a forked child, which can be raced, timed, measured and killed.
"""

from __future__ import annotations

import contextlib
import os
import select
import signal
import sys
import threading
import warnings
from collections import deque
from dataclasses import dataclass
from itertools import repeat
from typing import Any, NoReturn

import pysolvers
from pysat.solvers import Solver, SolverNames

from . import _machine
from ._errors import Error, InputError
from ._flat import Flat, Ints, ints
from ._native import Kind, Task, end_with_parent, run_inline
from ._record import Record
from ._run import TICK, Run

DEFAULT_SOLVER = "cadical195"
# PySAT's MapleSAT logs too, but not every step of its proofs holds.
_LOGGING = ("cadical", "ergo", "gluecard", "glucose", "lingeling", "maplechrono", "maplecm")

# A first try in this process spares small formulas the fork; it takes some milliseconds at most.
_QUICK_LITERALS, _QUICK_WORK = 20_000, 1_000_000  # the work is conflicts times literals
_SAT, _UNSAT, _FAILED = 10, 20, 1


def check_solver(name: Any, with_proof: bool) -> str:
    if name is None or name == DEFAULT_SOLVER:
        return DEFAULT_SOLVER
    known = {key: names for key, names in vars(SolverNames).items() if isinstance(names, tuple)}
    if not isinstance(name, str) or not any(name.lower() in names for names in known.values()):
        choices = ", ".join(key if key in names else names[-1] for key, names in known.items())
        raise InputError(f"unknown cdcl solver {name!r}: choose from {choices}")
    if with_proof and not any(
        name.lower() in known[key] for key in known if key.startswith(_LOGGING)
    ):
        raise InputError(f"the cdcl solver {name!r} can't log a proof; {DEFAULT_SOLVER} can")
    try:
        Solver(name=name).delete()
    except (AssertionError, ImportError) as error:
        raise InputError(f"the cdcl solver {name!r} is not installed: {error}") from None
    return name


@dataclass(frozen=True)
class Answer:
    satisfiable: bool
    model: Ints


class Cdcl:
    """One solver's run on one formula. Leaving the `with` block ends it."""

    def __init__(self, run: Run, name: str, formula: Flat, nv: int, with_proof: bool) -> None:
        self._run, self._name, self._with_proof = run, name, with_proof
        self._formula = self._given = formula
        self._names: Ints | None = None
        if nv > 2 * len(formula.literals) + 1000:
            # The solvers' memory follows the highest variable.
            renumbered = run_inline(Task(Kind.RENUMBER, formula))
            self._given = Flat(renumbered.formula.literals, formula.sizes)
            self._names = renumbered.variables
        self._solver: Any = None
        self._pid = self._pipe = self._resident_at_fork = 0
        self.failure: Error | None = None

    def __enter__(self) -> Cdcl:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        if self._solver:
            self._solver.delete()

    def _new_solver(self) -> None:
        if self._solver:
            self._solver.delete()
        self._solver = Solver(name=self._name, with_proof=self._with_proof)

    def _solve(self, conflicts: int | None) -> int:
        solver = self._solver.solver
        if 0 in self._given.sizes:
            return _UNSAT
        if conflicts:
            solver.conf_budget(conflicts)
        if self._name == DEFAULT_SOLVER:
            # Past PySAT's layers of Python; the time saved pays for the race.
            deque(map(pysolvers.cadical195_add_cl, repeat(solver.cadical), self._given), maxlen=0)
        else:
            solver.append_formula(clause.tolist() for clause in self._given)
        status = solver.solve_limited() if conflicts else solver.solve()
        if getattr(solver, "prfp", None) is not None:
            pysolvers.flushpr(solver.prfp)
        return {True: _SAT, False: _UNSAT, None: _FAILED}[status]

    def _model(self) -> Ints:
        model = self._solver.get_model() or []
        if (names := self._names) is not None:
            model = [names[x - 1] if x > 0 else -names[-x - 1] for x in model[: len(names)]]
        return ints(model)

    def try_briefly(self) -> Answer | None:
        # Not every solver keeps to a budget.
        if len(self._given.literals) > _QUICK_LITERALS or self._name != DEFAULT_SOLVER:
            return None
        self._run.check()
        self._new_solver()
        try:
            status = self._solve(_QUICK_WORK // (len(self._given.literals) + 1000))
        except pysolvers.error:
            _recover_from_interrupt()
        if status == _FAILED:
            return None
        return Answer(status == _SAT, self._model() if status == _SAT else ints())

    def start(self) -> None:
        self._run.check()
        self._new_solver()
        self._resident_at_fork = _machine.resident_bytes(os.getpid())
        self._pipe, writing = os.pipe()
        # With Ctrl-C held back, the child is never without an owner, and never handles it.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            self._pid = _fork()
            if self._pid == 0:
                self._be_child(writing)
        except OSError as error:
            self.failure = Error(f"can't start a process for the cdcl solver: {error.strerror}")
        finally:
            os.close(writing)
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    def _be_child(self, pipe: int) -> NoReturn:
        try:
            end_with_parent()
            for stream in (0, 1, 2):
                if stream != pipe:
                    os.dup2(os.open(os.devnull, os.O_RDWR), stream)
            status = self._solve(None)
            model = self._model() if status == _SAT else ints()
            with open(pipe, "wb") as stream_out:
                stream_out.write(ints([status, len(model)]) + model)
        finally:
            os._exit(0)

    def memory(self) -> int:
        return _machine.resident_bytes(self._pid) - self._resident_at_fork if self._pid else 0

    def poll(self, seconds: float = 0) -> Answer | None:
        """The answer once there is one. A solver that has died sets `failure`."""
        if not self._pid:
            return None
        poller = select.poll()
        poller.register(self._pipe, select.POLLIN)
        # Another thread's child may hold the pipe open, so its end does not show a death.
        if not poller.poll(1000 * seconds) and self._is_alive():
            return None
        status, size = self._receive(2, poller) or (_FAILED, 0)
        model = self._receive(size, poller)
        self.stop()
        if status == _FAILED or model is None:
            self.failure = self._run.out_of_memory()
            self.failure.args = (f"the cdcl solver ended without an answer: {self.failure}?",)
            return None
        return Answer(status == _SAT, model)

    def _receive(self, count: int, poller: select.poll) -> Ints | None:
        data, values = bytearray(), ints()
        while missing := count * values.itemsize - len(data):
            alive = self._is_alive()
            if poller.poll(1000 * TICK):
                chunk = os.read(self._pipe, min(missing, 1 << 20))
                if not chunk:
                    return None
                data += chunk
            elif not alive:
                return None
        values.frombytes(data)
        return values

    def _is_alive(self) -> bool:
        try:
            if self._pid and os.waitpid(self._pid, os.WNOHANG)[0]:
                self._pid = 0
        except ChildProcessError:
            self._pid = 0
        return bool(self._pid)

    def wait(self) -> Answer:
        while not (answer := self.poll(TICK)):
            if self.failure:
                raise self.failure
            self._run.check(f"{self._name} is searching")
            if self.memory() > self._run.memory:
                raise self._run.out_of_memory()
        return answer

    def stop(self) -> None:
        if self._pid:
            pid, self._pid = self._pid, 0
            with contextlib.suppress(ProcessLookupError, ChildProcessError):
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
        if self._pipe:
            pipe, self._pipe = self._pipe, 0
            os.close(pipe)

    def append_proof(self, record: Record) -> None:
        """After a refutation: continues the record's proof with the solver's steps."""
        if record.proof:
            file = self._solver.solver.prfile.fileno()
            task = Task(Kind.ELABORATE, self._formula, first=self._names, file=file, threads=1)
            self._run.require(self._run.execute(task, record))


def _fork() -> int:
    if sys.version_info < (3, 12):
        return os.fork()
    # The warning is about locks that other threads hold; the child takes none of those.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        return os.fork()


def _recover_from_interrupt() -> NoReturn:
    """PySAT jumps out of its own Ctrl-C handler, and leaves that installed and blocked."""
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT) or signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    raise KeyboardInterrupt from None
