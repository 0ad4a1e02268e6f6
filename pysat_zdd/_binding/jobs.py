"""Tasks, and the jobs that run them. native/interface/job.h explains the fields."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from enum import IntEnum
from functools import cache, partial
from typing import Any, ClassVar, Generic, TypeVar

from .._base.errors import Error, FileError, InputError
from .._base.fields import dataclass
from .._base.flat import Flat, Ints, Size
from . import structs
from .core import ffi, lib

HAS_OPENMP = bool(lib.pz_has_openmp())

# Tests set this to a few nodes, so that growth, collection and sharing happen in every operation.
tiny_tables = 0


class Status(IntEnum):
    DONE = lib.PZ_DONE
    REFUTED = lib.PZ_REFUTED
    CANCELLED = lib.PZ_CANCELLED
    OUT_OF_WORK = lib.PZ_OUT_OF_WORK
    OUT_OF_MEMORY = lib.PZ_OUT_OF_MEMORY
    GAVE_UP = lib.PZ_GAVE_UP
    TOO_LARGE = lib.PZ_TOO_LARGE
    CUT_SHORT = lib.PZ_CUT_SHORT
    BAD_INPUT = lib.PZ_BAD_INPUT
    IO_ERROR = lib.PZ_IO_ERROR
    FAILED = lib.PZ_FAILED


@dataclass(frozen=True)
class Counters:
    steps: int
    peak_nodes: int
    work: int
    collections: int
    growths: int
    shared_calls: int
    bytes: int


@dataclass(frozen=True)
class Step:
    variables: Ints
    sides_are_cofactors: bool
    left: Size
    right: Size
    result: Size
    formula: Size
    listed: Flat


@dataclass(eq=False)
class Outcome:
    """How a job has ended. Each family's subclass has the fields of its C result."""

    status: Status
    cause: bytes
    error_number: int
    counters: Counters

    @property
    def finished(self) -> bool:
        return self.status <= Status.REFUTED

    def raise_errors(self, file: str = "") -> None:
        """Raises for everything but an answer or a limit."""
        if self.status == Status.BAD_INPUT:
            raise InputError(self.cause.decode())
        if self.status == Status.IO_ERROR:
            raise FileError(self.error_number, os.strerror(self.error_number), file)
        if self.status == Status.FAILED:
            raise Error(self.cause.decode())


R = TypeVar("R", bound=Outcome, covariant=True)


@dataclass(eq=False, kw_only=True)
class Task(Generic[R]):
    """How a job is set up. Each family's subclass has the fields of its C task. Tasks pickle."""

    function: ClassVar[str]
    outcome: ClassVar[Any]

    threads: int = 0
    memory_limit: int = 0
    step_budget: int = 0
    total_budget: int = 0


def allocated(pointer: Any) -> Any:
    if pointer == ffi.NULL:
        raise MemoryError
    return pointer


def new_account(limit: int) -> Any:
    """Memory for several jobs to share. It has the attributes `limit` and `used`."""
    return ffi.new("pz_account *", (limit, 0))


class ProofWriter:
    """The native side of a proof, which passes through several jobs in turn."""

    def __init__(self, file: int, lrat: bool, binary: bool, clauses: int, variables: int) -> None:
        opened = allocated(lib.pz_proof_open(file, lrat, binary, clauses, variables))
        self.pointer = ffi.gc(opened, lib.pz_proof_free)

    @property
    def added(self) -> int:
        return int(lib.pz_proof_added(self.pointer))

    @property
    def variables(self) -> int:
        return int(lib.pz_proof_variables(self.pointer))


@cache
def _signature(function: str) -> tuple[Any, ...]:
    return getattr(lib, function), *ffi.typeof(getattr(lib, function)).args


class Job(Generic[R]):
    """A task that is running, or has run. Leaving its `with` block stops and frees it."""

    def __init__(
        self,
        task: Task[R],
        proof: ProofWriter | None = None,
        report_steps: bool = False,
        is_inline: bool = False,
        account: Any = None,
        wake_file: int = 0,
    ) -> None:
        start, *types = _signature(task.function)
        setup, inputs, self._result = map(ffi.new, types)
        self._outcome: Callable[..., R] = task.outcome
        borrowed: list[Any] = [proof, account, setup, inputs, self._result]
        structs.fill(setup, vars(task), borrowed)
        structs.fill(inputs, vars(task), borrowed)
        setup.is_inline, setup.report_steps = is_inline, report_steps
        setup.tiny_tables, setup.wake_file = tiny_tables, wake_file
        if account is not None:
            setup.account = account
        if proof is not None:
            setup.proof = proof.pointer
        # Ctrl-C can come between any two calls in Python, and would leave the thread running on
        # freed buffers. So none lies between the start and its destructor, nor within that.
        free = partial(lib.pz_free)
        vars(free)["borrowed"] = borrowed
        (self._job,) = map(ffi.gc, map(start, [setup], [inputs], [self._result]), [free])
        allocated(self._job)

    def __enter__(self) -> Job[R]:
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

    def take_steps(self) -> Iterator[Step]:
        step = ffi.new("pz_step *")
        while lib.pz_take_step(self._job, step):
            yield structs.read(step, Step)

    def counters(self) -> Counters:
        return structs.read(lib.pz_get_counters(self._job), Counters)

    def outcome(self) -> R:
        """Only once `wait` has returned True."""
        ending: dict[str, Any] = structs.read(lib.pz_get_ending(self._job), dict)
        ending["status"] = Status(ending["status"])
        return structs.read(self._result, self._outcome, counters=self.counters(), **ending)


def run_inline(task: Task[R]) -> R:
    """For the linear families, which need neither a deep stack nor watching."""
    with Job(task, is_inline=True) as job:
        outcome = job.outcome()
    if outcome.status == Status.OUT_OF_MEMORY:
        raise MemoryError
    return outcome
