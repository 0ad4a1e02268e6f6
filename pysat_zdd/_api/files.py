"""Reading and writing files, and clauses for constraints."""

from __future__ import annotations

from typing import IO, Any

from pysat.formula import CNF

from .._base import checks
from .._base.checks import Clauses, Path
from .._base.errors import InputError
from .._base.files import OutputFile
from .._base.flat import ints
from .._formats import dimacs, reading
from .._formats.asked import Asked
from .._formats.instance import Instance
from .._problem.stated import Stated, stated
from .._schedule.run import Run


def read_dimacs(source: Path | IO[bytes] | IO[str], *, force: bool = False) -> CNF:
    r"""Reads a DIMACS CNF file as `read` does, and refuses any other format.

    Examples:
        >>> import io
        >>> cnf = read_dimacs(io.StringIO("p cnf 5 2\n1 -2\n0 3 0\n%\n0\n"))
        >>> cnf.clauses, cnf.nv
        ([[1, -2], [3]], 5)
    """
    return dimacs.load(source, force).as_pysat()


def read(source: Path | IO[bytes] | IO[str], *, force: bool = False) -> Any:
    r"""Reads a file in any of the formats: DIMACS, CNF+, KNF, WCNF, WCNF+, OPB or WBO.

    It gives a `CNF`, a `CNFPlus` for a format that has constraints, and a `WCNF` or `WCNFPlus` for
    one that has soft clauses. XOR lines become clauses. The comments keep what the file asks: shown
    variables, weights, names and an objective.

    Args:
        source: A path or a stream. It may be packed with gzip, bzip2, xz or lzma.
        force: Whether to read a file that seems to be cut off, which is otherwise an error.

    Examples:
        >>> import io
        >>> plus = read(io.StringIO("+1 x1 +1 x2 >= 1 ;\n+2 x1 +3 x2 +3 x3 <= 4 ;"))
        >>> plus.clauses, plus.atmosts
        ([[1, 2]], [[[1, 2, 3], 4, [2, 3, 3]]])
    """
    return reading.load(source, force).as_pysat()


def encode(formula: Any, *, below: Any = None, costs: Any = None) -> CNF:
    """The clauses that a proof about a formula refutes. They are the same in every release.

    With `below`, the clauses also demand a cost below that number. `costs` is as in `minimize`.
    The comments show the formula's own variables, so that the count stays the same.

    Examples:
        >>> from pysat.formula import CNFPlus
        >>> plus = CNFPlus()
        >>> plus.append([[1, 2, 3], 1], is_atmost=True)
        >>> encode(plus).clauses
        [[-2, -3], [-4, -3], [-4, -2], [-1, 4]]
    """
    run = Run()
    with run.memory_errors():
        return encoding_of(run, formula, below, costs).as_pysat()


def encoding_of(run: Run, formula: Any, below: Any = None, costs: Any = None) -> Instance:
    instance = Instance.with_costs(formula)
    if below is None and costs is None and not instance.soft:
        given = stated(run, instance)
        return _with_comments(given, Asked(instance.asked.comments, given.own_variables))
    from .costs import priced, stated_below

    problem = priced(instance, costs, ints())
    asked = Asked(instance.asked.comments, problem.own_variables)
    asked = asked.with_objective(problem.objective() if below is None else None)
    return _with_comments(stated_below(run, problem, below), asked)


def _with_comments(given: Stated, asked: Asked) -> Instance:
    if given.variables > asked.nv:
        if (highest := max(asked.shown or (), default=0)) > asked.nv:
            raise InputError(
                f"the comments show variable {highest}, whose number the encoding needs, as the "
                f"formula has only {asked.nv}: raise that number"
            )
        asked = asked.with_fresh(given.variables).for_other_counters()
    return Instance(given.formula, asked)


def write_dimacs(formula: Clauses, path: Path) -> None:
    """Writes a formula and its comments. The file is replaced whole, or left as it was.

    A name that ends in .gz, .bz2, .xz or .lzma gives a packed file.

    Examples:
        >>> import os, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     write_dimacs([[1, -2]], os.path.join(folder, "small.cnf.gz"))
        ...     read_dimacs(os.path.join(folder, "small.cnf.gz")).clauses
        [[1, -2]]
    """
    instance = Instance.of(formula)
    with OutputFile(checks.path(path, "path")) as file:
        dimacs.write(file, instance)
        file.commit()
