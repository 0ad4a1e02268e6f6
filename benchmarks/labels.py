"""A formula that remembers which rule each of its clauses belongs to."""

from collections import defaultdict
from itertools import pairwise

from pysat.formula import CNF


class LabelledCNF(CNF):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._starts: list[tuple[int, str | None]] = []

    def begin(self, label: str | None) -> None:
        """The clauses that follow belong to this rule. With None they always hold."""
        self._starts.append((len(self.clauses), label))

    def by_label(self) -> dict[str | None, list[list[int]]]:
        groups = defaultdict[str | None, list[list[int]]](list)
        for (first, label), (end, _) in pairwise([*self._starts, (len(self.clauses), None)]):
            groups[label] += self.clauses[first:end]
        return groups
