"""Between dataclasses and the C structs whose fields have the same names."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from .._base.flat import Flat, Ints, Size
from .core import ffi

S = TypeVar("S")

_ITEMS = {
    "pz_ints": "int32_t[]",
    "pz_longs": "int64_t[]",
    "pz_reals": "double[]",
    "pz_bytes": "char[]",
}


@cache
def _types(struct_type: Any) -> dict[str, str]:
    fields = (struct_type.item if struct_type.kind == "pointer" else struct_type).fields
    return {name: field.type.cname for name, field in fields}


def fill(struct: Any, values: dict[str, Any], borrowed: list[Any]) -> None:
    """Sets the fields that the struct has; has_x, unless given, says that x is not None.

    Buffers are lent, and stay valid while `borrowed` is kept.
    """
    for name, kind in _types(ffi.typeof(struct)).items():
        value = values.get(name, name.startswith("has_") and values.get(name[4:]) is not None)
        if not value:
            continue
        if isinstance(value, int | float):
            setattr(struct, name, value)
        elif isinstance(value, ffi.CData):
            borrowed.append(value)
            setattr(struct, name, value)
        elif kind in _ITEMS:
            borrowed.append(ffi.from_buffer(_ITEMS[kind], value))
            setattr(struct, name, (borrowed[-1], len(value)))
        else:
            fill(getattr(struct, name), vars(value), borrowed)


def read(struct: Any, as_class: Callable[..., S], **more: Any) -> S:
    """A copy, which outlives the job."""
    for name, kind in _types(ffi.typeof(struct)).items():
        value = getattr(struct, name)
        more[name] = value if isinstance(value, int | float) else READERS[kind](value)
    return as_class(**more)


def _array(span: Any, typecode: str = "i") -> Ints:
    values = array(typecode)
    if span.size:
        values.frombytes(ffi.buffer(span.data, span.size * values.itemsize))
    return values


def _bytes(span: Any) -> bytes:
    return bytes(ffi.buffer(span.data, span.size)) if span.size else b""


READERS: dict[str, Callable[[Any], Any]] = {
    "pz_ints": _array,
    "pz_longs": lambda span: _array(span, "q"),
    "pz_reals": lambda span: _array(span, "d"),
    "pz_bytes": _bytes,
    "pz_natural": lambda natural: int.from_bytes(_bytes(natural.bytes), "little"),
    "pz_formula": lambda formula: read(formula, Flat),
    "pz_size": lambda size: read(size, Size),
}
