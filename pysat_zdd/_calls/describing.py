"""What `describe` and `explain` read from a formula, without solving it."""

from __future__ import annotations

from collections.abc import Iterable

from .._base.fields import dataclass
from .._base.flat import ints
from .._binding.constraints import Pack, Packed, Related
from .._binding.symmetry import ModelsOrdered, OrderModels
from .._problem.meaning import Meaning
from .._problem.stated import Stated
from .._schedule.loop import complete
from .._schedule.pieces import Native
from .._schedule.run import Run
from .._techniques import effort
from .._techniques.symmetry import best_order


@dataclass(frozen=True)
class Reading:
    meaning: Meaning
    related: Related | None
    packed: Packed
    symmetry: ModelsOrdered


def meaning_of(run: Run, given: Stated, used: Iterable[int] = ()) -> Meaning:
    meaning = Meaning(given, used=used)
    complete(run, "reading", meaning.read)
    return meaning


def read_all(run: Run, given: Stated, used: Iterable[int]) -> Reading:
    """As `solve` would. `used` are the variables that have costs."""
    meaning = meaning_of(run, given, used)

    async def the_rest() -> Reading:
        task = OrderModels(given.formula, None, ints(), given.variables, effort.SYMMETRY_TICKS[0])
        related, packed = (await meaning.relate()).related, await Native(Pack(given.formula))
        return Reading(meaning, related, packed, (await best_order(task, meaning))[1])

    return complete(run, "reading", the_rest)
