"""The jobs of native/interface/formats.h."""

from __future__ import annotations

from enum import IntEnum

from .._base.fields import dataclass
from .._base.flat import Flat, Ints
from .core import lib
from .jobs import Outcome, Task


class Sense(IntEnum):
    NOT_BELOW = lib.PZ_NOT_BELOW
    NOT_ABOVE = lib.PZ_NOT_ABOVE
    EQUAL = lib.PZ_EQUAL
    ABOVE = lib.PZ_ABOVE
    BELOW = lib.PZ_BELOW
    ODD = lib.PZ_ODD
    MINIMIZE = lib.PZ_MINIMIZE
    MAXIMIZE = lib.PZ_MAXIMIZE
    SHOW = lib.PZ_SHOW
    SOFT = lib.PZ_SOFT
    TOP = lib.PZ_TOP


@dataclass(eq=False)
class TextRead(Outcome):
    formula: Flat
    comments: bytes
    comment_lines: Ints
    format: bytes
    has_header: bool
    declared_variables: int
    declared_clauses: int
    highest_variable: int
    last_line: int
    surplus_zero_line: int
    lacks_last_zero: bool
    ends_within_line: bool
    constraints: Flat
    senses: Ints
    numbers: Ints
    long_numbers: bytes
    products: Flat
    is_weighted: bool
    weights: bytes
    top: bytes
    names: bytes


@dataclass(eq=False)
class ReadDimacs(Task[TextRead]):
    function, outcome = "pz_read_dimacs", TextRead

    text: bytes | bytearray
    takes_constraints: bool = False
    is_weighted: bool = False


@dataclass(eq=False)
class ReadOpb(ReadDimacs):
    function = "pz_read_opb"


@dataclass(eq=False)
class Marshalled(Outcome):
    marshalled: bytes


@dataclass(eq=False)
class Marshal(Task[Marshalled]):
    function, outcome = "pz_marshal", Marshalled

    formula: Flat


@dataclass(eq=False)
class Unmarshalled(Outcome):
    is_formula: bool
    formula: Flat
    highest_variable: int


@dataclass(eq=False)
class Unmarshal(Task[Unmarshalled]):
    function, outcome = "pz_unmarshal", Unmarshalled

    marshalled: bytes
