"""A CDCL solver in a worker process, and its proof.

PySAT's solvers hold the interpreter's lock, and the best of them can't be interrupted.
"""

from __future__ import annotations

import os
import tempfile
from functools import partial
from typing import IO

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
from .search import Found, Request, in_worker


@dataclass(frozen=True)
class Searched:
    solver: str
    found: Found
    steps: IO[bytes] | None  # the solver's own proof

    def write(self, run: Run, label: str, formula: Flat, record: Record) -> None:
        """The formula is the solver's, with the numbers that its clauses have in the proof."""
        record.note(f"{label}: {'un' * (self.found.model is None)}satisfiable")
        if not (self.steps and self.found.model is None):
            return
        file = self.steps.fileno()
        outcome = run.execute(Elaborate(formula, file, self.found.variables), record)
        if outcome.status == Status.CUT_SHORT:
            try:
                # The solvers drop their write errors, so we run into the same one.
                for _ in range(2):
                    os.pwrite(file, bytes(1 << 20), os.fstat(file).st_size)
            except OSError as error:
                raise _temporary_file_error(error) from None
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
    steps = question.files.enter_context(_temporary_file())
    request, disk = replace(request, proof_file=steps.fileno()), DiskWatch(steps.fileno())
    try:
        with Worker(name, in_worker, request, files=[steps.fileno()]) as worker:
            found = await worker.next(watch=partial(_require_room, question.run, disk))
    except BaseException:
        steps.close()
        raise
    return Searched(request.solver, found, steps)


def _require_room(run: Run, disk: DiskWatch) -> None:
    if disk.is_nearly_full:
        raise run.out_of_disk()


def _temporary_file() -> IO[bytes]:
    try:
        with above_standard_streams():
            return tempfile.TemporaryFile(buffering=0)
    except OSError as error:
        raise _temporary_file_error(error) from None


def _temporary_file_error(error: OSError) -> FileError:
    cause = f"{error.strerror} (the cdcl solver's temporary proof file; TMPDIR moves it)"
    return FileError(error.errno, cause, tempfile.tempdir or "")
