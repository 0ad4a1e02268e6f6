"""Branch and cut, with the costs as the objective of its linear programs.

The search tries to refute that a model is cheaper than the best. When a cheaper one turns up, here
or elsewhere, that premise is tightened and the search goes on. Each bound that it reports is a
derivation in exact integers, which the verifier has checked.
"""

from __future__ import annotations

from functools import partial

from ..._base.flat import Ints, ints
from ..._binding.arguments import Argument
from ..._binding.constraint import Constraint
from ..._binding.constraints import Constraints
from ..._binding.jobs import Status
from ..._problem.meaning import Linear
from ..._problem.optimum import Optimum
from ..._schedule.pieces import Native
from ..._schedule.threads import OnThread
from ..arguments import plan_for
from ..effort import ARGUMENT_WEIGHT, PIECE_WORK, UNPROMISING
from ..sums.search import Search, Subtree
from . import effort
from .offering import offer

NAME = "sums"


class _Bounding:
    """Its premise is that the coarse weights of the false cost literals reach a bound."""

    def __init__(self, board: Optimum, costly: Ints, weights: Ints) -> None:
        self._board, self._total = board, sum(weights)
        self._premise = Constraint(ints(-x for x in costly), weights, 0)

    def wanted(self) -> int:
        """What the bound is for any model that is cheaper than the best."""
        return max(0, self._total - (self._board.cost - 1) // self._board.divisor)

    def _with_premise(self, others: Constraints, bound: int) -> Constraints:
        return Constraints.of([*others, self._premise._replace(bound=bound)])

    def _least_cost(self, bound: int) -> int:
        """If the bound is refuted. Any values satisfy the bound 0, so then there is no model."""
        board = self._board
        return (self._total - bound + 1) * board.divisor if bound else board.cost

    def _promise(self, search: Search) -> float:
        if self._board.prover == NAME:
            return effort.LEADING
        return 1 if search.is_promising else UNPROMISING

    async def search(self, known: Constraints) -> bool:
        """True if a new search is to follow."""
        board, meaning, first = self._board, self._board.meaning, self.wanted()
        constraints = self._with_premise(known, first)
        whole = Subtree(meaning.formula, constraints, False, has_cost_bound=bool(self._total))
        search, checked, root_work = Search(whole, board.run.memory // 2), 0, 0
        while not search.has_ended:
            search.tighten(self.wanted())
            advance = partial(search.advance, search.work + effort.SUM_WORK)
            await OnThread(advance, promise=self._promise(search), holds=search.bytes)
            if search.model is not None:
                await offer(board, search.model, NAME)
                search.tighten(self.wanted())
            elif not search.has_ended and search.has_left_root:
                root_work = root_work or search.work
                if search.refuted_bound != checked:
                    checked = search.refuted_bound
                    await self._check(search, max(checked, search.bound))
                # What it has learned under a much looser bound would only mislead it.
                gain, room = self.wanted() - first, (checked or self._total) - first
                if gain > room // effort.OUTDATING_ROOM and search.work > 2 * root_work:
                    return True
                if board.has_cores_to_spare and search.work > root_work + PIECE_WORK:
                    return await self._in_pieces(whole, search)
        # A cut may have used the premise as it was, and then fails its check.
        is_refuted = search.model is None
        return is_refuted and not await self._check(search, search.bound) and search.bound > first

    async def improve(self, model: Ints) -> bool:
        await offer(self._board, model, NAME)
        weights = dict(zip(self._premise.literals, self._premise.weights, strict=True))
        return sum(weights.get(x, 0) for x in model) < self.wanted()

    async def _in_pieces(self, whole: Subtree, search: Search) -> bool:
        from ..sums.subtrees import in_pieces

        found = await Native(search.harvest(), promise=ARGUMENT_WEIGHT)
        argument = found.splits and await in_pieces(self._board, whole, found.splits, self)
        if argument and not argument.has_model:
            await self._verify(argument, self.wanted())
        return False

    async def _check(self, search: Search, bound: int) -> bool:
        if self._least_cost(bound) <= self._board.bound:
            return True
        found = await Native(search.harvest(), promise=ARGUMENT_WEIGHT)
        return found.finished and await self._verify(found.argument, bound)

    async def _verify(self, argument: Argument, bound: int) -> bool:
        """The argument may use the premise with this bound, and with weaker ones."""
        board, cost = self._board, self._least_cost(bound)
        stated = self._with_premise(board.meaning.stated, bound)
        plan = plan_for(board, board.meaning.formula, argument, True, stated)
        if (await Native(plan.task, promise=ARGUMENT_WEIGHT)).status != Status.REFUTED:
            return False
        await board.raise_bound(cost, NAME, plan.note_in)
        return True


async def bounding(board: Optimum) -> None:
    costs = board.problem.costs
    costly, weights = costs.coarse(costs.total + 1, board.divisor)

    async def search_on(linear: Linear) -> None:
        for known in linear.versions():
            while await _Bounding(board, costly, weights).search(known):
                pass

    await board.meaning.with_linear(search_on)
