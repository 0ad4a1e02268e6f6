"""Cube and conquer as a technique of `solve` (Heule, Kullmann, Wieringa and Biere, 2011).

Here splitting and solving take turns within each worker, so no cube is too large for long.
"""

from __future__ import annotations

from ..._base.flat import Flat, longs
from ..._problem.decision import Decision, OrderedFormula
from ..._schedule.crew import Crew, Trade
from ..._schedule.technique import together
from ..cdcl.process import Searched, Steps
from ..cdcl.search import Found, Request, at_sight, named, renumbered
from ..cdcl.solvers import post
from ..symmetry import post_on_ordered
from .conquest import Conquest
from .worker import Cube, Report, Shared, in_worker

NAME = "cube and conquer"


class _Joined:
    """The tasks' proofs, one after the other in a temporary file."""

    def __init__(self, steps: Steps) -> None:
        self._steps, self._split = steps, set[Cube]()
        self._conclusions, self._places, self._ends = Flat(), longs(), longs([0])

    def keep(self, report: Report) -> None:
        start = self._ends[-1]
        self._steps.append(report.steps)
        self._ends.append(start + len(report.steps))
        self._split |= report.split
        for core, place in zip(report.cores, report.places, strict=True):
            self._conclude(core, start + place)

    def _conclude(self, cube: Cube, place: int) -> None:
        self._conclusions.literals.extend(-x for x in cube)
        self._conclusions.sizes.append(len(cube))
        self._places.append(place)

    def finish(self) -> None:
        """A cube that was split is refuted once both its halves are."""
        for cube in sorted(self._split, key=len, reverse=True):
            self._conclude(cube, self._ends[-1])
        self._steps.joints = self._ends, self._conclusions, self._places


async def _conquered(board: Decision, request: Request, units: list[int]) -> Searched:
    steps = Steps(board.question) if board.needs_proof else None
    if found := at_sight(request.formula):
        return Searched(NAME, found, steps)
    (formula, variables), joined = renumbered(request), steps and _Joined(steps)
    known = units if board.exchanges_units and not variables else None
    conquest = Conquest(board.run, len(formula.variables()), known, joined.keep if joined else bool)
    shared = Shared(formula, request.assumed, board.needs_proof)
    crew = Crew(Trade(NAME, in_worker), shared, board.run.threads, board.cluster)
    await crew.work(conquest, until=conquest.is_over)
    if conquest.model is not None:
        return Searched(NAME, Found(named(conquest.model, variables)), None)
    if joined:
        joined.finish()
    return Searched(NAME, Found(None, named(conquest.used, variables), variables), steps)


async def _on_the_input(board: Decision) -> None:
    question = board.question
    request = Request(NAME, question.formula, question.given.variables, len(question.assumptions))
    post(board, await _conquered(board, request, board.units), NAME)


async def _on_ordered(board: Decision, ordered: OrderedFormula) -> None:
    assumed = len(board.question.assumptions) * ordered.gives_cores
    request = Request(NAME, ordered.formula, ordered.variables, assumed)
    await post_on_ordered(board, ordered, await _conquered(board, request, []))


async def cubes(board: Decision) -> None:
    """It starts again once the formula's symmetry has been broken."""
    if not board.ordered:
        await together([_on_the_input(board)], until=lambda: board.ordered)
    if board.ordered and not board.answer:
        await _on_ordered(board, board.ordered)
        if not board.answer:  # the ordered formula has had a model that is none of the input
            await _on_the_input(board)
