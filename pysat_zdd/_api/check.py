"""Checking LRAT proofs."""

from __future__ import annotations

import contextlib
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

from .._base import checks, packing
from .._base.checks import Clauses, Numbers, Path
from .._base.errors import FileError, InputError
from .._base.files import file_errors
from .._base.machine import DiskWatch
from .._binding.proofs import Check
from .._formats.instance import Instance
from .._formats.text import UNPACKING_ERRORS
from .._problem.stated import stated
from .._schedule.run import Run


@dataclass(frozen=True)
class ProofCheck:
    """The verdict on a proof. It is true only if the proof holds.

    Attributes:
        ok: Whether the proof holds.
        steps: The number of added clauses that were checked.
        failed_step: The number of the clause at fault, if there is one.
        reason: Why the proof is rejected.
    """

    ok: bool
    steps: int
    failed_step: int | None
    reason: str

    def __bool__(self) -> bool:
        return self.ok


def check_proof(
    formula: Any,
    proof: Path,
    *,
    assumptions: Numbers | None = None,
    derives: Clauses | None = None,
    below: Any = None,
    costs: Any = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
) -> ProofCheck:
    """Checks that an LRAT proof, as text or binary, refutes a formula.

    Args:
        formula: The formula that the proof was written for.
        proof: The proof's file, which may be packed.
        assumptions: Those of the call that wrote the proof.
        derives: Clauses that the proof is to derive in place of the empty one, such as the residual
            of `eliminate`.
        below: For a proof from `minimize`: the cost that no model is below.
        costs: As in `minimize`.
        time_limit: Seconds, after which it raises `LimitExceeded`.
        memory_limit: Bytes, likewise.

    Examples:
        >>> import os, tempfile
        >>> from pysat_zdd import solve
        >>> clauses = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = os.path.join(folder, "proof.lrat")
        ...     solve(clauses, proof=path).status, check_proof(clauses, path).ok
        (False, True)
    """
    run = Run(1, time_limit, memory_limit)
    instance, assumed = Instance.with_costs(formula), checks.literals(assumptions, "assumptions")
    if below is None and costs is None and not (instance.soft or instance.asked.objective):
        given = stated(run, instance, assumed)
    else:
        from .costs import priced, stated_below

        given = stated_below(run, priced(instance, costs, assumed), below)
    target = None if derives is None else Instance.of(derives).clauses
    path = checks.path(proof, "proof")
    with file_errors(path), open(path, "rb", buffering=0) as packed, _unpacked(run, packed) as file:
        try:
            outcome = run.execute(Check(given.formula, given.variables, file.fileno(), target))
        except FileError as error:
            raise FileError(error.errno, error.strerror, path) from None
    ok, reason = bool(run.require(outcome).is_verified), outcome.reason.decode()
    if not ok and packing.format_suffix(path) == ".drat":
        reason += " (only LRAT can be checked here; a DRAT proof needs a checker such as drat-trim)"
    elif not ok and below is None and (costs or instance.soft or instance.asked.objective):
        reason += " (a proof of an optimum needs that optimum, as below= or --below)"
    return ProofCheck(ok, outcome.steps, outcome.failing_step or None, reason)


@contextlib.contextmanager
def _unpacked(run: Run, file: IO[bytes]) -> Iterator[IO[bytes]]:
    """The file itself, unless it is packed. A pipe can't be looked into."""
    start = os.pread(file.fileno(), packing.MAGIC_BYTES, 0) if file.seekable() else b""
    if not (unpack := packing.unpacker(start)):
        yield file
        return
    with tempfile.TemporaryFile() as plain, unpack(file) as stream:
        disk = DiskWatch(plain.fileno())
        while chunk := _next_chunk(stream, str(file.name)):
            run.check()
            if disk.is_nearly_full:
                raise run.out_of_disk()
            plain.write(chunk)
        plain.flush()
        os.lseek(plain.fileno(), 0, os.SEEK_SET)
        yield plain


def _next_chunk(stream: IO[bytes], name: str) -> bytes:
    try:
        return stream.read(1 << 20)
    except UNPACKING_ERRORS as error:
        raise InputError(f"{name}: the packed file is damaged: {error}") from None
