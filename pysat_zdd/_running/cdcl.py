"""The hand-over to PySAT's solvers.

They hold the interpreter's lock, and the best of them can't be interrupted. So all but the
shortest runs happen in a forked child, which can be raced, timed, measured and killed.
"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterable
from typing import IO, Any

import pysolvers

from .._base.errors import Error, FileError
from .._base.fields import dataclass
from .._base.files import above_standard_streams
from .._base.flat import Flat, Ints, ints
from .._base.machine import DiskWatch
from .._binding.graph import Renumber
from .._binding.jobs import Status, run_inline
from .._binding.process import RunKissat
from .._binding.proofs import Elaborate
from .._binding.reduction import Reduction
from .._pysat.originals import new_solver
from . import effort, solvers
from .child import Child, ChildDied
from .record import Record
from .run import Run


@dataclass(frozen=True)
class Answer:
    satisfiable: bool
    literals: Ints  # a model, or else the assumptions that have failed


class Cdcl:
    """One solver's run on one formula. Leaving the `with` block ends it."""

    def __init__(
        self, run: Run, name: str, formula: Flat, nv: int, with_proof: bool, assumed: int = 0
    ) -> None:
        """The formula's last `assumed` clauses are assumptions."""
        self._assumed = assumed
        self._run, self.name, self._with_proof = run, name, with_proof
        self._take(formula, nv)
        self.child = Child()
        self._steps: IO[bytes] | None = None  # the solver's own proof
        self.failure: Error | None = None

    def _take(self, formula: Flat, nv: int) -> None:
        self._formula = self._given = formula
        self._names: Ints | None = None
        if nv > 2 * len(formula.literals) + 1000:
            # The solvers' memory follows the highest variable.
            renumbered = run_inline(Renumber(formula))
            self._given = Flat(renumbered.literals, formula.sizes)
            self._names = renumbered.names

    def __str__(self) -> str:
        return self.name

    def __enter__(self) -> Cdcl:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        if self._steps:
            self._steps.close()

    def _solve(self, solver: Any, conflicts: int | None = None) -> Answer | None:
        # Some solvers crash on a formula without variables.
        if 0 in self._given.sizes or not self._given:
            return Answer(not self._given, ints())
        assumed = self._given.literals[len(self._given.literals) - self._assumed :].tolist()
        passed = assumed if solvers.takes_assumptions(self.name) else []
        if self.name == solvers.STRONGEST:
            found = run_inline(RunKissat(self._given, os.fsencode(pysolvers.__file__)))
            if found.finished:
                is_model = found.status == Status.DONE
                return Answer(is_model, self._named(found.model if is_model else assumed))
        solvers.load(self.name, solver, self._given, len(self._given) - len(passed))
        status = (
            solvers.solve_briefly(solver, passed, conflicts) if conflicts else solver.solve(passed)
        )
        if status is None:
            return None
        if status:
            return Answer(True, self._model(solver))
        return Answer(False, self._named((solver.get_core() or []) if passed else assumed))

    def _model(self, solver: Any) -> Ints:
        return self._named(solver.get_model() or [])

    def _named(self, literals: Iterable[int]) -> Ints:
        if (names := self._names) is None:
            return ints(literals)
        known = (x for x in literals if abs(x) <= len(names))
        return ints(names[x - 1] if x > 0 else -names[-x - 1] for x in known)

    def try_briefly(self) -> Answer | None:
        # Not every solver keeps to a budget.
        if len(self._given.literals) > effort.QUICK_LITERALS or self.name != solvers.QUICKEST:
            return None
        self._run.check()
        with new_solver(self.name) as solver:
            conflicts = effort.QUICK_WORK // (len(self._given.literals) + 1000)
            answer = self._solve(solver, conflicts)
        if answer and not answer.satisfiable and self._with_proof:
            # PySAT never frees a proof's stream, so only children get one.
            self.start()
            return self.wait()
        return answer

    def start(self) -> None:
        self._run.check()
        try:
            if self._with_proof:
                with above_standard_streams():
                    self._steps = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                self._disk = DiskWatch(self._steps.fileno())
        except OSError as error:
            raise _temporary_file_error(error) from None
        try:
            self.child.start(self._answer_in_child, [self._steps.fileno()] if self._steps else [])
        except OSError as error:
            self.failure = Error(f"can't start a process for the cdcl solver: {error.strerror}")

    def _answer_in_child(self) -> Ints:
        self._solver = solver = new_solver(self.name, with_proof=self._with_proof)  # never freed
        if self._steps:
            os.dup2(self._steps.fileno(), solver.prfile.fileno())
        answer = self._solve(solver)
        assert answer is not None
        if getattr(solver, "prfp", None) is not None:
            pysolvers.flushpr(solver.prfp)
        return ints([answer.satisfiable]) + answer.literals

    def poll(self, seconds: float = 0) -> Answer | None:
        """The answer once there is one. A solver that has died sets `failure`."""
        try:
            if self.child.is_running and (result := self.child.poll(seconds)):
                return Answer(bool(result[0]), result[1:])
        except ChildDied as death:
            crash = Error(f"the cdcl solver {self.name} crashed: {death}")
            self.failure = self._run.out_of_memory() if death.of_memory else crash
        if self._steps and self.child.is_running and self._disk.is_nearly_full:
            self.stop()
            self._steps.truncate(0)
            self.failure = self._run.out_of_disk()
        return None

    def wait(self) -> Answer:
        while not (answer := self.poll(effort.TICK)):
            if self.failure:
                raise self.failure
            self._run.check(f"{self.name} is searching")
            if self.child.memory() > self._run.memory:
                raise self._run.out_of_memory()
        return answer

    def stop(self) -> None:
        self.child.stop()

    def append_proof(self, record: Record) -> None:
        """After a refutation: continues the record's proof with the solver's steps."""
        if not self._steps:
            return
        file = self._steps.fileno()
        task = Elaborate(self._formula, file, self._names)
        outcome = self._run.execute(task, record)
        if outcome.status == Status.CUT_SHORT:
            try:
                # The solvers drop their write errors, so we run into the same one.
                for _ in range(2):
                    os.pwrite(file, bytes(1 << 20), os.fstat(file).st_size)
            except OSError as error:
                raise _temporary_file_error(error) from None
            raise Error(
                f"the proof of {self.name} does not reach the empty clause: was there no room "
                f"for its temporary file in {tempfile.gettempdir()}?"
            )
        self._run.require(outcome)


class AfterElimination(Cdcl):
    """A solver whose process preprocesses first. Its answers are about the input."""

    def __init__(
        self,
        run: Run,
        name: str,
        nv: int,
        with_proof: bool,
        preprocess: Callable[[Run, Record], Reduction],
    ) -> None:
        super().__init__(run, name, Flat(), 0, with_proof)
        self._nv, self._preprocess = nv, preprocess
        self._solvers_literals = ints()  # of the formula that it has refuted

    def __str__(self) -> str:
        return f"{self.name}, after elimination"

    def _solve(self, solver: Any, conflicts: int | None = None) -> Answer | None:
        reduction = self._preprocess(Run(threads=1, memory_limit=self._run.memory), Record.none())
        self._take(reduction.formula, max(reduction.formula.variables(), default=0))
        answer = super()._solve(solver, conflicts)
        if answer and answer.satisfiable:
            return Answer(True, reduction.restore(answer.literals, self._nv))
        return Answer(False, self._given.literals if self._with_proof else ints())

    def poll(self, seconds: float = 0) -> Answer | None:
        answer = super().poll(seconds)
        if answer and not answer.satisfiable:
            self._solvers_literals = answer.literals
            return Answer(False, ints())
        return answer

    def append_proof(self, record: Record) -> None:
        if not record.proof or (reduction := self._preprocess(self._run, record)).is_refuted:
            return
        # The same clauses as the solver had, but a proof gives shared nodes other variables.
        self._formula = reduction.formula
        renamed = dict(zip(self._solvers_literals, self._formula.literals, strict=True))
        variables = range(1, max(map(abs, renamed)) + 1)
        self._names = ints(abs(renamed.get(v) or renamed.get(-v, 0)) for v in variables)
        super().append_proof(record)


def extended(run: Run, formula: Flat, values: Ints) -> Ints | None:
    """A model with these values, which leave open only the variables of encodings."""
    whole = Flat(formula.literals + values, formula.sizes + ints([1]) * len(values))
    rest = Cdcl(run, solvers.QUICKEST, whole, max(whole.variables(), default=0), False)
    with new_solver(rest.name) as solver:
        answer = rest._solve(solver, effort.EXTENDING_CONFLICTS)
    return answer.literals if answer and answer.satisfiable else None


def _temporary_file_error(error: OSError) -> FileError:
    cause = f"{error.strerror} (the cdcl solver's temporary proof file; TMPDIR moves it)"
    return FileError(error.errno, cause, tempfile.tempdir or "")
