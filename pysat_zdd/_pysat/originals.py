"""PySAT's own solver classes, as they were when this module was imported.

To try us inside a library, people assign our classes to PySAT's names. A look-up of those names
would then lead back here.
"""

from __future__ import annotations

import functools
import importlib.util
from types import FunctionType
from typing import Any

import pysat.solvers

CLASSES: dict[str, Any] = dict(vars(pysat.solvers))
Solver = pysat.solvers.Solver


def _steady(method: FunctionType) -> FunctionType:
    copy = FunctionType(method.__code__, CLASSES, method.__name__, method.__defaults__)
    copy.__doc__, copy.__kwdefaults__ = method.__doc__, method.__kwdefaults__
    return copy


# Its methods find the classes by their global names, so these copies keep the present ones.
SteadySolver: Any = type(
    "Solver",
    (Solver,),
    {name: _steady(it) for name, it in vars(Solver).items() if isinstance(it, FunctionType)},
)


class _Holder:
    solver: Any = None


def new_solver(name: str, use_timer: bool = False, **options: Any) -> Any:
    """An object of the class for that one solver, such as `Glucose3`."""
    holder = _Holder()
    SteadySolver.new(holder, name, None, use_timer, **options)
    return holder.solver


@functools.cache
def rc2_module() -> Any:
    """A copy of `pysat.examples.rc2`, whose classes find each other by their global names."""
    spec = importlib.util.find_spec("pysat.examples.rc2")
    assert spec and spec.loader
    module: Any = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.Solver = SteadySolver
    return module
