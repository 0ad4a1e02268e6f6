"""From a model of the constraints to one of their encodings."""

from __future__ import annotations

from functools import partial

from .._base.flat import Flat, Ints
from .._binding.improving import Complete
from .._schedule.pieces import Inline, Native
from . import effort
from .cdcl.search import extended


async def completed(formula: Flat, values: Ints) -> Ints | None:
    """A model with these values, which leave open only the variables of encodings."""
    found = await Native(Complete(formula, values), promise=effort.ARGUMENT_WEIGHT)
    return found.model if found.finished else await Inline(partial(extended, formula, values))
