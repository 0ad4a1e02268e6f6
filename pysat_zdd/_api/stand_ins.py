"""`Solver` under the names and constructors of PySAT's classes for single solvers."""

from __future__ import annotations

import inspect
from typing import Any, ClassVar

from .._base import checks
from .._base.checks import Numbers
from .._base.errors import Error
from .._formats.asked import Asked
from .._formats.instance import Instance
from .._incremental.hard_call import Model, Refutation
from .._pysat import originals
from .solve import solve
from .solver import Solver


class _StandIn(Solver):
    _partner: ClassVar[str | None]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._start("__init__", arguments, options)

    def new(self, *arguments: Any, **options: Any) -> None:
        """Starts afresh after `delete`."""
        self._start("new", arguments, options)

    def _start(self, method: str, arguments: tuple[Any, ...], options: dict[str, Any]) -> None:
        name = next(it.__name__ for it in type(self).__mro__ if "_partner" in vars(it))
        if not (theirs := originals.CLASSES.get(name)):
            raise Error(f"this release of PySAT has no {name}")
        ours = {
            key: options.pop(key)
            for key in ("threads", "memory_limit", "symmetry", "techniques")
            if key in options
        }
        given = inspect.signature(getattr(theirs, method)).bind(None, *arguments, **options)
        del given.arguments["self"]
        if self._partner is None and given.arguments.get("with_proof"):
            raise NotImplementedError("Proof tracing is not supported by Kissat in PySAT.")
        Solver.new(self, self._partner, **given.arguments, **ours)

    def __getattr__(self, name: str) -> Any:
        """What only that class has, such as CryptoMiniSat's `time_budget`."""
        if name.startswith("_") or not hasattr(self.solver, name):
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        self._changing()
        return getattr(self.solver, name)


def by_name() -> dict[str, type[Solver]]:
    """Those that this release of PySAT has."""
    own = (it for it in _StandIn.__subclasses__() if it.__module__.startswith("pysat_zdd"))
    return {it.__name__: it for it in own if it.__name__ in originals.CLASSES}


class Cadical103(_StandIn):
    """A `Solver` with the partner "cadical103"."""

    _partner = "cadical103"


class Cadical153(_StandIn):
    """A `Solver` with the partner "cadical153"."""

    _partner = "cadical153"


class Cadical195(_StandIn):
    """A `Solver` with the partner "cadical195"."""

    _partner = "cadical195"


class Cadical300(_StandIn):
    """A `Solver` with the partner "cadical300"."""

    _partner = "cadical300"


class CryptoMinisat(_StandIn):
    """A `Solver` with the partner "cryptominisat"."""

    _partner = "cryptominisat"


class Ergo(_StandIn):
    """A `Solver` with the partner "ergo"."""

    _partner = "ergo"


class Gluecard3(_StandIn):
    """A `Solver` with the partner "gluecard3"."""

    _partner = "gluecard3"


class Gluecard4(_StandIn):
    """A `Solver` with the partner "gluecard4"."""

    _partner = "gluecard4"


class Glucose3(_StandIn):
    """A `Solver` with the partner "glucose3"."""

    _partner = "glucose3"


class Glucose4(_StandIn):
    """A `Solver` with the partner "glucose4"."""

    _partner = "glucose4"


class Glucose42(_StandIn):
    """A `Solver` with the partner "glucose42"."""

    _partner = "glucose42"


class Lingeling(_StandIn):
    """A `Solver` with the partner "lingeling"."""

    _partner = "lingeling"


class MapleChrono(_StandIn):
    """A `Solver` with the partner "maplechrono"."""

    _partner = "maplechrono"


class MapleCM(_StandIn):
    """A `Solver` with the partner "maplecm"."""

    _partner = "maplecm"


class Maplesat(_StandIn):
    """A `Solver` with the partner "maplesat"."""

    _partner = "maplesat"


class Mergesat3(_StandIn):
    """A `Solver` with the partner "mergesat3"."""

    _partner = "mergesat3"


class Minicard(_StandIn):
    """A `Solver` with the partner "minicard"."""

    _partner = "minicard"


class Minisat22(_StandIn):
    """A `Solver` with the partner "minisat22"."""

    _partner = "minisat22"


class MinisatEP(_StandIn):
    """A `Solver` with the partner "minisatep"."""

    _partner = "minisatep"


class MinisatGH(_StandIn):
    """A `Solver` with the partner "minisat-gh"."""

    _partner = "minisat-gh"


class Kissat404(_StandIn):
    """Kissat is not incremental, so each `solve` is a new race of `pysat_zdd.solve`.

    Unlike PySAT's class it can be asked again, and under assumptions.
    """

    _partner = None

    def solve(
        self, assumptions: Numbers | None = None, time_limit: float | None = None
    ) -> bool | None:
        if not (session := self._session):
            return None
        if session.partner.has_propagator or not session.partner.takes_advice:
            return super().solve(assumptions, time_limit)
        assumed = checks.literals(assumptions, "assumptions").tolist()
        session.room.make_for(assumed)
        if session.asked:
            session.asked.require_meaningful(assumed, "assumptions")
        session.partner.withdraw_answer()
        clauses, (threads, memory, symmetry, techniques) = session.clauses, self._resources
        result = solve(
            Instance(clauses, Asked((), max(clauses.variables(), default=0))),
            assumptions=assumed,
            symmetry=symmetry,
            techniques=techniques,
            threads=threads,
            time_limit=time_limit,
            memory_limit=memory,
        )
        plan = result._pending.known["plan"]
        if result.status is not None:
            found = Model(plan, result.model) if result.model is not None else None
            session.hand_over(found or Refutation(plan, result.core or [], None), assumed)
        return result.status
