"""The files that record a run: its proof and its trace."""

from __future__ import annotations

import contextlib
import os

from .._base import checks, packing
from .._base.checks import Path
from .._base.errors import InputError
from .._base.files import STANDARD_STREAM, OutputFile, require_distinct
from .._base.flat import Flat, Ints
from .._base.machine import DiskWatch
from .._base.naming import Naming
from .._binding.jobs import ProofWriter, Step

PROOF_FORMATS = ("lrat", "drat")


class Record:
    """Nothing is kept unless it is committed."""

    def __init__(
        self,
        formula: Flat,
        nv: int,
        proof: Path | None,
        proof_format: str | None,
        binary: bool,
        trace: Path | None,
        naming: Naming | None = None,
    ) -> None:
        self.naming = naming or Naming()
        self.proof: ProofWriter | None = None
        self.proof_path = ""
        self._proof_file: OutputFile | None = None
        self._trace_file: OutputFile | None = None
        if binary and proof is None:
            raise InputError("binary=True is the form of a proof: pass proof= too")
        if proof_format is not None and proof is None:
            raise InputError("proof_format is the format of a proof: pass proof= too")
        proof = None if proof is None else checks.path(proof, "proof")
        trace = None if trace is None else checks.path(trace, "trace")
        require_distinct({"proof": proof, "trace": trace})
        with contextlib.ExitStack() as files:
            if proof is not None:
                self.proof_path = proof
                self._style = _is_lrat(proof, proof_format), bool(binary)
                self._proof_file = files.enter_context(OutputFile(proof, needs_descriptor=True))
                os.set_blocking(self._proof_file.descriptor, False)  # it may be a pipe
                self.aim_at(formula, nv)
                self._disk = DiskWatch(self._proof_file.descriptor)
            if trace is not None:
                self._trace_file = files.enter_context(OutputFile(trace))
            self._files = files.pop_all()

    @classmethod
    def none(cls) -> Record:
        return cls(Flat(), 0, None, None, False, None)

    def __enter__(self) -> Record:
        return self

    def __exit__(self, *_: object) -> None:
        self._files.close()

    @property
    def traces(self) -> bool:
        return self._trace_file is not None

    @property
    def is_short_of_room(self) -> bool:
        return self.proof is not None and self._disk.is_nearly_full

    def aim_at(self, formula: Flat, nv: int) -> None:
        """Sets the formula that the proof is about, before any step has been written."""
        if self._proof_file:
            self._form = (*self._style, len(formula), nv)
            self.proof = ProofWriter(self._proof_file.descriptor, *self._form)

    def restart_proof(self) -> None:
        if self._proof_file:
            self._proof_file.empty()
            self.proof = ProofWriter(self._proof_file.descriptor, *self._form)

    def note(self, *lines: str) -> None:
        if self._trace_file:
            self._trace_file.write("".join(f"{line}\n" for line in lines).encode())

    def trace(self, step: Step) -> None:
        labels = ("positive", "negative", "resolvents")
        if not step.sides_are_cofactors:
            labels = ("conjunct", "conjunct", "result")
        self.note(
            f"eliminate {self.naming.listed(map(self.naming.of, step.variables))}\n"
            f"  {labels[0]}: {step.left}\n"
            f"  {labels[1]}: {step.right}\n"
            f"  {labels[2]}: {step.result}\n"
            + "".join(f"    {self._spelled(clause)}\n" for clause in step.listed)
            + f"  formula: {step.formula}"
        )

    def _spelled(self, clause: Ints) -> str:
        return self.naming.clause(clause) if self.naming else " ".join(map(str, [*clause, 0]))

    def commit(self, with_proof: bool) -> dict[str, int]:
        """Puts the files in place, and returns the proof's figures."""
        if self._trace_file:
            self._trace_file.commit()
        if not (with_proof and self._proof_file and self.proof):
            return {}
        self._proof_file.commit()
        return {"proof_clauses": self.proof.added, "proof_variables": self.proof.variables}


def _is_lrat(path: str, proof_format: str | None) -> bool:
    if proof_format is not None:
        return checks.choice(proof_format, "proof_format", PROOF_FORMATS) == "lrat"
    suffix = ".lrat" if path == STANDARD_STREAM else packing.format_suffix(path)
    if suffix[1:] not in PROOF_FORMATS:
        raise InputError(
            f"the proof's name must end in .lrat or .drat, got {path!r}; for any other name, "
            "proof_format= or --proof-format says which to write"
        )
    return suffix == ".lrat"
