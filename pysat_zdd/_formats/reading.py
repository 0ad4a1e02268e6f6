"""Files with constraints, told by their content: OPB, or DIMACS with CNF+, KNF or XOR lines."""

from __future__ import annotations

import contextlib
import re
from typing import Any

from .._base.errors import InputError
from .._base.fields import replace
from .._base.flat import Flat, joined
from .._binding.constraint import Constraint
from .._binding.constraints import Encode
from .._binding.formats import ReadDimacs, ReadOpb
from .._binding.jobs import run_inline
from . import dimacs, opb
from .asked import Asked
from .constraints import from_text
from .instance import Instance
from .text import read_text

# Its start: a comment, a label or a keyword; a weighted variable; or a whole constraint.
_OPB = re.compile(
    rb"\s*(?:[*@\[]|(?:min|max|soft|preserved):|[-+\d][-+\d \t*]*~?(?:[xv]\d|\")"
    rb"|[^cCpP\s][^\r\n]*[<>=][-+\d \t]*;)"
)


def load(source: Any, force: bool) -> Instance:
    name, text = read_text(source)
    likelier, other = ReadDimacs(text, takes_constraints=True), ReadOpb(text)
    task, spare = (other, likelier) if _OPB.match(text) else (likelier, other)
    read = run_inline(task)
    # A label that starts with c looks like a comment, so the other reader gets its chance.
    if not (read.finished and (read.has_header or read.senses or read.formula)) or (
        task is likelier and not read.has_header and text.rstrip().endswith(b";")
    ):
        second = run_inline(spare)
        if second.finished and (second.senses or second.formula):
            task, read = spare, second
    statements = from_text(read)
    if isinstance(task, ReadOpb):
        instance = opb.checked(name, read, statements, force)
    else:
        instance = dimacs.checked(name, read, force)
        if statements.atmosts or read.format in (b"cnf+", b"knf"):
            instance = replace(instance, atmosts=statements.atmosts)
    return _with_parities(instance, statements.parities) if statements.parities else instance


def _with_parities(instance: Instance, parities: list[Constraint]) -> Instance:
    asked = instance.asked
    # Like any shown variable past nv, these count as free, so no fresh one may be among them.
    with contextlib.suppress(InputError):
        asked = Asked(asked.comments, max([asked.nv, *(asked.shown or ())]))
    encoded = run_inline(Encode.of(Flat(), parities, asked.nv))
    encoded.raise_errors()
    clauses = joined([instance.clauses, encoded.formula], with_ids=False)
    return replace(instance, clauses=clauses, asked=asked.with_internal(encoded.variables))
