"""Reading and writing files, and clauses for constraints."""

from __future__ import annotations

from typing import IO

from pysat.formula import CNF, CNFPlus

from .._base import checks
from .._base.checks import Clauses, Path
from .._base.files import OutputFile
from .._base.flat import Dimacs
from .._formats import dimacs, reading
from .._formats.annotations import Annotated
from .._formats.clauses import flatten, reserve, unflatten
from .._planning.constraints.stated import stated
from .._running.run import Run


def read_dimacs(source: Path | IO[bytes] | IO[str], *, force: bool = False) -> CNF:
    r"""Reads a DIMACS CNF file from a path or a stream, plain or packed (gzip, bzip2, xz, lzma).

    A file with fewer clauses than its header says is an error unless `force` is set.

    >>> import io
    >>> cnf = read_dimacs(io.StringIO("p cnf 5 2\n1 -2\n0 3 0\n%\n0\n"))
    >>> cnf.clauses, cnf.nv
    ([[1, -2], [3]], 5)
    """
    return _as_pysat(dimacs.load(source, force))


def read(source: Path | IO[bytes] | IO[str], *, force: bool = False) -> CNF:
    r"""Reads DIMACS, CNF+, KNF or linear OPB, told by the content; see docs/formats.md.

    It gives a `CNFPlus` for a format that has constraints. XOR lines become clauses.

    >>> import io
    >>> plus = read(io.StringIO("+1 x1 +1 x2 >= 1 ;\n+2 x1 +3 x2 +3 x3 <= 4 ;"))
    >>> plus.clauses, plus.atmosts
    ([[1, 2]], [[[1, 2, 3], 4, [2, 3, 3]]])
    """
    return _as_pysat(reading.load(source, force))


def encode(formula: Clauses) -> CNF:
    """The clauses that a proof about a `CNFPlus` refutes. They are the same in every release.

    >>> from pysat.formula import CNFPlus
    >>> plus = CNFPlus()
    >>> plus.append([[1, 2, 3], 1], is_atmost=True)
    >>> encode(plus).clauses
    [[-2, -3], [-4, -3], [-4, -2], [-1, 4]]
    """
    run = Run()
    with run.memory_errors():
        return _as_pysat(encoding_of(run, formula))


def encoding_of(run: Run, formula: Clauses) -> Dimacs:
    given = stated(run, formula)
    return Dimacs(given.formula, given.variables, list(getattr(formula, "comments", ())))


def _as_pysat(contents: Dimacs) -> CNF:
    cnf = CNF() if contents.atmosts is None else CNFPlus()
    cnf.clauses, cnf.nv, cnf.comments = unflatten(contents.formula), contents.nv, contents.comments
    if contents.atmosts is not None:
        cnf.atmosts = contents.atmosts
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
