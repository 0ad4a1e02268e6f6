"""A CDCL solver in a worker process, and its proof.

PySAT's solvers hold the interpreter's lock, and the best of them can't be interrupted.
"""

from __future__ import annotations

import contextlib
import os
import tempfile
from collections.abc import Iterator
from typing import Any

from ..._base.errors import Error, FileError
from ..._base.fields import dataclass, replace
from ..._base.files import above_standard_streams
from ..._base.flat import Flat
from ..._base.machine import DiskWatch
from ..._binding.jobs import Status
from ..._binding.proofs import Elaborate
from ..._problem.question import Question
from ..._schedule.process import Worker
from ..._schedule.record import Record
from ..._schedule.run import Run
from .search import Found, Request, exchanging_in_worker, in_worker


class Steps:
    """A temporary file for a solver's own proof. It lasts as long as the question's files."""

    def __init__(self, question: Question) -> None:
        self._run = question.run
        with _errors_named(), above_standard_streams():
            self._file = question.files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self.descriptor = self._file.fileno()
        self._disk = DiskWatch(self.descriptor)
        self.joints: tuple[Any, ...] = ()  # for `Elaborate`, if several solvers have written it

    def require_room(self) -> None:
        if self._disk.is_nearly_full:
            raise self._run.out_of_disk()

    def append(self, data: bytes) -> None:
        self.require_room()
        with _errors_named():
            self._file.write(data)
            self._file.flush()

    def close(self) -> None:
        self._file.close()


@dataclass(frozen=True)
class Searched:
    solver: str
    found: Found
    steps: Steps | None

    def write(self, run: Run, label: str, formula: Flat, record: Record) -> None:
        """The formula is the solver's, with the numbers that its clauses have in the proof."""
        record.note(f"{label}: {'un' * (self.found.model is None)}satisfiable")
        if not (self.steps and self.found.model is None):
            return
        file = self.steps.descriptor
        task = Elaborate(formula, file, self.found.variables, *self.steps.joints)
        if (outcome := run.execute(task, record)).status == Status.CUT_SHORT:
            with _errors_named():
                # The solvers drop their write errors, so we run into the same one.
                for _ in range(2):
                    os.pwrite(file, bytes(1 << 20), os.fstat(file).st_size)
            raise Error(
                f"the proof of {self.solver} does not reach the empty clause: was there no room "
                f"for its temporary file in {tempfile.gettempdir()}?"
            )
        run.require(outcome)


async def searched(question: Question, request: Request) -> Searched:
    name = f"the cdcl solver {request.solver}"
    if not question.needs_proof:
        with Worker(name, in_worker, request) as worker:
            return Searched(request.solver, await worker.next(), None)
    steps = Steps(question)
    request = replace(request, proof_file=steps.descriptor)
    try:
        with Worker(name, in_worker, request, files=[steps.descriptor]) as worker:
            found = await worker.next(watch=steps.require_room)
    except BaseException:
        steps.close()
        raise
    return Searched(request.solver, found, steps)


async def searched_in_company(request: Request, units: list[int]) -> Searched:
    """The solver adds to the units now and then, and takes those that others have added."""
    with Worker(f"the cdcl solver {request.solver}", exchanging_in_worker, request) as worker:
        reply, told = None, 0
        while not isinstance(report := await worker.next(reply), Found):
            units += set(report).difference(units)
            reply, told = units[told:], len(units)
    return Searched(request.solver, report, None)


@contextlib.contextmanager
def _errors_named() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"{error.strerror} (the cdcl solver's temporary proof file; TMPDIR moves it)"
        raise FileError(error.errno, cause, tempfile.tempdir or "") from None
