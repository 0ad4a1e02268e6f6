"""DIMACS files: the header's promises, and writing."""

from __future__ import annotations

import warnings
from itertools import islice
from typing import Any

from .._base import packing
from .._base.errors import DimacsError, DimacsWarning
from .._base.files import OutputFile
from .._binding.formats import ReadDimacs, Sense, TextRead
from .._binding.jobs import Status, run_inline
from . import counting_lines
from .asked import Asked
from .counting_lines import Numbered
from .instance import Instance
from .text import read_text

ANYWAY = "(force=True or --force reads it anyway)"


def load(source: Any, force: bool) -> Instance:
    name, text = read_text(source)
    return checked(name, run_inline(ReadDimacs(text)), force)


def checked(name: str, read: TextRead, force: bool) -> Instance:
    if not (read.has_header or read.is_weighted) and packing.format_suffix(name) == ".wcnf":
        raise DimacsError(name, None, "its name says that this is weighted MaxSAT (WCNF), not CNF")
    if read.status == Status.BAD_INPUT:
        raise DimacsError(name, read.last_line, read.cause.decode())
    variables, clauses, found = read.declared_variables, read.declared_clauses, len(read.formula)
    # Some writers count the XOR lines in the header, and some do not.
    if found + len(read.senses) - read.senses.count(Sense.ODD) == clauses:
        clauses += read.senses.count(Sense.ODD)
    found += len(read.senses)
    if not force:
        _require_whole(name, read, clauses, found)
    if line := read.surplus_zero_line:
        message = f"{name}, line {line}: a lone 0 after the header's last clause is ignored"
        warnings.warn(f"{message}; some solvers read the empty clause", DimacsWarning, stacklevel=4)
    nv = max(variables, read.highest_variable)
    if read.has_header:
        warn_of_header(name, clauses=(clauses, found), variables=(variables, nv))
    lines = counting_lines.from_dimacs(name, comments_of(read), read.format.decode(), nv)
    return Instance(read.formula, Asked([it for _, it in lines], nv), places=places(name, lines))


def _require_whole(name: str, read: TextRead, said: int, found: int) -> None:
    # An empty WCNF has no header that could say so, but the evaluation's have comments.
    if not found and not read.has_header and not (read.is_weighted and read.comments):
        cause = "the file has no header and no clause (the empty formula is 'p cnf 0 0')"
        raise DimacsError(name, None, cause)
    if not (read.has_header or read.is_weighted) and found == read.lacks_last_zero:
        cause = "no header, and no 0 that ends a clause: this is not DIMACS CNF"
        raise DimacsError(name, None, f"{cause} (force=True or --force reads it as one clause)")
    if found < said:
        raise DimacsError(
            name,
            read.last_line,
            f"the header says {said} clauses, but the file ends after {found}"
            f"{', the last without its 0' if read.lacks_last_zero else ''}: it is cut off or "
            f"lacks zeros {ANYWAY}",
        )
    if read.ends_within_line:
        cause = "the last line has neither a final 0 nor a line end, so the file may be cut off"
        raise DimacsError(name, read.last_line, f"{cause} {ANYWAY}")


def warn_of_header(name: str, **said_and_found: tuple[int, int]) -> None:
    for what, (said, found) in said_and_found.items():
        if said != found:
            message = f"{name}: the header says {said} {what}, but the file has {found}"
            warnings.warn(message, DimacsWarning, stacklevel=5)


def comments_of(read: TextRead) -> list[Numbered]:
    return list(zip(read.comment_lines, read.comments.decode().split("\n"), strict=False))


def places(name: str, lines: list[Numbered]) -> dict[str, str]:
    return {line: f"{name}, line {number}" for number, line in lines}


def write(file: OutputFile, instance: Instance) -> None:
    head = [
        *instance.asked.for_other_counters().lines,
        f"p cnf {instance.nv} {len(instance.clauses)}",
    ]
    file.write("\n".join([*head, ""]).encode(errors="replace"))
    lines = (" ".join([*map(str, clause), "0\n"]) for clause in instance.clauses)
    while chunk := "".join(islice(lines, 1 << 16)):
        file.write(chunk.encode())
