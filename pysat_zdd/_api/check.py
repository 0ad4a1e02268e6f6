"""Checking LRAT proofs."""

from __future__ import annotations

from dataclasses import dataclass

from .._base import checks
from .._base.checks import Clauses, Numbers, Path
from .._base.errors import FileError
from .._base.files import file_errors
from .._binding.proofs import Check
from .._formats.clauses import flatten
from .._planning.constraints.stated import stated
from .._running.run import Run


@dataclass(frozen=True)
class ProofCheck:
    """The verdict on a proof; true only if `ok`.

    `steps` is the number of added clauses that checked. If the proof is rejected, `reason` says
    why, and `failed_step` is the number of the clause at fault, where there is one.
    """

    ok: bool
    steps: int
    failed_step: int | None
    reason: str

    def __bool__(self) -> bool:
        return self.ok


def check_proof(
    formula: Clauses,
    proof: Path,
    *,
    assumptions: Numbers | None = None,
    derives: Clauses | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
) -> ProofCheck:
    """Checks that an LRAT proof, text or binary, refutes the formula plus the assumptions.

    With `derives`, such as the residual of `eliminate`, the proof is to end with those clauses.

    >>> import os, tempfile
    >>> from pysat_zdd import solve
    >>> clauses = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = os.path.join(folder, "proof.lrat")
    ...     solve(clauses, proof=path).status, check_proof(clauses, path).ok
    (False, True)
    """
    run = Run(1, time_limit, memory_limit)
    given = stated(run, formula, checks.literals(assumptions, "assumptions"))
    target = None if derives is None else flatten(derives)[0]
    path = checks.path(proof, "proof")
    with file_errors(path), open(path, "rb", buffering=0) as file:
        try:
            outcome = run.execute(Check(given.formula, given.variables, file.fileno(), target))
        except FileError as error:
            raise FileError(error.errno, error.strerror, path) from None
    ok, reason = bool(run.require(outcome).is_verified), outcome.reason.decode()
    if not ok and path.lower().endswith(".drat"):
        reason += " (only LRAT can be checked here; a DRAT proof needs a checker such as drat-trim)"
    return ProofCheck(ok, outcome.steps, outcome.failing_step or None, reason)
