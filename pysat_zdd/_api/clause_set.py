"""The paper's algebra of clause sets, as an immutable value."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pysat.formula import CNF

from .._base import checks
from .._base.checks import Clauses, Numbers
from .._base.errors import InputTypeError, LimitExceeded
from .._base.flat import MAX_VARIABLE, Ints, Size
from .._binding.jobs import Task
from .._binding.sets import BuildSet, Operate, Operation, SetMade
from .._calls.projection import max_literals
from .._formats import drawing, first_pickles
from .._formats.clauses import flatten, reserve
from .._formats.drawing import Node
from .._formats.pickles import State, loaded, pack, stored, unpack
from .._schedule.run import Run


class ClauseSet:
    """An immutable, hashable set of clauses as a ZDD, with the operations of the paper.

    It supports iteration, `len`, `in` and `==`, and in a notebook it draws itself up to 400 nodes.
    The variables are in the order of their numbers.

    Tautologies are dropped. As in the paper, so is a clause that only adds higher variables to
    another: `ClauseSet([[1], [1, 2]])` is `[[1]]`, and a set with the empty clause holds nothing
    else. Other subsumed clauses stay until an operation removes them.

    Examples:
        >>> clauses = ClauseSet([[1, 2], [-1, 3], [-1, 4]])
        >>> positive, negative, rest = clauses.cofactors(1)
        >>> list(positive * negative)
        [[2, 3], [2, 4]]
        >>> clauses.eliminate(1) == positive * negative
        True
    """

    __slots__ = ("_diagram", "_node_count")
    _diagram: Ints  # the root, then four numbers a node; see native/interface/sets.h
    _node_count: int

    def __init__(self, clauses: Clauses = ()) -> None:
        self._become(BuildSet(flatten(clauses)[0]))

    def _become(self, task: Task[SetMade]) -> None:
        run = Run()
        with run.memory_errors():
            outcome = run.require(run.execute(task))
        self._diagram, self._node_count = outcome.diagram, outcome.nodes

    def _apply(
        self, operation: Operation, other: Ints | None = None, variable: int = 0
    ) -> ClauseSet:
        result = ClauseSet.__new__(ClauseSet)
        result._become(Operate(operation, self._diagram, other, variable))
        return result

    def _combine(self, operation: Operation, other: ClauseSet) -> ClauseSet:
        if not isinstance(other, ClauseSet):
            raise InputTypeError(f"expected a ClauseSet, got {type(other).__name__}")
        return self._apply(operation, other._diagram)

    def _select(self, operation: Operation, variable: int) -> ClauseSet:
        return self._apply(
            operation, None, checks.whole_number(variable, "variable", 1, MAX_VARIABLE)
        )

    def _node(self, place: int) -> Node:
        return Node(*self._diagram[4 * place - 7 : 4 * place - 3])

    def _nodes(self) -> list[Node]:
        return [self._node(place) for place in range(2, len(self._diagram) // 4 + 2)]

    @classmethod
    def from_cnf(cls, formula: Clauses) -> ClauseSet:
        """The same as the constructor."""
        return cls(formula)

    def to_cnf(self) -> CNF:
        """Lists the clauses. It raises `LimitExceeded` if they are too many."""
        clauses, literals = self._counts()
        if literals > max_literals(Run()):
            size = Size(self._node_count, clauses)
            raise LimitExceeded(f"the set has {size}, too many to list", "size")
        cnf = CNF()
        cnf.clauses, cnf.nv = list(self), max(self.variables, default=0)
        reserve(cnf.nv)
        return cnf

    def union(self, other: ClauseSet) -> ClauseSet:
        """The clauses of both; also `a | b`."""
        return self._combine(Operation.UNION, other)

    def subsumption_free_union(self, other: ClauseSet) -> ClauseSet:
        """The clauses of both, less those that another subsumes."""
        return self._combine(Operation.UNION_FREE, other)

    def subsumed_difference(self, other: ClauseSet) -> ClauseSet:
        """The clauses that no clause of `other` subsumes; also `a - b`."""
        return self._combine(Operation.DIFFERENCE, other)

    def remove_subsumed(self) -> ClauseSet:
        """The clauses that no other subsumes."""
        return self._apply(Operation.MINIMAL)

    def distribute(self, other: ClauseSet) -> ClauseSet:
        """The disjunction of the two sets, free of subsumption; also `a * b`."""
        return self._combine(Operation.DISTRIBUTE, other)

    def extract(self, variable: int) -> ClauseSet:
        """The clauses that hold the variable, with either sign."""
        return self._select(Operation.EXTRACT, variable)

    def cofactors(self, variable: int) -> tuple[ClauseSet, ClauseSet, ClauseSet]:
        """The clauses with the variable and with its negation, less that literal, and the rest."""
        return (
            self._select(Operation.POSITIVE, variable),
            self._select(Operation.NEGATIVE, variable),
            self._select(Operation.WITHOUT, variable),
        )

    def eliminate(self, variable: int) -> ClauseSet:
        """One Davis-Putnam step, free of subsumption."""
        positive, negative, rest = self.cofactors(variable)
        return rest.subsumption_free_union(positive.distribute(negative))

    __or__ = union
    __sub__ = subsumed_difference
    __mul__ = distribute

    def _counts(self) -> tuple[int, int]:
        counts = [(0, 0), (1, 0)]
        for node in self._nodes():
            pos, neg, rest = counts[node.pos], counts[node.neg], counts[node.rest]
            with_literal = pos[0] + neg[0]
            counts.append((with_literal + rest[0], with_literal + pos[1] + neg[1] + rest[1]))
        return counts[self._diagram[0]]

    @property
    def clause_count(self) -> int:
        """The number of clauses, however large; `len` is limited to a machine word."""
        return self._counts()[0]

    @property
    def literal_count(self) -> int:
        """The number of literals in all the clauses."""
        return self._counts()[1]

    @property
    def node_count(self) -> int:
        """The number of nodes, counted as `Stats` does."""
        return self._node_count

    @property
    def variables(self) -> list[int]:
        """The variables that occur, in rising order."""
        return sorted(set(self._diagram[1::4]))

    def __len__(self) -> int:
        return self.clause_count

    def __bool__(self) -> bool:
        return self._diagram[0] != 0

    def __iter__(self) -> Iterator[list[int]]:
        prefix: list[int] = []
        stack = [(self._diagram[0], 0, 0)]
        while stack:
            place, depth, literal = stack.pop()
            prefix[depth:] = [literal] if literal else []
            if place == 1:
                yield list(prefix)
            elif place:
                node, depth = self._node(place), len(prefix)
                stack.append((node.rest, depth, 0))
                stack.append((node.neg, depth, -node.variable))
                stack.append((node.pos, depth, node.variable))

    def __contains__(self, clause: Numbers) -> bool:
        place = self._diagram[0]
        for literal in sorted(set(checks.literals(clause, "the clause")), key=abs):
            while place > 1 and self._node(place).variable < abs(literal):
                place = self._node(place).rest
            if place <= 1 or self._node(place).variable != abs(literal):
                return False
            place = self._node(place).pos if literal > 0 else self._node(place).neg
        return place == 1

    def __eq__(self, other: object) -> bool:
        return self._diagram == other._diagram if isinstance(other, ClauseSet) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._diagram.tobytes())

    def __getstate__(self) -> State:
        return stored({"diagram": pack(self._diagram), "node_count": self._node_count})

    def __setstate__(self, state: Any) -> None:
        state = loaded(state, first_pickles.upgrade)
        self._diagram, self._node_count = unpack(state["diagram"]), state["node_count"]

    def __repr__(self) -> str:
        clauses, literals = self._counts()
        if literals <= 40:
            return f"ClauseSet({list(self)})"
        return f"<ClauseSet of {Size(self._node_count, clauses)}>"

    def to_dot(self) -> str:
        """The diagram in Graphviz's language."""
        return drawing.to_dot(self._nodes(), self._diagram[0])

    def _repr_svg_(self) -> Any:
        """For notebooks, which fall back on `repr` when the diagram is too large to draw."""
        if self._node_count > drawing.MAX_DRAWN:
            return None
        return drawing.to_svg(self._nodes(), self._diagram[0])
