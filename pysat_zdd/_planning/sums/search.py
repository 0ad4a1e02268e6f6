"""One search of branch and cut, which goes on from round to round."""

from __future__ import annotations

from collections.abc import Callable

from ..._base.fields import dataclass, field
from ..._base.flat import Flat, Ints, ints
from ..._binding.arguments import Argument
from ..._binding.constraints import Constraints
from ..._binding.jobs import Status, run_inline
from ..._binding.sums import Branch, Harvest, Plant, new_tree
from ..._running.run import Run
from .. import effort
from .linear_program import HighsFailed, LinearProgram, calling_highs


@dataclass(frozen=True)
class Subtree:
    """What a search is about. It pickles."""

    formula: Flat
    constraints: Constraints
    is_frugal: bool
    cube: Ints = field(default_factory=ints)


@dataclass(frozen=True)
class Finding:
    argument: Argument | None = None  # a model, or a derivation of the clause against the cube
    splits: Ints | None = None  # if there is none yet: variables to branch on, the best first


class Search:
    def __init__(self, run: Run, subtree: Subtree, memory: int) -> None:
        self._tree = new_tree(memory)
        planted = run.execute(Plant(self._tree, **vars(subtree)), silent=True)
        self.has_ended = self._has_failed = not planted.finished
        self._costs = planted.costs
        self._program: LinearProgram | None = None
        self._answer: Branch | None = Branch(self._tree)
        self._ticks = 0
        self.leaves = self.conflicts = 0

    @property
    def work(self) -> int:
        return (self._program.work if self._program else 0) + self._ticks // effort.TICKS_PER_WORK

    def advance(self, work: int, may_go_on: Callable[[], bool]) -> None:
        """Until it has done so much in all. Not on a thread of the program's."""
        try:
            with calling_highs():
                program = self._program = self._program or LinearProgram(self._costs)
                while not self.has_ended and self.work < work and may_go_on():
                    self._step(program)
        except (MemoryError, HighsFailed):
            self.has_ended = self._has_failed = True

    def _step(self, program: LinearProgram) -> None:
        if not self._answer:
            solved = program.solve_a_little()
            self._answer = Branch(self._tree, *solved) if solved else None
            return
        asked = run_inline(self._answer)
        asked.raise_errors()
        self._ticks += asked.ticks
        self.leaves, self.conflicts = asked.leaves, asked.conflicts
        self.has_ended = asked.status != Status.DONE or bool(asked.has_model)
        self._answer = None if asked.asks else Branch(self._tree)
        if asked.asks:
            program.change(asked)

    def finding(self, run: Run) -> Finding:
        """It has neither an argument nor splits if the search has failed."""
        if self._has_failed:
            return Finding()
        found = run.execute(Harvest(self._tree), silent=True)
        return Finding(found.argument or None, found.splits or None)
