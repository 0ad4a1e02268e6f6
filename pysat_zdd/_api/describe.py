"""What is understood of a formula."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import chain, groupby
from typing import Any, NamedTuple

from .._base.flat import ints
from .._base.naming import Naming, html_table
from .._binding.constraint import Constraint
from .._calls.describing import Reading, read_all
from .._formats.instance import Instance, naming_of
from .._problem.groups import is_tautology
from .._problem.priced import Priced
from .._schedule.run import Run

_STRETCHES = 3


class Stretch(NamedTuple):
    """Clauses in a row that were not understood."""

    first: int  # the place of the first in the formula, from 1
    length: int
    clause: str  # the first, in words


class Description:
    """What `describe` has read. It prints as text, and shows as a table in a notebook.

    Attributes:
        constraints: The number of constraints of each kind.
        integers: The number of integers in each encoding, and of sets that can't overlap.
        symmetry: About the base-2 logarithm of the number of symmetries found; 0 if there is none.
        clauses: The number of clauses, with those that encode stated constraints.
        coverage: The share of those that the constraints and the integers stand for.
        stretches: The longest stretches of other clauses. Each has the place of its `first`
            clause, counted from 1, its `length`, and that `clause` in words.
    """

    def __init__(self, reading: Reading, naming: Naming) -> None:
        meaning, related = reading.meaning, reading.related
        stated, known = len(meaning.stated), list(meaning.constraints)
        kinds = Counter(f"{_kind(it)}, stated" for it in known[:stated])
        superseded = set(related.superseded if related else ())
        read = (it for i, it in enumerate(known) if i >= stated and i not in superseded)
        kinds.update(f"{_kind(it)}, from an encoding" for it in read)
        clauses = [(i, it) for i, it in enumerate(meaning.formula, 1) if not is_tautology(it)]
        integers = Counter[str]()
        if related:
            kinds["at most one, from pairs or gates"] = len(related.cliques)
            kinds["sum of integers"] = len(related.sums)
            encoded = set(meaning.constraints.supports.literals)
            inner = {abs(x) for i, (_, it) in enumerate(clauses) if i in encoded for x in it}
            inner -= meaning.constraints.literals.variables()  # a counter's chains are no integers
            ordered = (inner.isdisjoint(map(abs, it)) for it in related.ordered)
            integers["in the order encoding"] = sum(ordered)
            integers["in the direct encoding"] = len(related.direct)
        integers["in sets of tasks or boxes that can't overlap"] = sum(reading.packed.groups[::2])
        self.constraints, self.integers = dict(+kinds), dict(+integers)
        self.symmetry = reading.symmetry.bits if reading.symmetry.finished else 0.0
        covered = {*meaning.constraints.supports.literals, *(related.understood if related else ())}
        self.clauses, self.coverage = len(meaning.formula), len(covered) / max(1, len(clauses))
        runs = groupby(range(len(clauses)), covered.__contains__)
        others = sorted((list(it) for is_read, it in runs if not is_read), key=len, reverse=True)
        self.stretches = [
            Stretch(clauses[it[0]][0], len(it), naming.clause(clauses[it[0]][1]))
            for it in others[:_STRETCHES]
        ]

    def _headline(self) -> str:
        return f"{self.coverage:.0%} of the {self.clauses:,} clauses are understood."

    def _rows(self) -> Iterable[tuple[str, str]]:
        symmetry = f"about 2^{self.symmetry:.0f}" if self.symmetry else "none found"
        return chain(
            ((f"constraints: {kind}", f"{count:,}") for kind, count in self.constraints.items()),
            ((f"integers {kind}", f"{count:,}") for kind, count in self.integers.items()),
            [("symmetries", symmetry)],
            (
                (f"left as clauses, from clause {it.first:,} on", f"{it.length:,}: {it.clause}")
                for it in self.stretches
            ),
        )

    def __str__(self) -> str:
        return "\n".join([self._headline(), *(f"  {what}: {it}" for what, it in self._rows())])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return html_table(self._headline(), ("what", "how many"), self._rows())


def _kind(constraint: Constraint) -> str:
    if max(constraint.weights, default=1) > 1:
        return "weighted"
    return "at most one" if len(constraint.literals) - constraint.bound == 1 else "cardinality"


def describe(
    formula: Any,
    *,
    names: Any = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
) -> Description:
    """Says which constraints, integers and symmetries are read from a formula.

    The techniques that beat a CDCL solver work on those. So if a model is slow, look here for an
    encoding that was left as clauses. The user's own short clauses are always left so, and do no
    harm.

    Args:
        formula: Any formula. Of a `WCNF` the hard clauses are described.
        names: An `IDPool`, or a mapping between variables and their names in either direction.
            The atoms of a `Formula` and the names in a file need none.
        time_limit: Seconds, after which it raises `LimitExceeded`.
        memory_limit: Bytes, likewise.

    Examples:
        >>> from pysat.card import CardEnc
        >>> print(describe(CardEnc.atmost(list(range(1, 11)), 3).clauses + [[1, 2, 3]]))
        98% of the 47 clauses are understood.
          constraints: cardinality, from an encoding: 1
          symmetries: about 2^15
          left as clauses, from clause 47 on: 1: 1 or 2 or 3
    """
    run, instance = Run(1, time_limit, memory_limit), Instance.with_costs(formula)
    naming = naming_of(formula, instance).with_user_names(names)
    soft = instance.soft.clauses.variables() if instance.soft else set()
    with run.memory_errors():
        hard = Instance(instance.clauses, instance.asked, instance.atmosts)
        given = Priced.of(hard, {}, ints()).stated(run)
        return Description(read_all(run, given, soft | instance.asked.costly), naming)
