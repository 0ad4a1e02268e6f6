"""Checks on the literals of a solver's call, quick enough for calls that take microseconds."""

from __future__ import annotations

import marshal
import math
from typing import Any

from .._base import checks
from .room import Room


def checked(values: Any, name: str, room: Room) -> list[int]:
    """A copy. A solver that meets a bad literal keeps those before it, and then answers wrongly."""
    if type(values) is list:
        # The quickest look at each value. Marshal writes a 32-bit integer as "i" and four bytes,
        # and the first three are zero in both 0 and -2**31.
        try:
            data = marshal.dumps(values, 2)
            is_plain = not data[5::5].strip(b"i") and b"i\0\0\0" not in data
            if is_plain and math.hypot(*values) <= room.variables:
                return values.copy()
        except ValueError:
            pass
    literals = checks.literals(checks.as_list(values, name), name).tolist()
    room.make_for(literals)
    return literals


def is_in_range(values: list[Any], room: Room) -> bool:
    try:
        return math.hypot(*values) <= room.variables  # much quicker than max and min
    except (TypeError, OverflowError):
        return False
