"""The reconstruction map: what `restore` needs, as a JSON file. See docs/formats.md."""

from __future__ import annotations

import json
from typing import Any

from .._base.errors import InputError
from .._base.flat import MAX_VARIABLE, Flat, Ints, ints
from .._binding.reduction import Reduction
from .text import read_text

FORMAT = "pysat-zdd map"
VERSION = 2


def encode_map(reduction: Reduction, nv: int) -> bytes:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "variables": nv,
        "highest_frozen": reduction.highest_frozen,
        "highest_internal": reduction.highest_internal,
        "refuted": reduction.is_refuted,
        "sizes": reduction.formula.sizes.tolist(),
        "literals": reduction.formula.literals.tolist(),
        "steps": reduction.trail.tolist(),
    }
    return json.dumps(document, separators=(",", ":")).encode() + b"\n"


def read_map(source: Any) -> tuple[Reduction, int]:
    name, text = read_text(source)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{name}: not a reconstruction map, or one that is cut off") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{name}: not a reconstruction map")
    if document.get("version") not in range(1, VERSION + 1):
        raise InputError(
            f"{name}: the map has format version {document.get('version')!r}, and this release "
            f"reads up to {VERSION}: upgrade pysat-zdd"
        )

    def require(condition: bool, field: str) -> None:
        if not condition:
            raise InputError(f"{name}: the map's {field!r} is missing or damaged")

    def numbers(field: str) -> Ints:
        values: Any = document.get(field)
        require(isinstance(values, list) and set(map(type, values)) <= {int}, field)
        require(max(map(abs, values), default=0) <= MAX_VARIABLE, field)
        return ints(values)

    nv, is_refuted = document.get("variables"), document.get("refuted")
    sizes, literals, steps = numbers("sizes"), numbers("literals"), numbers("steps")
    require(type(nv) is int and 0 <= nv <= MAX_VARIABLE, "variables")
    require(type(is_refuted) is bool, "refuted")
    require(min(sizes, default=0) >= 0 and sum(sizes) == len(literals), "sizes")
    require(0 not in literals, "literals")
    highest = {field: document.get(field, 0) for field in ("highest_frozen", "highest_internal")}
    for field, variable in highest.items():
        require(type(variable) is int and 0 <= variable <= MAX_VARIABLE, field)
    return Reduction(Flat(literals, sizes), steps, ints(), bool(is_refuted), **highest), int(
        nv or 0
    )
