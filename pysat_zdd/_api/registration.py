"""Teaches PySAT the name "zdd"."""

from __future__ import annotations

import functools
from typing import Any

import pysat.solvers

from .solver import NAME, Solver


def register() -> None:
    """Makes `pysat.solvers.Solver(name="zdd")` a `Solver`, also inside PySAT's own tools.

    Other names stay as they are, and a second call does nothing.

    >>> from pysat.examples.rc2 import RC2
    >>> from pysat.formula import WCNF
    >>> register()
    >>> problem = WCNF()
    >>> problem.extend([[1], [-1]], weights=[2, 3])
    >>> RC2(problem, solver="zdd").compute()
    [-1]
    """
    original = pysat.solvers.Solver.new
    if hasattr(pysat.solvers.SolverNames, NAME):
        return

    # The tools have imported the class long ago, so it is the class that must change.
    @functools.wraps(original)
    def new(self: Any, *arguments: Any, **options: Any) -> None:
        name = arguments[0] if arguments else options.get("name")
        if not isinstance(name, str) or name.lower() != NAME or self.solver:
            original(self, *arguments, **options)
        elif type(self) is pysat.solvers.Solver:
            self.__class__ = Solver
            self.new(*arguments, **options)
        else:  # a subclass keeps its methods, and they reach ours
            self.solver = Solver(*arguments, **options)

    pysat.solvers.Solver.new = new
    setattr(pysat.solvers.SolverNames, NAME, (NAME,))
