"""PySAT's own solver classes, as they were when this module was imported.

To try us inside a library, people assign our classes to PySAT's names. A look-up of those names
would then lead back here.
"""

from __future__ import annotations

import functools
import importlib.util
from types import FunctionType, SimpleNamespace
from typing import Any

import pysat.solvers

CLASSES: dict[str, Any] = dict(vars(pysat.solvers))
Solver = pysat.solvers.Solver


def _with_globals(method: FunctionType, names: dict[str, Any]) -> FunctionType:
    copy = FunctionType(method.__code__, names, method.__name__, method.__defaults__)
    copy.__doc__, copy.__kwdefaults__ = method.__doc__, method.__kwdefaults__
    return copy


@functools.cache
def without_handler(method: FunctionType) -> FunctionType:
    """On the main thread PySAT answers Ctrl-C by jumping out of its C code, which can damage the
    heap. This copy of a method takes no thread for the main one."""
    return _with_globals(method, method.__globals__ | {"MainThread": SimpleNamespace(check=bool)})


# Its methods find the classes by their global names, so these copies keep the present ones.
SteadySolver: Any = type(
    "Solver",
    (Solver,),
    {
        name: _with_globals(it, CLASSES)
        for name, it in vars(Solver).items()
        if isinstance(it, FunctionType)
    },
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
    module.Solver, totalizer = SteadySolver, module.ITotalizer
    methods = {name: without_handler(getattr(totalizer, name)) for name in ("new", "increase")}
    module.ITotalizer = type("ITotalizer", (totalizer,), methods)
    return module
