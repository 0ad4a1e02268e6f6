"""The worker process of cube and conquer. Its solver lasts from task to task, and goes on learning
from one cube to the next."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from ..._base.fields import dataclass, field
from ..._base.flat import Flat, Ints, ints
from ..._binding.cubes import LookAhead
from ..._binding.jobs import run_inline
from ..._pysat import names
from ..._schedule.worker import Talk, stopwatch
from . import effort

Cube: TypeAlias = tuple[int, ...]
Open: TypeAlias = tuple[Cube, int]  # with the number of variables that it leaves free


@dataclass(frozen=True)
class Shared:
    formula: Flat
    assumed: int  # so many of its last clauses are assumptions
    needs_proof: bool


@dataclass(frozen=True)
class Request:
    cubes: list[Open]  # the last comes first
    seconds: float
    easy: float  # a cube with no more free variables goes to the solver
    units: Sequence[int] = ()


@dataclass
class Report:
    cubes: list[Open]  # that are left
    easy: float
    seconds: float = 0
    model: Ints | None = None
    cores: list[Cube] = field(default_factory=list)  # no model has all the literals of one
    used: set[int] = field(default_factory=set)  # the assumptions that the cores rest on
    # For a proof: the solver's steps, for each core the place after which it follows, and the cubes
    # that have been split.
    steps: bytes = b""
    places: list[int] = field(default_factory=list)
    split: set[Cube] = field(default_factory=set)


def work_through(
    request: Request, step: Callable[[Report], None], seconds: Callable[[], float]
) -> Report:
    report = Report(list(request.cubes), request.easy)
    while report.cubes and report.model is None and report.seconds < request.seconds:
        step(report)
        report.seconds = seconds()
    return report


def uncovered(cubes: list[Open], cores: Iterable[Cube]) -> list[Open]:
    for core in map(set, cores):
        cubes = [it for it in cubes if not core.issubset(it[0])]
    return cubes


class Conqueror:
    def __init__(self, shared: Shared, proof_file: int = 0) -> None:
        from ..._pysat.cdcl import Cdcl

        self._formula = formula = shared.formula
        self._proof_file = proof_file
        self._assumed = formula.literals[len(formula.literals) - shared.assumed :].tolist()
        # On short searches under assumptions these are quicker than the newer solvers.
        name = names.GLUCOSE if proof_file else names.KEEPS_BUDGETS
        self._solver = Cdcl.named(name, with_proof=bool(proof_file))
        if proof_file:
            self._solver.log_proof_to(proof_file)
        self._solver.load(Flat(formula.literals, formula.sizes[: len(formula) - shared.assumed]))
        self._conflicts, self._units = 0, set[int]()

    def take_units(self, units: Sequence[int]) -> None:
        self._solver.load([x] for x in units if x not in self._units)
        self._units.update(units)

    def step(self, report: Report) -> None:
        """Settles or splits the last cube."""
        cube, free = report.cubes.pop()
        if free <= report.easy and self._settles(cube, free, report):
            return
        found = run_inline(LookAhead(self._formula, ints(cube), effort.DEPTH, int(report.easy)))
        leaves = list(map(tuple, found.cubes))
        report.cubes += zip(leaves, found.free, strict=True)
        if self._proof_file:
            report.split.update(it[:end] for it in leaves for end in range(len(cube), len(it)))

    def _settles(self, cube: Cube, free: int, report: Report) -> bool:
        """A cube without free variables can't be split, so it has no limit."""
        solver = self._solver
        status = solver.search([*self._assumed, *cube], effort.MOST_CONFLICTS if free else -1)
        before, self._conflicts = self._conflicts, solver.counts()["conflicts"]
        if status is None:
            report.easy = min(report.easy, free) * effort.AFTER_TOO_MANY
            return False
        if free and self._conflicts - before < effort.FEW_CONFLICTS:
            report.easy *= effort.AFTER_FEW
        if status:
            report.model = ints(solver.answer(True) or ())
        else:
            self._note_core(cube, solver.answer(False) or [], report)
        return True

    def _note_core(self, cube: Cube, literals: list[int], report: Report) -> None:
        core = tuple(x for x in literals if x in cube)
        report.cores.append(core)
        report.used.update(x for x in literals if x not in cube)
        if self._proof_file:
            self._solver.flush_proof()
            report.places.append(os.fstat(self._proof_file).st_size)
        if len(core) < len(cube):
            self._solver.load([[-x for x in literals]])
            report.cubes = uncovered(report.cubes, [core])


def in_worker(talk: Talk, shared: Shared, request: Request) -> Report:
    """For a proof it serves only one request, so that each report's steps stand by themselves."""
    if shared.needs_proof:
        with tempfile.TemporaryFile(buffering=0) as steps:
            report = work_through(request, Conqueror(shared, steps.fileno()).step, stopwatch())
            steps.seek(0)
            report.steps = steps.readall()[: max(report.places, default=0)]
            return report
    conqueror = Conqueror(shared)
    while True:
        conqueror.take_units(request.units)
        request = talk(work_through(request, conqueror.step, stopwatch()))
