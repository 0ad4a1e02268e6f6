"""The jobs of native/interface/formats.h."""

from __future__ import annotations

from .._base.fields import dataclass
from .._base.flat import Flat
from .jobs import Outcome, Task


@dataclass(eq=False)
class DimacsRead(Outcome):
    formula: Flat
    comments: bytes
    has_header: bool
    declared_variables: int
    declared_clauses: int
    highest_variable: int
    last_line: int
    surplus_zero_line: int
    lacks_last_zero: bool


@dataclass(eq=False)
class ReadDimacs(Task[DimacsRead]):
    function, outcome = "pz_read_dimacs", DimacsRead

    text: bytes | bytearray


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
