"""A long search in pieces, each under a cube of literals, for further cores or an executor."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Protocol

from ..._base.fields import replace
from ..._base.flat import Flat, Ints, ints, longs
from ..._binding.arguments import Argument, Rule
from ..._binding.constraint import Constraint
from ..._binding.constraints import Constraints
from ..._problem.board import Board
from ..._schedule.pieces import Piece
from ..._schedule.remote import Remote
from ..._schedule.run import Run
from ..._schedule.technique import together
from ..._schedule.threads import OnThread
from .. import effort
from .search import Finding, Subtree, explore

Cube = tuple[int, ...]


class CostBound(Protocol):
    """The last constraint of a search for the cheapest model."""

    def wanted(self) -> int:
        """What its bound is by now."""

    async def improve(self, model: Ints) -> bool:
        """Whether the bound has risen past the model."""


async def in_pieces(
    board: Board, whole: Subtree, splits: Ints, cost_bound: CostBound | None = None
) -> Argument | None:
    """A piece that takes too much work is split again. With a cost bound, one that has found a
    model is searched again."""
    refuted: dict[Cube, Argument] = {}
    others: list[Argument | None] = []  # a model, or a piece that can't be split

    async def settle(cubes: list[Cube]) -> None:
        await together(map(settle_one, cubes), until=lambda: others)

    async def settle_one(cube: Cube) -> None:
        finding = await _piece(board, whole, (cube, cost_bound.wanted() if cost_bound else 0))
        argument = finding.argument
        free = [it for it in finding.splits or () if it not in cube and -it not in cube]
        if argument and not argument.has_model:
            refuted[cube] = argument
        elif free:
            await settle(_halved(cube, free[:1]))
        elif argument and cost_bound and await cost_bound.improve(argument.model):
            await settle_one(cube)
        else:
            others.append(argument)

    cores = board.run.threads + (board.cluster.size if board.cluster else 0)
    await settle(_halved((), splits[: max(effort.FIRST_SPLITS, cores.bit_length())]))
    if others:
        return others[0]
    inner = sorted({cube[:end] for cube in refuted for end in range(len(cube))}, key=len)
    return _joined(refuted, inner[::-1])


def _explored(
    work: int, memory: int, load: Callable[[], Subtree], own: tuple[Cube, int], run: Run
) -> Finding:
    (cube, bound), whole = own, load()
    constraints = whole.constraints
    if whole.has_cost_bound:
        constraints = replace(constraints, bounds=constraints.bounds[:-1] + longs([bound]))
    return explore(replace(whole, cube=ints(cube), constraints=constraints), work, memory, run)


def _piece(board: Board, whole: Subtree, own: tuple[Cube, int]) -> Piece[Finding]:
    errand = partial(_explored, effort.PIECE_WORK, board.run.memory // (2 * board.run.threads))
    local = OnThread(partial(errand, lambda: whole, own), effort.PIECE_WORK / effort.TICKS_PER_CALL)
    local.runs_ahead = True
    return Remote(board.cluster, errand, whole, own, local) if board.cluster else local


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
