"""Files with constraints, told by their content: OPB, or DIMACS with CNF+, KNF or XOR lines."""

from __future__ import annotations

import contextlib
import re
import warnings
from typing import Any

from .._base.errors import DimacsError, DimacsWarning, InputError
from .._base.fields import replace
from .._base.flat import Dimacs, Flat, joined
from .._binding.constraints import Encode
from .._binding.formats import ReadDimacs, ReadOpb, TextRead
from .._binding.jobs import Status, run_inline
from . import dimacs
from .annotations import Annotated
from .constraints import from_text

# Its start: a comment, a label or an objective; a weighted variable; or a whole constraint.
_OPB = re.compile(
    rb"\s*(?:[*@\[]|(?:min|max|soft):|[-+\d][-+\d \t*]*~?[xv]\d|[^cCpP\s][^\r\n]*[<>=][-+\d \t]*;)"
)


def load(source: Any, force: bool) -> Dimacs:
    name, text = dimacs.read_text(source)
    tasks = [ReadDimacs(text, takes_constraints=True), ReadOpb(text)][
        :: -1 if _OPB.match(text) else 1
    ]
    task, read = tasks[0], run_inline(tasks[0])
    if (
        not read.finished
        and (other := run_inline(tasks[1])).finished
        and (other.senses or other.formula)
    ):
        task, read = tasks[1], other
    is_opb = isinstance(task, ReadOpb)
    contents = _opb(name, read, force) if is_opb else dimacs.checked(name, read, force)
    atmosts, parities = from_text(read)
    if is_opb:
        clauses = Flat.of([-x for x in it[0]] for it in atmosts if _is_clause(it))
        return replace(
            contents, formula=clauses, atmosts=[it for it in atmosts if not _is_clause(it)]
        )
    if atmosts or read.is_plus:
        contents = replace(contents, atmosts=atmosts)
    if not parities:
        return contents
    # Like any shown variable past nv, these count as free, so no fresh one may be among them.
    with contextlib.suppress(InputError):
        contents = replace(
            contents, nv=max([contents.nv, *(Annotated(contents.comments).shown() or ())])
        )
    encoded = run_inline(Encode.of(Flat(), parities, contents.nv))
    encoded.raise_errors()
    formula = joined([contents.formula, encoded.formula], with_ids=False)
    return replace(
        contents, formula=formula, nv=encoded.variables, fresh=encoded.variables - contents.nv
    )


def _is_clause(atmost: list[Any]) -> bool:
    return len(atmost) == 2 and bool(atmost[1] == len(atmost[0]) - 1)


def _opb(name: str, read: TextRead, force: bool) -> Dimacs:
    if read.status == Status.BAD_INPUT:
        raise DimacsError(name, read.last_line, read.cause.decode())
    found, said = len(read.senses), read.declared_clauses
    anyway = "(force=True or --force reads it anyway)"
    if not force and not found and not read.has_header:
        raise DimacsError(name, None, f"the file has no header and no constraint {anyway}")
    if not force and read.lacks_last_zero:
        cause = f"the last constraint lacks its ';', so the file may be cut off {anyway}"
        raise DimacsError(name, read.last_line, cause)
    if not force and found < said:
        cause = f"the header says {said} constraints, but the file ends after {found}"
        raise DimacsError(name, read.last_line, f"{cause}: it is cut off {anyway}")
    nv = max(read.declared_variables, read.highest_variable)
    for what, declared, seen in (
        ("constraints", said, found),
        ("variables", read.declared_variables, nv),
    ):
        if read.has_header and declared != seen:
            message = f"{name}: the header says {declared} {what}, but the file has {seen}"
            warnings.warn(message, DimacsWarning, stacklevel=4)
    *names, letter = read.names.decode().split("\n")
    named = [f"c {variable} {it}" for variable, it in enumerate(names, 1)]
    return Dimacs(Flat(), nv, dimacs.comments_of(read) + named, spelling=letter or names)
