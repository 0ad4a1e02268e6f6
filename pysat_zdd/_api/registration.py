"""Teaches PySAT the name "zdd", and on request puts our classes in the place of its own."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any

import pysat.solvers

from .._base import checks
from .._pysat import originals
from .._pysat.names import takes_assumptions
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


def register(default: bool = False) -> None:
    """Makes `pysat.solvers.Solver(name="zdd")` a `Solver`, also inside PySAT's own tools.

    Importing the package changes nothing in PySAT, and a second call of this does nothing.

    Args:
        default: With True, PySAT's `Solver`, its classes for single solvers and its `RC2` all
            become ours, for the rest of the process. That reaches a library which names a solver
            itself, also if it has been imported already. The solver that it names is the partner.

    Examples:
        >>> from pysat.examples.rc2 import RC2
        >>> from pysat.formula import WCNF
        >>> register()
        >>> problem = WCNF()
        >>> problem.extend([[1], [-1]], weights=[2, 3])
        >>> RC2(problem, solver="zdd").compute()
        [-1]
    """
    if not hasattr(pysat.solvers.SolverNames, NAME):
        _add_name()
    if checks.flag(default, "default"):
        _replace_classes()


def _add_name() -> None:
    # The tools have imported the class long ago, so it is the class that must change.
    @functools.wraps(originals.Solver.new)
    def new(self: Any, *arguments: Any, **options: Any) -> None:
        name = arguments[0] if arguments else options.get("name")
        if not isinstance(name, str) or name.lower() != NAME or self.solver:
            originals.SteadySolver.new(self, *arguments, **options)
        elif type(self) is originals.Solver:
            self.__class__ = Solver
            self.new(*arguments, **options)
        else:  # a subclass keeps its methods, and they reach ours
            self.solver = Solver(*arguments, **options)

    originals.Solver.new = new
    for name, method in list(vars(originals.Solver).items()):
        if name != "new" and _asks_for_a_class(method):
            steady = getattr(originals.SteadySolver, name)
            setattr(originals.Solver, name, _passing_on(name, steady))
    setattr(pysat.solvers.SolverNames, NAME, (NAME,))


class AnySolver(Solver):
    """What stands in PySAT's place has to take all of its names, and Kissat can't be a partner."""

    def new(self, name: str | None = None, *arguments: Any, **options: Any) -> None:
        if isinstance(name, str) and not takes_assumptions(name):
            name = None
        super().new(name, *arguments, **options)


def _replace_classes() -> None:
    """In every module that has them, under whatever name."""
    import pysat.examples.rc2 as theirs

    from . import rc2, stand_ins

    ours = {id(originals.CLASSES[name]): it for name, it in stand_ins.by_name().items()}
    ours[id(originals.Solver)] = AnySolver
    ours |= {id(getattr(theirs, it)): getattr(rc2, it) for it in ("RC2", "RC2Stratified")}
    for name, module in list(sys.modules.items()):
        if isinstance(module, ModuleType) and name.partition(".")[0] != "pysat_zdd":
            attributes = vars(module)
            attributes.update(
                {key: ours[id(it)] for key, it in list(attributes.items()) if id(it) in ours}
            )
