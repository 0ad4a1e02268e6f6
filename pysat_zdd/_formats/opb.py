"""OPB files: the header's promises, and what the file asks."""

from __future__ import annotations

from typing import Any

from .._base.errors import DimacsError
from .._base.flat import Flat
from .._binding.formats import Sense, TextRead
from . import counting_lines, dimacs
from .asked import Asked
from .comments import SHOWS, WEIGHS, WEIGHS_ALL, matches, show_line
from .dimacs import ANYWAY
from .instance import Instance
from .statements import Statements

_BY_NUMBER = (SHOWS, WEIGHS, WEIGHS_ALL)


def checked(name: str, read: TextRead, statements: Statements, force: bool) -> Instance:
    said, found = read.declared_clauses, sum(sense < Sense.ODD for sense in read.senses)
    if said == found + len(statements.parities):  # some writers count these, and some do not
        found = said
    if not force:
        _require_whole(name, read, said, found)
    nv = max(read.declared_variables, read.highest_variable)
    if read.has_header:
        dimacs.warn_of_header(
            name, constraints=(said, found), variables=(read.declared_variables, nv)
        )
    *names, letter = read.names.decode().split("\n")
    lines = [(number, counting_lines.from_opb(it)) for number, it in dimacs.comments_of(read)]
    comments = [it for _, it in lines]
    if names:
        _refuse_numbers(name, lines)
        comments += [f"c {variable} {it}" for variable, it in enumerate(names, 1)]
    if statements.shown is not None:
        comments.append(show_line(statements.shown))
    if statements.objective:
        comments.append(statements.objective.as_note())
    return Instance(
        Flat.of([-x for x in it[0]] for it in statements.atmosts if _is_clause(it)),
        Asked(comments, nv).with_internal(statements.nv),
        [it for it in statements.atmosts if not _is_clause(it)],
        letter or names,
        dimacs.places(name, lines),
    )


def _require_whole(name: str, read: TextRead, said: int, found: int) -> None:
    if not read.senses and not read.has_header:
        raise DimacsError(name, None, f"the file has no header and no constraint {ANYWAY}")
    if read.lacks_last_zero:
        cause = f"the last constraint lacks its ';', so the file may be cut off {ANYWAY}"
        raise DimacsError(name, read.last_line, cause)
    if found < said:
        cause = f"the header says {said} constraints, but the file ends after {found}"
        raise DimacsError(name, read.last_line, f"{cause}: it is cut off {ANYWAY}")


def _refuse_numbers(name: str, lines: list[counting_lines.Numbered]) -> None:
    """The variables have been numbered as they came, so the file's numbers would mean others."""
    for number, line in lines:
        if any(matches(pattern, [line]) for pattern in _BY_NUMBER):
            cause = "this line has variables by number, but their names are not x1, x2 and so on"
            raise DimacsError(name, number, cause)


def _is_clause(atmost: list[Any]) -> bool:
    return len(atmost) == 2 and bool(atmost[1] == len(atmost[0]) - 1)
