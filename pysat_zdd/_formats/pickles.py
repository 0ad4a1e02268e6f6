"""The state that our objects pickle: built-in values under a version, and no private class."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, TypeAlias

from .._base.errors import InputError
from .._base.flat import Flat, Ints, ints
from .._binding.reduction import Reduction

State: TypeAlias = dict[str, Any]

VERSION = 3  # the first pickles had none
_VERSION_KEY = "pysat-zdd state"


def stored(state: State) -> State:
    return state | {_VERSION_KEY: VERSION}


def loaded(state: Any, upgrade_first: Callable[[Any], State]) -> State:
    if not isinstance(state, dict) or _VERSION_KEY not in state:
        return upgrade_first(state)
    if (version := state[_VERSION_KEY]) > VERSION:
        raise InputError(
            f"the pickle has format version {version}, and this release reads up to {VERSION}: "
            "upgrade pysat-zdd"
        )
    return {key: value for key, value in state.items() if key != _VERSION_KEY}


def _little_endian(values: Ints) -> Ints:
    if sys.byteorder == "big":
        values = values[:]
        values.byteswap()
    return values


def pack(values: Ints) -> bytes:
    return _little_endian(values).tobytes()


def unpack(data: bytes) -> Ints:
    values = ints()
    values.frombytes(data)
    return _little_endian(values)


def pack_formula(formula: Flat) -> tuple[bytes, bytes]:
    return pack(formula.literals), pack(formula.sizes)


def unpack_formula(data: tuple[bytes, bytes]) -> Flat:
    return Flat(unpack(data[0]), unpack(data[1]))


def pack_reduction(reduction: Reduction) -> State:
    packed = {"trail": pack(reduction.trail), "eliminated": pack(reduction.eliminated)}
    return vars(reduction) | packed | {"formula": pack_formula(reduction.formula)}


def unpack_reduction(plain: State) -> Reduction:
    trail, eliminated = unpack(plain["trail"]), unpack(plain["eliminated"])
    formula = unpack_formula(plain["formula"])
    highest = plain["highest_frozen"], plain.get("highest_internal", 0)
    return Reduction(formula, trail, eliminated, plain["is_refuted"], *highest)
