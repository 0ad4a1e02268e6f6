"""Teaches PySAT the name "zdd"."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import pysat.solvers

from .._pysat import originals
from .solver import NAME, Solver


def _asks_for_a_class(method: Any) -> bool:
    """Such a method of PySAT's refuses any solver that is not on its list, and so ours."""
    names = getattr(getattr(method, "__code__", None), "co_names", ())
    return not hasattr(method, "__wrapped__") and ("type" in names or "isinstance" in names)


def _passing_on(name: str, theirs: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(theirs)
    def method(self: Any, *arguments: Any, **options: Any) -> Any:
        if isinstance(self.solver, Solver):
            return getattr(self.solver, name)(*arguments, **options)
        return theirs(self, *arguments, **options)

    return method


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
    original = originals.Solver.new
    if hasattr(pysat.solvers.SolverNames, NAME):
        return

    # The tools have imported the class long ago, so it is the class that must change.
    @functools.wraps(original)
    def new(self: Any, *arguments: Any, **options: Any) -> None:
        name = arguments[0] if arguments else options.get("name")
        if not isinstance(name, str) or name.lower() != NAME or self.solver:
            original(self, *arguments, **options)
        elif type(self) is originals.Solver:
            self.__class__ = Solver
            self.new(*arguments, **options)
        else:  # a subclass keeps its methods, and they reach ours
            self.solver = Solver(*arguments, **options)

    originals.Solver.new = new
    for name, method in list(vars(originals.Solver).items()):
        if name != "new" and _asks_for_a_class(method):
            setattr(originals.Solver, name, _passing_on(name, method))
    setattr(pysat.solvers.SolverNames, NAME, (NAME,))
