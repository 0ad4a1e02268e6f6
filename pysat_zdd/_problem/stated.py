"""A formula with the constraints that its input states, and the clauses that stand for those."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, compress, pairwise

from .._base.fields import dataclass
from .._base.flat import Flat, Ints, ints, joined
from .._binding.constraint import Constraint, Relation
from .._binding.constraints import Constraints, Encode
from .._formats.constraints import from_atmost, within_reach
from .._formats.instance import Instance
from .._schedule.run import Run

# Of an encoding, that a call holds beside its jobs: as given, propagated, split and sent.
_COPIES = 4


@dataclass(frozen=True)
class Stated:
    formula: Flat  # the clauses, the constraints' encodings, and a unit for each assumption
    own_variables: int
    variables: int  # with those of the encodings
    exact: Sequence[Constraint] = ()  # with weights of any size
    constraints: Constraints | None = None  # for the core
    encodings: range = range(0)  # their clauses, by the positions that supports count

    @property
    def overhead(self) -> int:
        """About the bytes that the encodings take in a call, beside its jobs."""
        clause = 4 * (1 + len(self.formula.literals) / max(1, len(self.formula)))
        return int(_COPIES * clause * len(self.encodings))

    def is_model(self, model: Sequence[int]) -> bool:
        """Of the inequalities themselves."""
        is_true = set(model if self.exact else ()).__contains__
        return all(
            sum(compress(it.weights, map(is_true, it.literals))) >= it.bound for it in self.exact
        )

    def holds_unrounded(self, model: Sequence[int]) -> bool:
        """Whether it satisfies those inequalities whose weights are too large for the core."""
        is_exact = self.constraints.exact if self.constraints else ()
        return 0 not in is_exact or self.is_model(model)


def parsed(instance: Instance, assumed: Ints | None = None) -> tuple[Flat, int, list[Constraint]]:
    """The clauses, the number of variables, and the inequalities."""
    read = [from_atmost(it, f"constraint {i}") for i, it in enumerate(instance.atmosts or (), 1)]
    nv = max([instance.nv, *map(abs, assumed or ()), *(it[1] for it in read)])
    return instance.clauses, nv, [it[0] for it in read]


def stated(run: Run, instance: Instance, assumed: Ints | None = None) -> Stated:
    return encoded(run, *parsed(instance, assumed), assumed)


def encoded(
    run: Run,
    clauses: Flat,
    nv: int,
    constraints: Sequence[Constraint],
    assumed: Ints | None = None,
    roomy: Constraint | None = None,
) -> Stated:
    """`roomy` is the last constraint, if that may have a larger BDD than the others."""
    units = [Flat(assumed, ints([1]) * len(assumed))] if assumed else []
    if not (exact := [it for it in constraints if it.bound or it.literals]):
        return Stated(joined([clauses, *units], with_ids=False) if units else clauses, nv, nv)
    task = Encode.of(clauses, exact, nv)
    task.last_is_roomy = exact[-1] is roomy
    task.memory_limit = max(1, run.memory // _COPIES)
    result = run.require(run.execute(task, silent=True))
    first = len(clauses) - result.tautologies
    supports = pairwise(accumulate(result.counts, initial=first))
    listed = Constraints.of(
        within_reach(it._replace(support=range(*support), is_exact=True))
        for it, support in zip(exact, supports, strict=True)
        if it.relation == Relation.AT_LEAST  # a parity's clauses spell it out
    )
    formula = joined([clauses, result.formula, *units], with_ids=False)
    encodings = range(first, first + len(result.formula))
    return Stated(formula, nv, result.variables, exact, listed, encodings)
