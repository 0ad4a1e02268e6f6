"""Reading and writing DIMACS files."""

from __future__ import annotations

from typing import IO

from pysat.formula import CNF

from .._base import checks
from .._base.checks import Clauses, Path
from .._base.files import OutputFile
from .._formats import dimacs
from .._formats.annotations import Annotated
from .._formats.clauses import flatten, reserve, unflatten


def read_dimacs(source: Path | IO[bytes] | IO[str], *, force: bool = False) -> CNF:
    r"""Reads a DIMACS CNF file from a path or a stream, plain or packed (gzip, bzip2, xz, lzma).

    A file with fewer clauses than its header says is an error unless `force` is set.

    >>> import io
    >>> cnf = read_dimacs(io.StringIO("p cnf 5 2\n1 -2\n0 3 0\n%\n0\n"))
    >>> cnf.clauses, cnf.nv
    ([[1, -2], [3]], 5)
    """
    read = dimacs.load(source, force)
    cnf = CNF()
    cnf.clauses, cnf.nv, cnf.comments = (
        unflatten(read.formula),
        read.nv,
        read.comments,
    )
    reserve(cnf.nv)
    return cnf


def write_dimacs(formula: Clauses, path: Path) -> None:
    """Writes a formula and its comments. The file is replaced whole, or left as it was.

    A name that ends in .gz, .bz2, .xz or .lzma gives a packed file.

    >>> import os, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_dimacs([[1, -2]], os.path.join(folder, "small.cnf.gz"))
    ...     read_dimacs(os.path.join(folder, "small.cnf.gz")).clauses
    [[1, -2]]
    """
    flat, nv = flatten(formula)
    with OutputFile(checks.path(path, "path")) as file:
        dimacs.write_chunks(file, dimacs.dimacs_chunks(flat, nv, Annotated.of(formula).written(nv)))
        file.commit()
