"""The native core's tasks and jobs. This is the only module that touches cffi."""

from __future__ import annotations

import os
from array import array
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

from ._errors import Error, FileError, InputError
from ._flat import Flat, Ints
from ._machine import affinity_kept

# Under OMP_PROC_BIND or OMP_PLACES, OpenMP pins the thread that loads it to one core.
with affinity_kept():
    from ._core import ffi, lib

HAS_OPENMP = bool(lib.pz_has_openmp())

# Tests set this to a few nodes, so that growth, collection and sharing happen in every operation.
tiny_tables = 0


class Kind(IntEnum):
    READ_DIMACS = lib.PZ_READ_DIMACS
    MARSHAL = lib.PZ_MARSHAL
    UNMARSHAL = lib.PZ_UNMARSHAL
    RENUMBER = lib.PZ_RENUMBER
    COMPONENTS = lib.PZ_COMPONENTS
    CONNECT = lib.PZ_CONNECT
    MIN_DEGREE = lib.PZ_MIN_DEGREE
    MIN_FILL = lib.PZ_MIN_FILL
    RESTORE = lib.PZ_RESTORE
    UNITS = lib.PZ_UNITS
    LOCAL = lib.PZ_LOCAL
    ZDD_BUCKETS = lib.PZ_ZDD_BUCKETS
    BDD_BUCKETS = lib.PZ_BDD_BUCKETS
    ORIGINAL = lib.PZ_ORIGINAL
    NODE = lib.PZ_NODE
    CLAUSE = lib.PZ_CLAUSE
    BDD_DIRECT = lib.PZ_BDD_DIRECT
    BDD_FROM_ZDD = lib.PZ_BDD_FROM_ZDD
    MEASURE = lib.PZ_MEASURE
    ELABORATE = lib.PZ_ELABORATE
    CHECK = lib.PZ_CHECK
    SET_BUILD = lib.PZ_SET_BUILD
    SET_UNION = lib.PZ_SET_UNION
    SET_UNION_FREE = lib.PZ_SET_UNION_FREE
    SET_DIFFERENCE = lib.PZ_SET_DIFFERENCE
    SET_MINIMAL = lib.PZ_SET_MINIMAL
    SET_DISTRIBUTE = lib.PZ_SET_DISTRIBUTE
    SET_POSITIVE = lib.PZ_SET_POSITIVE
    SET_NEGATIVE = lib.PZ_SET_NEGATIVE
    SET_WITHOUT = lib.PZ_SET_WITHOUT
    SET_EXTRACT = lib.PZ_SET_EXTRACT


class Goal(IntEnum):
    DECIDE = lib.PZ_DECIDE
    BOUNDED = lib.PZ_BOUNDED
    PROJECT = lib.PZ_PROJECT
    COUNT = lib.PZ_COUNT


class Status(IntEnum):
    DONE = lib.PZ_DONE
    REFUTED = lib.PZ_REFUTED
    CANCELLED = lib.PZ_CANCELLED
    OUT_OF_WORK = lib.PZ_OUT_OF_WORK
    OUT_OF_MEMORY = lib.PZ_OUT_OF_MEMORY
    TOO_LARGE = lib.PZ_TOO_LARGE
    CUT_SHORT = lib.PZ_CUT_SHORT
    BAD_INPUT = lib.PZ_BAD_INPUT
    IO_ERROR = lib.PZ_IO_ERROR
    FAILED = lib.PZ_FAILED


@dataclass
class Task:
    """What a job is to do; native/pysat_zdd.h explains the fields. Tasks pickle."""

    kind: Kind
    formula: Flat = field(default_factory=Flat)
    goal: Goal = Goal.DECIDE
    target: Flat | None = None
    levels: Ints | None = None
    order: Ints | None = None
    groups: Ints | None = None
    keep: Ints | None = None
    invert_keep: bool = False
    bound: int = 0
    first_fresh: int = 0
    max_literals: int = 0
    first: Ints | None = None
    second: Ints | None = None
    text: bytes | bytearray = b""
    file: int = 0
    full_trail: bool = False
    threads: int = 0
    step_budget: int = 0
    total_budget: int = 0
    memory_limit: int = 0


class Counters(NamedTuple):
    steps: int
    peak_nodes: int
    work: int
    collections: int
    growths: int
    shared_calls: int


@dataclass
class Outcome:
    status: Status
    formula: Flat
    variables: Ints
    trail: Ints
    numbers: Ints
    text: str
    data: bytes
    has_residual: bool
    counters: Counters

    @property
    def finished(self) -> bool:
        return self.status <= Status.REFUTED

    def unlisted_size(self) -> tuple[int, int]:
        """The clauses and nodes of a residual that is too large."""
        clauses, nodes = self.text.split()
        return int(clauses, 16), int(nodes, 16)

    def raise_errors(self, file: str = "") -> None:
        """Raises for everything but an answer or a limit."""
        if self.status == Status.BAD_INPUT:
            raise InputError(self.text)
        if self.status == Status.IO_ERROR:
            raise FileError(self.numbers[0], os.strerror(self.numbers[0]), file)
        if self.status == Status.FAILED:
            raise Error(self.text)


def _allocated(pointer: Any) -> Any:
    if pointer == ffi.NULL:
        raise MemoryError
    return pointer


class ProofWriter:
    """The native side of a proof, which passes through several jobs in turn."""

    def __init__(self, file: int, lrat: bool, binary: bool, clauses: int, variables: int) -> None:
        opened = _allocated(lib.pz_proof_open(file, lrat, binary, clauses, variables))
        self.pointer = ffi.gc(opened, lib.pz_proof_free)

    @property
    def added(self) -> int:
        return int(lib.pz_proof_added(self.pointer))

    @property
    def variables(self) -> int:
        return int(lib.pz_proof_variables(self.pointer))


class Job:
    """A task that is running, or has run. Leaving its `with` block stops and frees it."""

    def __init__(
        self,
        task: Task,
        proof: ProofWriter | None = None,
        report_steps: bool = False,
        inline: bool = False,
    ) -> None:
        borrowed: list[Any] = [proof]
        native = ffi.new("pz_task *")

        def lend(target: Any, values: Any, kind: str = "int32_t[]") -> None:
            if values:
                borrowed.append(ffi.from_buffer(kind, values))
                target.data, target.size = borrowed[-1], len(values)

        for name, value in vars(task).items():
            if not value:
                continue
            if isinstance(value, int):
                setattr(native, name, value)
            elif isinstance(value, Flat):
                target = getattr(native, name)
                lend(target.literals, value.literals)
                lend(target.sizes, value.sizes)
                if value.ids:
                    borrowed.append(ffi.from_buffer("int64_t[]", value.ids))
                    target.ids = borrowed[-1]
            else:
                lend(getattr(native, name), value, "char[]" if name == "text" else "int32_t[]")
        native.has_target = task.target is not None
        native.report_steps = report_steps
        native.tiny_tables = tiny_tables
        if proof is not None:
            native.proof = proof.pointer
        owner = os.getpid()

        def free(pointer: Any) -> None:
            # A forked child has the job's memory, but not the thread that it would wait for.
            if os.getpid() == owner:
                lib.pz_free(pointer)
                borrowed.clear()

        self._job = ffi.gc(_allocated((lib.pz_run if inline else lib.pz_start)(native)), free)

    def __enter__(self) -> Job:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        ffi.release(self._job)

    def wait(self, seconds: float) -> bool:
        return bool(lib.pz_wait(self._job, seconds))

    def cancel(self) -> None:
        lib.pz_cancel(self._job)

    def pause(self, paused: bool) -> None:
        lib.pz_pause(self._job, paused)

    def take_steps(self) -> list[str]:
        return bytes(_buffer(lib.pz_take_steps(self._job))).decode().splitlines()

    def counters(self) -> Counters:
        return _counters(lib.pz_get_counters(self._job))

    def outcome(self) -> Outcome:
        """Only once `wait` has returned True."""
        out = lib.pz_get_outputs(self._job)
        return Outcome(
            Status(out.status),
            Flat(_array(out.literals), _array(out.sizes), _array(out.ids, "q")),
            _array(out.variables),
            _array(out.trail),
            _array(out.numbers, "q"),
            bytes(_buffer(out.text)).decode(),
            bytes(_buffer(out.data)),
            bool(out.has_residual),
            self.counters(),
        )


def _counters(c: Any) -> Counters:
    return Counters(c.steps, c.peak_nodes, c.work, c.collections, c.growths, c.shared_calls)


def _array(span: Any, typecode: str = "i") -> Ints:
    values = array(typecode)
    if span.size:
        values.frombytes(ffi.buffer(span.data, span.size))
    return values


def _buffer(span: Any) -> Any:
    return ffi.buffer(span.data, span.size) if span.size else b""


def run_inline(task: Task) -> Outcome:
    """For the linear kinds of task, which need neither a deep stack nor watching."""
    with Job(task, inline=True) as job:
        outcome = job.outcome()
    if outcome.status == Status.OUT_OF_MEMORY:
        raise MemoryError
    return outcome


def fork() -> int:
    pid: int = lib.fork_interpreter()
    if pid < 0:
        raise OSError(-pid, os.strerror(-pid))
    return pid


def isolate_child(descriptors: list[int], out_of_memory_code: int) -> None:
    kept = ffi.new("int32_t[]", descriptors)
    lib.pz_isolate_child((kept, len(descriptors)), out_of_memory_code)
