"""Files with constraints, told by their content: OPB, WCNF, or DIMACS with further lines."""

from __future__ import annotations

import contextlib
import re
from typing import Any

from .._base import packing
from .._base.errors import DimacsError, InputError
from .._base.fields import replace
from .._base.flat import Flat, joined
from .._binding.constraint import Constraint
from .._binding.constraints import Encode
from .._binding.formats import ReadDimacs, ReadOpb, TextRead
from .._binding.jobs import Status, run_inline
from . import dimacs, opb
from .asked import Asked
from .instance import Instance
from .statements import Statements
from .text import read_text

# Its start: a comment, a label or a keyword; a weighted variable; or a whole constraint.
_OPB = re.compile(
    rb"\s*(?:[*@\[]|(?:min|max|soft|preserved):|[-+\d][-+\d \t*]*~?(?:[xv]\d|\")"
    rb"|[^cCpP\s][^\r\n]*[<>=][-+\d \t]*;)"
)
_HARD = re.compile(rb"(?i)(?:^|[\r\n])[ \t]*h[ \t]")


def load(source: Any, force: bool) -> Instance:
    name, text = read_text(source)
    likelier, other = ReadDimacs(text, takes_constraints=True), ReadOpb(text)
    task, spare = (other, likelier) if _OPB.match(text) else (likelier, other)
    read = run_inline(task)
    if task is likelier and not read.has_header and _is_weighted(name, text, read):
        task = likelier = replace(likelier, is_weighted=True)
        read = run_inline(task)
    # A label that starts with c looks like a comment, so the other reader gets its chance.
    if not (read.finished and (read.has_header or read.senses or read.formula)) or (
        task is likelier and not read.has_header and text.rstrip().endswith(b";")
    ):
        second = run_inline(spare)
        if second.finished and (second.senses or second.formula):
            task, read = spare, second
    if read.status == Status.BAD_INPUT:
        raise DimacsError(name, read.last_line, read.cause.decode())
    statements = Statements(read, max(read.declared_variables, read.highest_variable))
    if isinstance(task, ReadOpb):
        instance = opb.checked(name, read, statements, force)
    else:
        instance = dimacs.checked(name, read, force)
        if statements.atmosts or read.format in (b"cnf+", b"knf", b"wcnf+"):
            instance = replace(instance, atmosts=statements.atmosts)
        if read.is_weighted:
            from .wcnf import with_soft_clauses

            instance = with_soft_clauses(instance, read)
    return _with_parities(instance, statements.parities) if statements.parities else instance


def _is_weighted(name: str, text: bytes, read: TextRead) -> bool:
    """Without a hard clause, only its name or the evaluation's comments tell WCNF from CNF."""
    if packing.format_suffix(name) in (".wcnf", ".wcnf+") or b'"nsofts"' in read.comments:
        return True
    return not read.finished and bool(_HARD.search(text))


def _with_parities(instance: Instance, parities: list[Constraint]) -> Instance:
    asked = instance.asked
    # Like any shown variable past nv, these count as free, so no fresh one may be among them.
    with contextlib.suppress(InputError):
        asked = Asked(asked.comments, max([asked.nv, *(asked.shown or ())]))
    encoded = run_inline(Encode.of(Flat(), parities, asked.nv))
    encoded.raise_errors()
    clauses = joined([instance.clauses, encoded.formula], with_ids=False)
    return replace(instance, clauses=clauses, asked=asked.with_internal(encoded.variables))
