"""A long search in pieces, each under a cube of literals, for threads or an executor."""

from __future__ import annotations

import contextlib
from collections.abc import Generator, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from ..._base.fields import replace
from ..._base.flat import Flat, Ints, ints, longs
from ..._binding.arguments import Argument, Rule
from ..._binding.constraint import Constraint
from ..._binding.constraints import Constraints
from ..._running import effort as running_effort
from ..._running.run import Run
from ..._running.workers import on_threads
from .. import effort
from .search import Finding, Search, Subtree

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Cube = tuple[int, ...]


def explore(run: Run, subtrees: Sequence[Subtree], work: int) -> list[Finding]:
    memory = run.memory // len(subtrees)
    searches = [Search(run, subtree, memory) for subtree in subtrees]
    on_threads(run, [partial(search.advance, work) for search in searches])
    return [search.finding(run) for search in searches]


def explore_remotely(subtree: Subtree, work: int, seconds: float) -> Finding:
    """What an executor's worker runs."""
    return explore(Run(1, max(seconds, running_effort.TICK)), [subtree], work)[0]


def _by_executor(run: Run, executor: Executor, subtrees: list[Subtree], work: int) -> list[Finding]:
    """The caller is idle anyway, so it takes what the workers have lost or not yet answered."""
    futures: list[Future[Finding]] = []
    try:
        with contextlib.suppress(Exception):  # each executor has its own for a cluster that is gone
            for subtree in subtrees:
                futures.append(executor.submit(explore_remotely, subtree, work, run.time_left()))
        findings = []
        for i, subtree in reversed(list(enumerate(subtrees))):
            future = futures[i] if i < len(futures) else None
            is_back = future and future.done() and not (future.cancelled() or future.exception())
            if future and not is_back:
                future.cancel()
            findings.append(
                future.result() if future and is_back else explore(run, [subtree], work)[0]
            )
        return findings[::-1]
    finally:
        for future in futures:
            future.cancel()


def in_pieces(
    run: Run, whole: Subtree, splits: Ints, work: int, executor: Executor | None
) -> Generator[None, None, Argument | None]:
    """A piece that takes more than the work is split again. It yields after each batch."""
    waiting, refuted = _halved((), splits[: effort.FIRST_SPLITS]), {}
    while waiting:
        count = effort.REMOTE_PIECES if executor else run.threads
        cubes, waiting = waiting[:count], waiting[count:]
        subtrees = [replace(whole, cube=ints(cube)) for cube in cubes]
        findings = (
            _by_executor(run, executor, subtrees, work)
            if executor
            else explore(run, subtrees, work)
        )
        for cube, finding in zip(cubes, findings, strict=True):
            free = [it for it in finding.splits or () if it not in cube and -it not in cube]
            if finding.argument and finding.argument.has_model:
                return finding.argument
            if finding.argument:
                refuted[cube] = finding.argument
            elif free:
                waiting += _halved(cube, free[:1])
            else:
                return None
        yield
    inner = sorted({cube[:end] for cube in refuted for end in range(len(cube))}, key=len)
    return _joined(refuted, inner[::-1])


def _halved(cube: Cube, variables: Sequence[int]) -> list[Cube]:
    cubes = [cube]
    for variable in variables:
        cubes = [(*it, literal) for it in cubes for literal in (variable, -variable)]
    return cubes


def _joined(refuted: dict[Cube, Argument], inner: list[Cube]) -> Argument:
    """One derivation: those of the pieces, and a clause for each cube that was split."""
    premises = {_key(it): it for piece in refuted.values() for it in piece.constraints}
    places = {key: place for place, key in enumerate(premises)}
    derived: list[Constraint] = []
    sums: list[list[int]] = []
    factors, rules, divisors = longs(), ints(), longs()
    halves: dict[Cube, list[int]] = {}  # the clauses against each cube's two halves
    for cube, piece in refuted.items():
        first = len(premises) + len(derived)
        moved = [
            *(places[_key(it)] for it in piece.constraints),
            *range(first, first + len(piece.sums)),
        ]
        sums += ([moved[it] for it in members] for members in piece.sums)
        derived += piece.derived
        factors, rules, divisors = (
            factors + piece.factors,
            rules + piece.rules,
            divisors + piece.divisors,
        )
        halves.setdefault(cube[:-1], []).append(moved[-1])
    for cube in inner:
        sums.append(halves.pop(cube))
        halves.setdefault(cube[:-1], []).append(len(premises) + len(derived))
        derived.append(Constraint([-x for x in cube], [1] * len(cube), 1))
    return Argument(
        Constraints.of(premises.values()),
        0,
        Flat.of(sums),
        factors + longs([1, 1]) * len(inner),
        derived=Constraints.of(derived),
        rules=ints(chain(rules, [Rule.PROPAGATION] * len(inner))),
        divisors=divisors + longs([0]) * len(inner),
    )


def _key(premise: Constraint) -> tuple[object, ...]:
    return *premise.literals, 0, *premise.weights, premise.bound
