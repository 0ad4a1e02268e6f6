"""The structs and the jobs of native/interface/constraints.h."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

from .._base.fields import dataclass, field, replace
from .._base.flat import Flat, Ints, ints, longs
from .constraint import Constraint
from .core import lib
from .jobs import Outcome, Task
from .structs import READERS, read

HEAVIEST, DIGIT_BITS = 1 << lib.PZ_HEAVIEST_BITS, int(lib.PZ_DIGIT_BITS)


@dataclass(eq=False)
class Constraints:
    literals: Flat = field(default_factory=Flat)
    relations: Ints = field(default_factory=ints)
    bounds: Ints = field(default_factory=longs)
    supports: Flat = field(default_factory=Flat)
    weights: Ints = field(default_factory=longs)
    exact: Ints = field(default_factory=ints)

    @classmethod
    def of(cls, each: Iterable[Constraint]) -> Constraints:
        listed = list(each)
        return cls(
            Flat.of(it.literals for it in listed),
            ints(it.relation for it in listed),
            longs(it.bound for it in listed),
            Flat.of(it.support for it in listed),
            longs(weight for it in listed for weight in it.weights),
            ints(it.is_exact for it in listed),
        )

    def __len__(self) -> int:
        return len(self.bounds)

    def trusted(self) -> Constraints:
        """As if each said all that its clauses do. Only for a search whose models are checked."""
        return replace(self, exact=ints([1]) * len(self))

    def __iter__(self) -> Iterator[Constraint]:
        all_weights = self.weights or longs([1]) * len(self.literals.literals)
        weights, exact = Flat(all_weights, self.literals.sizes), map(bool, self.exact or repeat(0))
        columns = self.literals, weights, self.bounds, self.relations, self.supports, exact
        return map(Constraint, *columns)


READERS["pz_constraints"] = lambda struct: read(struct, Constraints)


@dataclass(eq=False)
class Encoded(Outcome):
    formula: Flat
    counts: Ints
    variables: int
    tautologies: int


@dataclass(eq=False)
class Encode(Task[Encoded]):
    function, outcome = "pz_encode", Encoded

    formula: Flat
    literals: Flat
    relations: Ints
    digits: Ints
    lengths: Ints
    variables: int
    last_is_roomy: bool = False

    @classmethod
    def of(cls, formula: Flat, constraints: Sequence[Constraint], variables: int) -> Encode:
        """Their weights may have any size."""
        digits, lengths, mask = longs(), ints(), (1 << DIGIT_BITS) - 1
        for it in constraints:
            length = max(sum(it.weights), it.bound, 1).bit_length() // DIGIT_BITS + 1
            lengths.append(length)
            numbers, shifts = [*it.weights, it.bound], range(0, length * DIGIT_BITS, DIGIT_BITS)
            digits.extend(
                numbers if length == 1 else (x >> by & mask for x in numbers for by in shifts)
            )
        literals, relations = (
            Flat.of(it.literals for it in constraints),
            ints(it.relation for it in constraints),
        )
        return cls(formula, literals, relations, digits, lengths, variables)


@dataclass(eq=False)
class RunsRead(Outcome):
    found: Constraints
    unweighed: Constraints
    automata: Flat
    unread_clauses: int
    clauses: int

    @property
    def covered(self) -> int:
        return len(self.found.supports.literals) + len(self.unweighed.supports.literals)


@dataclass(eq=False)
class Recover(Task[RunsRead]):
    function, outcome = "pz_recover", RunsRead

    formula: Flat
    work: int
    earlier: Constraints = field(default_factory=Constraints)
    first_stated: int = 0
    end_of_stated: int = 0
    used: Ints | None = None


@dataclass(eq=False)
class LeftOut(Outcome):
    formula: Flat


@dataclass(eq=False)
class LeaveOut(Task[LeftOut]):
    function, outcome = "pz_leave_out", LeftOut

    formula: Flat
    support: Ints


@dataclass(eq=False)
class EncodingsReplaced(Outcome):
    formula: Flat
    constraints: Constraints
    replaced: int


@dataclass(eq=False)
class ReplaceEncodings(Task[EncodingsReplaced]):
    function, outcome = "pz_replace_encodings", EncodingsReplaced

    formula: Flat
    constraints: Constraints
    visible: Ints


@dataclass(eq=False)
class Weighed(Outcome):
    heaviest: int
    lightest: int
    too_heavy: Flat
    too_light: Flat

    @property
    def describes(self) -> bool:
        """Whether a bound on these weights says just what the automaton does."""
        return self.heaviest < self.lightest


@dataclass(eq=False)
class Weigh(Task[Weighed]):
    function, outcome = "pz_weigh", Weighed

    automaton: Ints
    weights: Ints
    wants_choices: bool = False
    most: int = 0
    least: int = 0


@dataclass(eq=False)
class WeightsRead(Outcome):
    weights: Ints


@dataclass(eq=False)
class ReadWeights(Task[WeightsRead]):
    function, outcome = "pz_read_weights", WeightsRead

    automaton: Ints


@dataclass(eq=False)
class Related(Outcome):
    cliques: Constraints
    sums: Constraints
    digits: Ints
    ordered: Flat
    direct: Flat
    understood: Ints
    superseded: Ints


@dataclass(eq=False)
class Relate(Task[Related]):
    function, outcome = "pz_relate", Related

    formula: Flat
    known: Constraints
    ticks: int


@dataclass(eq=False)
class Packed(Outcome):
    failed: Ints
    groups: Ints
    overload: Ints


@dataclass(eq=False)
class Pack(Task[Packed]):
    function, outcome = "pz_pack", Packed

    formula: Flat
    probes: Ints | None = None
