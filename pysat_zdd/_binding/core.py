"""Loads the compiled core.

Python that is started in a checkout sees the sources, which hide the installed package and have no
core beside them. It then gets the one that `pip install .` has built.
"""

import importlib.util
import sys

from .._base.machine import affinity_kept

__all__ = ["ffi", "lib"]

_package = sys.modules[__name__.partition(".")[0]]
_core = f"{_package.__name__}._core"

if importlib.util.find_spec(_core) is None:
    import pkgutil

    _package.__path__ = pkgutil.extend_path(_package.__path__, _package.__name__)
    if importlib.util.find_spec(_core) is None:
        raise ImportError("the native core of pysat-zdd is not built: run `pip install .` first")

# Under OMP_PROC_BIND or OMP_PLACES, OpenMP pins the thread that loads it to one core.
with affinity_kept():
    from .._core import ffi, lib
