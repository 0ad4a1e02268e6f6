"""One search of branch and cut. The core owns the tree, and asks for each linear program."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._base.fields import dataclass, field
from ..._base.flat import Flat, Ints, ints
from ..._binding.arguments import Argument
from ..._binding.constraints import Constraints
from ..._binding.jobs import Status, run_inline
from ..._binding.sums import Branch, Harvest, Plant, new_tree
from ..._schedule.run import Run
from .. import effort

if TYPE_CHECKING:
    from .linear_program import LinearProgram


@dataclass(frozen=True)
class Subtree:
    """What a search is about. It pickles."""

    formula: Flat
    constraints: Constraints
    is_frugal: bool
    cube: Ints = field(default_factory=ints)
    has_cost_bound: bool = False  # as its last constraint


@dataclass(frozen=True)
class Finding:
    argument: Argument | None = None  # a model, or a derivation of the clause against the cube
    splits: Ints | None = None  # if there is none yet: variables to branch on, the best first


class Search:
    """Its methods that take a run belong on a thread of ours, and never on the program's."""

    def __init__(self, subtree: Subtree, memory: int) -> None:
        self._subtree, self._memory = subtree, memory // 2  # for the tree, and again for HiGHS
        self._tree = new_tree(self._memory)
        self._program: LinearProgram | None = None
        self._answer: Branch | None = Branch(self._tree)
        self._ticks = self.leaves = self.conflicts = 0
        self.has_ended = self.has_left_root = False
        self.model: Ints | None = None  # with which it has ended
        self.bound = subtree.constraints.bounds[-1] if subtree.has_cost_bound else 0
        self.refuted_bound = 0  # the lowest for which there is an argument before the end

    def tighten(self, bound: int) -> None:
        """Raises the cost bound's own bound. After a model the search then goes on."""
        if bound > self.bound and (self.model is not None or not self.has_ended):
            self.bound, self.model, self.has_ended = bound, None, False

    @property
    def work(self) -> int:
        return (self._program.work if self._program else 0) + self._ticks // effort.TICKS_PER_WORK

    @property
    def bytes(self) -> int:
        """About what it holds. The tree has the same rows as the program."""
        return 2 * self._program.bytes if self._program else 0

    @property
    def is_promising(self) -> bool:
        return (self.leaves + effort.CREDITED_LEAVES) * effort.CONFLICTS_PER_LEAF >= self.conflicts

    def advance(self, work: float, run: Run) -> None:
        """Until it has done so much in all."""
        program = self._program = self._program or self._planted(run)
        while not self.has_ended and self.work < work:
            run.check()
            self._step(program)
            if program.bytes > self._memory:
                raise MemoryError

    def _planted(self, run: Run) -> LinearProgram:
        from .linear_program import LinearProgram

        return LinearProgram(
            run.require(run.execute(Plant(self._tree, **vars(self._subtree)))).costs
        )

    def _step(self, program: LinearProgram) -> None:
        if not self._answer:
            solved = program.solve_a_little()
            self._answer = Branch(self._tree, *solved) if solved else None
            return
        self._answer.bound = self.bound
        asked = run_inline(self._answer)
        asked.raise_errors()
        self._ticks += asked.ticks
        self.leaves, self.conflicts = asked.leaves, asked.conflicts
        self.has_ended = asked.status != Status.DONE or bool(asked.has_model)
        self.model = asked.model if asked.has_model else None
        self.refuted_bound = asked.refuted_bound
        self.has_left_root |= asked.depth > 0
        self._answer = None if asked.asks else Branch(self._tree)
        if asked.asks:
            program.change(asked)

    def harvest(self) -> Harvest:
        return Harvest(self._tree)


def explore(subtree: Subtree, work: int, memory: int, run: Run) -> Finding:
    search = Search(subtree, min(memory, run.memory))
    search.advance(work, run)
    found = run.execute(search.harvest())
    # Before its end, a search with a cost bound has an argument only against a tighter one.
    return Finding((search.has_ended and found.argument) or None, found.splits or None)
