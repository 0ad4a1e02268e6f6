"""All models of a formula, compiled once and queried many times."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

from .._base import checks
from .._base.checks import Clauses, Numbers
from .._base.errors import InputError
from .._base.flat import Flat, Ints, ints
from .._binding.networks import Answered, Integers, Kind, Query
from .._calls import names
from .._calls.counting import Counting, compile_for_total, compile_models
from .._formats.pickles import State, loaded, pack, stored, unpack
from .._problem.networks import variables_of
from .._schedule.run import Progress, Run
from .counted import Counted, require_shown
from .options import checked_orders
from .weights import Number, Valued, Weights, multiplied, rounded

# In literals. Each batch of models costs a pass over the network, so the batches grow.
_FIRST_BATCH, _LARGEST_BATCH = 10_000, 4_000_000
_BYTES_PER_LITERAL = 24  # in the core, and in Python's lists


class ModelSet:
    """All the models of a formula, compiled once so that each question takes a pass or two.

    It takes the options of `count` but for `assumptions` and `executor`, and raises `LimitExceeded`
    if it can't be compiled within the limits. `time_limit` is for compiling, and `memory_limit` for
    each query too. `weights`, or else the formula's own, are for the queries that are given none.
    It is immutable, can be pickled, and may be queried from several threads.

    Examples:
        >>> sorted(ModelSet([[1, 2], [-2, 3]], project=[2, 3]))
        [[-2, -3], [-2, 3], [2, 3]]
    """

    __slots__ = (
        *("_is_exact", "_memory_limit", "_multiplier", "_network"),
        *("_nv", "_shown", "_variables", "_weights"),
    )

    def __init__(
        self,
        formula: Clauses,
        project: Numbers | None = None,
        *,
        weights: Weights | None = None,
        exact: bool = False,
        techniques: Iterable[str] | None = None,
        diagram_order: Numbers | None = None,
        elimination_order: Numbers | None = None,
        threads: int | None = None,
        time_limit: float | None = None,
        memory_limit: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        run = Run(threads, time_limit, memory_limit, progress)
        orders = checked_orders(diagram_order, elimination_order)
        chosen = names.chosen_of(techniques, names.COUNTING)
        with run.memory_errors():
            self._is_exact = checks.flag(exact, "exact")
            counted = Counted.of(run, formula, project, weights, exact)
            nv, shown = counted.nv, counted.shown
            self._weights, self._multiplier = counted.weights, counted.multiplier
            if shown is None and nv * 4 * _BYTES_PER_LITERAL > run.memory:
                raise run.out_of_memory()
            variables = ints(range(1, nv + 1) if shown is None else sorted(shown))
            network = compile_models(Counting(run, counted.given, orders, chosen), set(variables))
            self._set(network, variables, nv, memory_limit)

    def _set(self, network: Ints, variables: Ints, nv: int, memory_limit: int | None) -> None:
        self._network, self._variables, self._shown = network, variables, frozenset(variables)
        self._nv, self._memory_limit = nv, memory_limit

    def __getstate__(self) -> State:
        weights = self._weights and (self._weights.values, self._weights.is_rounded)
        packed = {"network": pack(self._network), "variables": pack(self._variables)}
        options = {"memory_limit": self._memory_limit, "exact": self._is_exact}
        counting = {"nv": self._nv, "weights": weights, "multiplier": self._multiplier}
        return stored(packed | options | counting)

    def __setstate__(self, state: State) -> None:
        state = loaded(state, dict)
        self._weights = state["weights"] and Valued(*state["weights"])
        self._multiplier, self._is_exact = state.get("multiplier", 1), state.get("exact", False)
        network, variables = unpack(state["network"]), unpack(state["variables"])
        self._set(network, variables, state["nv"], state["memory_limit"])

    def __repr__(self) -> str:
        return (
            f"<ModelSet over {len(self._variables)} variables, in {len(self._network) // 3} terms>"
        )

    @property
    def variables(self) -> list[int]:
        """The variables that the models are over, in rising order."""
        return self._variables.tolist()

    def __bool__(self) -> bool:
        """Whether there is a model, whatever it weighs."""
        return next(self.enumerate(), None) is not None

    def _query(self, kind: Kind, assumptions: Numbers | None, whole: dict[int, int]) -> Query:
        assumed = checks.literals(assumptions, "assumptions")
        require_shown(assumed, self._shown, "assumptions")
        weights = Integers.of(whole.values())
        return Query(self._network, self._variables, kind, assumed, ints(whole), weights)

    def _ask(self, query: Query, run: Run | None = None) -> Answered:
        run = run or Run(1, memory_limit=self._memory_limit)
        if query.models * (1 + len(self._variables)) * _BYTES_PER_LITERAL > run.memory:
            raise run.out_of_memory()
        with run.memory_errors():
            return run.require(run.execute(query))

    def _as_lists(self, models: Flat) -> list[list[int]]:
        """They share their integers, which would otherwise take most of the time and memory."""
        shared = {x: x for variable in self._variables for x in (variable, -variable)}.__getitem__
        return [list(map(shared, model)) for model in models]

    def _weighed(
        self, kind: Kind, assumptions: Numbers | None, weights: Weights | None
    ) -> tuple[Query, Valued | None, list[int]]:
        given = self._weights if weights is None else Valued.of(weights, "weights", self._nv)
        given = given and given.on(self._shown)
        if given and self._is_exact:
            given = Valued(given.values, is_rounded=False)
        whole, factors = given.as_weights() if given else ({}, [])
        query = self._query(kind, assumptions, whole)
        # With negative weights the digits could cancel.
        query.is_rounded = bool(given and given.is_rounded and not given.has_negative)
        return query, given, factors

    def count(
        self, assumptions: Numbers | None = None, weights: Weights | None = None
    ) -> int | Fraction | Decimal:
        """The number of models, or with weights the sum of what they weigh.

        Examples:
            >>> ModelSet([[1, 2], [-2, 3]]).count(assumptions=[-1])
            1
        """
        return multiplied(self._count(assumptions, weights), self._multiplier, self._is_exact)

    def _count(
        self,
        assumptions: Numbers | None,
        weights: Weights | None,
        run: Run | None = None,
        times: int = 1,
    ) -> int | Fraction | Decimal:
        query, given, factors = self._weighed(Kind.TOTAL, assumptions, weights)
        ((total, exponent),) = self._ask(query, run).numbers
        if not given:
            return total * times
        if given.is_rounded:
            return rounded((total * times, exponent), [(it, 0) for it in factors])
        return Fraction(total * times, math.prod(factors))

    def marginals(
        self, assumptions: Numbers | None = None, weights: Weights | None = None
    ) -> dict[int, Fraction] | dict[int, Decimal]:
        """For each variable, the share of the count in which it is true.

        Examples:
            >>> ModelSet([[1, 2], [-2, 3]]).marginals()[3]
            Fraction(3, 4)
        """
        query, given, _ = self._weighed(Kind.MARGINALS, assumptions, weights)
        total, *parts = self._ask(query).numbers
        if not total[0]:
            raise InputError(f"there are no marginals, as {_why_none(query)}")
        pairs = zip(self._variables, parts, strict=True)
        if given and given.is_rounded:
            return {variable: rounded(part, [total]) for variable, part in pairs}
        return {variable: Fraction(part, total[0]) for variable, (part, _) in pairs}

    def sample(
        self,
        n: int = 1,
        seed: int | None = None,
        assumptions: Numbers | None = None,
        weights: Weights | None = None,
    ) -> list[list[int]]:
        """Draws `n` independent models, each as likely as its weight. A seed makes them repeat.

        Examples:
            >>> ModelSet([[1, 2], [-2, 3]]).sample(2, seed=1, assumptions=[-1])
            [[-1, 2, 3], [-1, 2, 3]]
        """
        query, given, _ = self._weighed(Kind.SAMPLES, assumptions, weights)
        if given and given.has_negative:
            raise InputError("a model can't be drawn by a negative weight")
        query.models = checks.whole_number(n, "n", 0, 2**62)
        query.seed = (
            int.from_bytes(os.urandom(8), "little")
            if seed is None
            else checks.integer(seed, "seed")
        ) % 2**64
        models = self._ask(query).models
        if query.models and not models:
            raise InputError(f"there is nothing to sample, as {_why_none(query)}")
        return self._as_lists(models)

    def minimize(
        self, costs: Weights, assumptions: Numbers | None = None
    ) -> tuple[Number, list[int]] | None:
        """The least cost and a model that has it, or None. A literal costs if it is true.

        Examples:
            >>> ModelSet([[1, 2], [-2, 3]]).minimize({1: 5, 2: 1, 3: 1})
            (2, [-1, 2, 3])
        """
        given = Valued.of(costs, "costs", self._nv)
        require_shown(given.values, self._shown, "costs")
        whole, factor, base = given.as_costs()
        answer = self._ask(self._query(Kind.CHEAPEST, assumptions, whole))
        for least, _ in answer.numbers:
            cost, (model,) = base + Fraction(least, factor), self._as_lists(answer.models)
            if not given.is_rounded:
                return cost if factor > 1 else int(cost), model
            if abs(cost) > sys.float_info.max:
                raise InputError("the least cost is too large for a float: pass integers as costs")
            return float(cost), model
        return None

    def enumerate(self, assumptions: Numbers | None = None) -> Iterator[list[int]]:
        """Yields each model once, and finds it only when it is asked for.

        Examples:
            >>> sorted(ModelSet([[1, 2], [-2, 3]]).enumerate(assumptions=[2]))
            [[-1, 2, 3], [1, 2, 3]]
        """
        return self._listed(self._query(Kind.MODELS, assumptions, {}))

    def __iter__(self) -> Iterator[list[int]]:
        return self.enumerate()

    def _listed(self, query: Query) -> Iterator[list[int]]:
        room = Run(1, memory_limit=self._memory_limit).memory // (2 * _BYTES_PER_LITERAL)
        batch = _FIRST_BATCH
        while query.cursor is None or query.cursor:
            query.models = max(1, min(batch, room) // (1 + len(self._variables)))
            answer = self._ask(query)
            yield from self._as_lists(answer.models)
            query.cursor, batch = answer.cursor, min(4 * batch, _LARGEST_BATCH)


def weighted_count(
    counting: Counting, counted: Counted, weights: Valued
) -> int | Fraction | Decimal:
    """It needs less than a whole `ModelSet`: variables that others define may go."""
    given = weights if counted.shown is None else weights.on(counted.shown)
    network, times = compile_for_total(counting, counted.shown, *given.split())
    models = object.__new__(ModelSet)
    models._set(network, ints(sorted(variables_of(network))), counted.nv, None)
    models._weights, models._is_exact = given, False
    return models._count(None, None, counting.run, times)


def _why_none(query: Query) -> str:
    under = " under the assumptions" if query.assumptions else ""
    return f"the weighted count is 0{under}" if query.weighted else f"there is no model{under}"
