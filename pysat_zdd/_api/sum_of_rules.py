"""The sum that shows a conflict, with the rule behind each of its constraints."""

from __future__ import annotations

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from .._base.errors import LimitExceeded
from .._base.fields import dataclass
from .._base.flat import Ints, ints
from .._binding.arguments import Prove
from .._binding.constraint import Constraint
from .._calls.solving import decide
from .._problem.groups import HARD, Groups
from .._problem.question import Question
from .._schedule.record import Record
from .._schedule.run import Run
from .._techniques.explanation import single_sum, totals

_SECONDS = 2  # for finding a sum, where another technique has found the conflict


@dataclass(frozen=True)
class SumOfRules:
    summands: dict[int | None, list[tuple[int, Constraint]]]  # by group, if it is known
    needed: int
    allowed: int


class _Owners:
    def __init__(self, groups: Groups, conflict: list[int]) -> None:
        self._by_clause: dict[frozenset[int], int] = {}
        self._by_variable: defaultdict[int, set[int]] = defaultdict(set)
        for place in (*conflict, HARD):
            for clause in groups.each[place].all_clauses():
                self._by_clause[frozenset(clause)] = place
                for literal in clause:
                    self._by_variable[abs(literal)].add(place)
            for constraint in groups.each[place].constraints:
                self._by_clause[frozenset(constraint.literals)] = place

    def of(self, literals: Sequence[int], support: Iterable[Ints]) -> int | None:
        """The group with one of the constraint's clauses, or the only one with its variables."""
        for clause in map(frozenset, chain(support, [literals])):
            if clause in self._by_clause:
                return self._by_clause[clause]
        places = [self._by_variable[abs(x)] for x in literals]
        common = set.intersection(*places) if places else set()
        return common.pop() if len(common) == 1 else None


def sum_of_rules(groups: Groups, conflict: list[int], found: Prove | None) -> SumOfRules | None:
    for task in _arguments(groups, conflict, found):
        if summands := single_sum(task.argument):
            owners, clauses = _Owners(groups, conflict), list(task.formula)
            by_group: dict[int | None, list[tuple[int, Constraint]]] = {}
            for factor, it in summands:
                owner = owners.of(it.literals, map(clauses.__getitem__, it.support))
                by_group.setdefault(owner, []).append((factor, it))
            return SumOfRules(by_group, *totals(summands))
    return None


def _arguments(groups: Groups, conflict: list[int], found: Prove | None) -> Iterator[Prove]:
    if found:
        yield found
    run, given = Run(time_limit=_SECONDS), groups.stated(conflict)
    for technique in ("sums", "arguments"):
        with contextlib.suppress(LimitExceeded):
            answer = decide(Question(run, given, ints(), [technique], engine="bdd"), Record.none())
            if isinstance(answer.task, Prove):
                yield answer.task
