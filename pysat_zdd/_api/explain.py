"""Why there is no solution."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from typing import Any

from .._base.errors import InputError, LimitExceeded
from .._base.flat import Flat
from .._base.naming import as_text, html_table
from .._base.numbers import Exact, as_cost
from .._binding.arguments import Prove
from .._formats.asked import Asked
from .._formats.instance import Instance
from .._incremental.conflicts import Shrinking
from .._problem.groups import HARD
from .._schedule.run import Run
from .._techniques.explanation import in_words
from .minimize import minimize
from .rules import Rules, rules_of
from .sum_of_rules import SumOfRules, sum_of_rules

_SHOWN_SUMMANDS = 2  # of each rule


class Relaxation:
    """Rules to drop so that the others can hold. It unpacks as `dropped, model`.

    Attributes:
        dropped: The labels of those rules.
        model: A model of all the others.
        is_smallest: Whether it is proved that fewer won't do. Only a limit makes it False.
    """

    def __init__(self, dropped: list[Hashable], model: list[int], is_smallest: bool) -> None:
        self.dropped, self.model, self.is_smallest = dropped, model, is_smallest

    def __iter__(self) -> Iterator[Any]:
        return iter((self.dropped, self.model))

    def __str__(self) -> str:
        if not self.dropped:
            return "There is a solution as it is."
        caveat = "" if self.is_smallest else ", though less may do"
        rows = (f"  {as_text(label)}" for label in self.dropped)
        return "\n".join([f"There is a solution without these{caveat}:", *rows])

    def __repr__(self) -> str:
        return f"<Relaxation dropped={self.dropped!r}>"


class Explanation:
    """What `explain` has found. It prints as text, and shows as a table in a notebook.

    Attributes:
        conflict: The labels of rules that can't hold together, in the order in which they were
            given. It is None if there is a model, and empty if `hard` has none by itself.
        is_minimal: Whether there is a model as soon as any one of them is left out of the conflict.
            Only a limit makes it False.
        model: A model of all the rules if there is one, and else None.
    """

    def __init__(
        self,
        rules: Rules,
        places: list[int],
        model: list[int] | None,
        is_minimal: bool,
        argument: Prove | None,
    ) -> None:
        self._rules, self._places, self._argument = rules, places, argument
        self.conflict = None if model is not None else list(map(rules.label_of, places))
        self.is_minimal, self.model = is_minimal, model

    def relaxation(
        self,
        *,
        weights: Mapping[Any, Any] | None = None,
        time_limit: float | None = None,
        threads: int | None = None,
    ) -> Relaxation | None:
        """The fewest rules to drop so that there is a model, or None if `hard` has none by itself.

        It looks at all the rules, not only at those of the conflict. At the time limit it returns
        the fewest that it has found, or raises `LimitExceeded` if it has no model yet.

        Args:
            weights: What it costs to drop a rule, by its label. Each is positive, and 1 by default.
                The rules that are dropped are then the cheapest, and need not be the fewest.
            time_limit: As in `solve`.
            threads: As in `solve`.

        Examples:
            >>> why = explain({"rain": [[1]], "dry": [[-1]], "sun": [[-1], [2]]})
            >>> why.relaxation()
            <Relaxation dropped=['rain']>
            >>> print(why.relaxation(weights={"rain": 5}))
            There is a solution without these:
              dry
              sun
        """
        if self.model is not None:
            return Relaxation([], self.model, True)
        groups = self._rules.groups
        clauses, atmosts, nv = [], [], groups.own_variables
        for place, group in enumerate(groups.each):
            dropped = [nv + place] * (place != HARD)
            clauses += [it + dropped for it in group.clauses]
            for literals, factors, bound, *_ in group.constraints:
                negated = [-x for x in (*literals, *dropped)]
                factors = [*factors, *[bound] * len(dropped)]
                atmosts.append([negated, sum(factors) - bound, factors])
        places = range(1, len(groups.each))
        problem = Instance(Flat.of(clauses), Asked((), nv + len(places)), atmosts)
        costs = {nv + place: it for place, it in self._prices(places, weights).items()}
        best = minimize(problem, costs=costs, time_limit=time_limit, threads=threads)
        if best.status is None:
            raise LimitExceeded("no model was found within the limit", best.stats.limit)
        if best.model is None:
            return None
        labels = [self._rules.label_of(it) for it in places if best.model[nv + it - 1] > 0]
        return Relaxation(labels, best.model[:nv], best.is_optimal)

    def _prices(self, places: range, weights: Mapping[Any, Any] | None) -> dict[int, Exact]:
        prices: dict[int, Exact] = dict.fromkeys(places, 1)
        by_label = {self._rules.label_of(it): it for it in places} if weights else {}
        for label, weight in dict(weights or {}).items():
            if label not in by_label:
                raise InputError(f"weights has {label!r}, which is no rule's label")
            prices[by_label[label]] = price = as_cost(weight, f"the weight of {label!r}")
            if price <= 0:
                raise InputError(f"the weight of {label!r} must be positive")
        return prices

    @cached_property
    def _sum(self) -> SumOfRules | None:
        if self.conflict is None:
            return None
        return sum_of_rules(self._rules.groups, self._places, self._argument)

    def _headline(self) -> str:
        if self.conflict is None:
            return "All the rules can hold together."
        if not self.conflict:
            return "What must always hold has no solution by itself."
        if len(self.conflict) == 1:
            return "This rule can't hold."
        ending = "and each is needed for that" if self.is_minimal else "though some may not matter"
        return f"These {len(self.conflict):,} rules can't hold together, {ending}."

    def _rows(self) -> Iterator[tuple[str, str]]:
        """Each rule, and what it adds to the sum or else what it says."""
        summands = self._sum.summands if self._sum else {}

        def share_of(place: int | None) -> str:
            own = summands.get(place, [])
            words = [
                f"{factor} times " * (factor > 1) + in_words(it, self._rules.naming, is_brief=True)
                for factor, it in own[:_SHOWN_SUMMANDS]
            ]
            return "; ".join(
                words + [f"and {len(own) - len(words):,} more"] * (len(own) > len(words))
            )

        for place, label in zip(self._places, self.conflict or (), strict=False):
            share = share_of(place) or self._rules.content_of(place)
            yield as_text(label), "" if as_text(label).endswith(share) else share
        for owner, title in (HARD, "(what always holds)"), (None, "(what follows from these)"):
            if owner in summands:
                yield title, share_of(owner)

    def _conclusion(self) -> list[str]:
        if not (total := self._sum):
            return []
        return [f"Added up, together they need {total.needed}, and allow at most {total.allowed}."]

    def __str__(self) -> str:
        rows = (f"  {label}: {share}" if share else f"  {label}" for label, share in self._rows())
        return "\n".join([self._headline(), *rows, *self._conclusion()])

    def __repr__(self) -> str:
        return f"<Explanation conflict={self.conflict!r:.200}>"

    def _repr_html_(self) -> str:
        caption = " ".join([self._headline(), *self._conclusion()])
        return html_table(caption, ("rule", "what it says"), self._rows())


def explain(
    rules: Any,
    *,
    hard: Any = None,
    names: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
) -> Explanation:
    """Finds a minimal set of rules that can't hold together.

    Args:
        rules: A mapping from labels to formulas, each of which is one rule. If it is a single
            formula, its rules are the constraints that it states or encodes, and its other clauses.
        hard: A formula that always holds, such as the definitions of helper variables.
        names: An `IDPool`, or a mapping between variables and their names in either direction.
            The atoms of a `Formula` and the names in a file need none.
        threads: As in `solve`.
        time_limit: After so many seconds it returns the smallest conflict that it has. If it does
            not know by then whether there is any, it raises `LimitExceeded`.
        memory_limit: Bytes for all but one CDCL solver, which goes on alone if they run out.

    Examples:
        >>> why = explain({"rain": [[1]], "wet": [[-1, 2]], "dry": [[-2]], "wind": [[3]]})
        >>> why.conflict, why.is_minimal
        (['rain', 'wet', 'dry'], True)
    """
    run = Run(threads, time_limit, memory_limit)
    with run.memory_errors():
        given = rules_of(run, rules, hard, names)
        search, is_minimal = Shrinking(run, given.groups), True
        if (model := search.model_of_all()) is not None:
            true = set(model)
            own = range(1, given.groups.own_variables + 1)
            return Explanation(given, [], [it if it in true else -it for it in own], False, None)
    try:
        search.shrink()
    except (LimitExceeded, MemoryError):
        is_minimal = False
    return Explanation(given, search.conflict, None, is_minimal, search.argument)
