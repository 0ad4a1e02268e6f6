"""PySAT's own solver classes, as they were when this module was imported.

To try us inside a library, people assign our classes to PySAT's names. A look-up of those names
would then lead back here.
"""

from __future__ import annotations

import functools
import importlib.util
import inspect
from types import FunctionType
from typing import Any

import pysat.solvers

CLASSES: dict[str, Any] = dict(vars(pysat.solvers))
Solver = pysat.solvers.Solver

# `Solver.new` finds a class by its global name, so this copy has the names as they are now.
_theirs = inspect.unwrap(Solver.new)
_new = FunctionType(_theirs.__code__, CLASSES, argdefs=_theirs.__defaults__)


class _Holder:
    solver: Any = None


def new_solver(name: str, use_timer: bool = False, **options: Any) -> Any:
    """An object of the class for that one solver, such as `Glucose3`."""
    holder = _Holder()
    _new(holder, name, None, use_timer, **options)
    return holder.solver


@functools.cache
def rc2_module() -> Any:
    """A copy of `pysat.examples.rc2`, whose classes find each other by their global names."""
    spec = importlib.util.find_spec("pysat.examples.rc2")
    assert spec and spec.loader
    module: Any = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.Solver = _OwnSolver
    return module


class _OwnSolver(Solver):  # type: ignore[misc, valid-type]
    def new(self, *arguments: Any, **options: Any) -> None:
        _new(self, *arguments, **options)
