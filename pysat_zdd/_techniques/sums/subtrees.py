"""A long search in pieces, each under a cube of literals, for further cores or an executor."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import chain

from ..._base.fields import replace
from ..._base.flat import Flat, Ints, ints, longs
from ..._binding.arguments import Argument, Rule
from ..._binding.constraint import Constraint
from ..._binding.constraints import Constraints
from ..._problem.board import Board
from ..._schedule.pieces import Piece
from ..._schedule.remote import Remote
from ..._schedule.technique import together
from ..._schedule.threads import OnThread
from .. import effort
from .search import Finding, Subtree, explore

Cube = tuple[int, ...]


async def in_pieces(board: Board, whole: Subtree, splits: Ints) -> Argument | None:
    """A piece that takes too much work is split again."""
    refuted: dict[Cube, Argument] = {}
    others: list[Argument | None] = []  # a model, or a piece that can't be split

    async def settle(cubes: list[Cube]) -> None:
        await together(map(settle_one, cubes), until=lambda: others)

    async def settle_one(cube: Cube) -> None:
        finding = await _piece(board, replace(whole, cube=ints(cube)))
        free = [it for it in finding.splits or () if it not in cube and -it not in cube]
        if finding.argument and not finding.argument.has_model:
            refuted[cube] = finding.argument
        elif free:
            await settle(_halved(cube, free[:1]))
        else:
            others.append(finding.argument)

    await settle(_halved((), splits[: effort.FIRST_SPLITS]))
    if others:
        return others[0]
    inner = sorted({cube[:end] for cube in refuted for end in range(len(cube))}, key=len)
    return _joined(refuted, inner[::-1])


def _piece(board: Board, subtree: Subtree) -> Piece[Finding]:
    memory = board.run.memory // (2 * board.run.threads)
    function = partial(explore, subtree, effort.PIECE_WORK, memory)
    local = OnThread(function, effort.PIECE_WORK / effort.TICKS_PER_CALL)
    local.runs_ahead = True
    return Remote(board.executor, function, local) if board.executor else local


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
