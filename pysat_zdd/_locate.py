"""Lets Python that is started in a checkout use the core that `pip install .` has built.

The checkout's sources then hide the installed package, and have no compiled core beside them.
"""

import importlib.util
import pkgutil
import sys

_package = sys.modules[__name__.rpartition(".")[0]]
_core = f"{_package.__name__}._core"

if importlib.util.find_spec(_core) is None:
    _package.__path__ = pkgutil.extend_path(_package.__path__, _package.__name__)
    if importlib.util.find_spec(_core) is None:
        raise ImportError("the native core of pysat-zdd is not built: run `pip install .` first")
