"""SAT with decision diagrams, for PySAT.

>>> from pysat_zdd import count, eliminate, solve
>>> clauses = [[1, 2], [-2, 3]]
>>> eliminate(clauses, variables=[2]).clauses
[[1, 3]]
>>> solve(clauses, assumptions=[-1]).model
[-1, 2, 3]
>>> count(clauses)
4
"""

import sys as _sys
from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from ._base.errors import (
    AnnotationWarning,
    DimacsError,
    DimacsWarning,
    Error,
    FileError,
    InputError,
    InputTypeError,
    LimitExceeded,
)
from ._formats.first_pickles import provide_named_classes as _provide_named_classes
from ._version import __version__

# Each is imported when it is first used, from this module of `_api`.
_ON_DEMAND = {
    "Best": "minimize",
    "ClauseSet": "clause_set",
    "Description": "describe",
    "Explanation": "explain",
    "ModelSet": "model_set",
    "Processor": "processor",
    "ProofCheck": "check",
    "RC2": "rc2",
    "RC2Stratified": "rc2",
    "Relaxation": "explain",
    "Residual": "residual",
    "Result": "solve",
    "Solver": "solver",
    "Stats": "stats",
    "check_proof": "check",
    "count": "count",
    "describe": "describe",
    "eliminate": "eliminate",
    "encode": "files",
    "explain": "explain",
    "minimize": "minimize",
    "read": "files",
    "read_dimacs": "files",
    "register": "registration",
    "solve": "solve",
    "write_dimacs": "files",
    **dict.fromkeys(
        (
            *("Cadical103", "Cadical153", "Cadical195", "Cadical300", "CryptoMinisat", "Ergo"),
            *("Gluecard3", "Gluecard4", "Glucose3", "Glucose4", "Glucose42", "Kissat404"),
            *("Lingeling", "MapleChrono", "MapleCM", "Maplesat", "Mergesat3", "Minicard"),
            *("Minisat22", "MinisatEP", "MinisatGH"),
        ),
        "stand_ins",
    ),
}
_OF_PYSAT = ("NoSuchSolverError", "SolverNames")

if TYPE_CHECKING:
    from pysat.solvers import NoSuchSolverError, SolverNames

    from ._api.check import ProofCheck, check_proof
    from ._api.clause_set import ClauseSet
    from ._api.count import count
    from ._api.describe import Description, describe
    from ._api.eliminate import eliminate
    from ._api.explain import Explanation, Relaxation, explain
    from ._api.files import encode, read, read_dimacs, write_dimacs
    from ._api.minimize import Best, minimize
    from ._api.model_set import ModelSet
    from ._api.processor import Processor
    from ._api.rc2 import RC2, RC2Stratified
    from ._api.registration import register
    from ._api.residual import Residual
    from ._api.solve import Result, solve
    from ._api.solver import Solver
    from ._api.stand_ins import (
        Cadical103,
        Cadical153,
        Cadical195,
        Cadical300,
        CryptoMinisat,
        Ergo,
        Glucose3,
        Glucose4,
        Glucose42,
        Gluecard3,
        Gluecard4,
        Kissat404,
        Lingeling,
        MapleChrono,
        MapleCM,
        Maplesat,
        Mergesat3,
        Minicard,
        Minisat22,
        MinisatEP,
        MinisatGH,
    )
    from ._api.stats import Stats
else:

    def __getattr__(name):
        if name in _OF_PYSAT:
            return getattr(_import_module("pysat.solvers"), name)
        if name not in _ON_DEMAND:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = _import_module(f"._api.{_ON_DEMAND[name]}", __name__)
        _publish()
        return getattr(module, name)

    def __dir__():
        return sorted({*globals(), *_ON_DEMAND, *_OF_PYSAT})


__all__ = [
    "RC2",
    "AnnotationWarning",
    "Best",
    "Cadical103",
    "Cadical153",
    "Cadical195",
    "Cadical300",
    "ClauseSet",
    "CryptoMinisat",
    "Description",
    "DimacsError",
    "DimacsWarning",
    "Ergo",
    "Error",
    "Explanation",
    "FileError",
    "Glucose3",
    "Glucose4",
    "Glucose42",
    "Gluecard3",
    "Gluecard4",
    "InputError",
    "InputTypeError",
    "Kissat404",
    "LimitExceeded",
    "Lingeling",
    "MapleCM",
    "MapleChrono",
    "Maplesat",
    "Mergesat3",
    "Minicard",
    "Minisat22",
    "MinisatEP",
    "MinisatGH",
    "ModelSet",
    "NoSuchSolverError",
    "Processor",
    "ProofCheck",
    "RC2Stratified",
    "Relaxation",
    "Residual",
    "Result",
    "Solver",
    "SolverNames",
    "Stats",
    "__version__",
    "check_proof",
    "count",
    "describe",
    "eliminate",
    "encode",
    "explain",
    "minimize",
    "read",
    "read_dimacs",
    "register",
    "solve",
    "write_dimacs",
]


def _publish() -> None:
    """Tracebacks and pickles name the public place, so that private modules are free to move."""
    for name in __all__:
        home = _sys.modules.get(f"{__name__}._api.{_ON_DEMAND.get(name)}")
        if callable(value := getattr(home, name, globals().get(name))):
            value.__module__ = __name__
            globals().setdefault(name, value)


del TYPE_CHECKING
_publish()
_provide_named_classes(__name__)
