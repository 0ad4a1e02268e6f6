"""Lists of literals as assignments."""

from __future__ import annotations

from ..._base.flat import Ints, ints


def changed(model: Ints, values: Ints) -> Ints:
    given = {*values, *(-x for x in values)}
    return ints(x for x in model if x not in given) + values
