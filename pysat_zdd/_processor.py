"""A stand-in for pysat.process.Processor."""

from __future__ import annotations

from pysat.formula import CNF
from pysat.solvers import NoSuchSolverError, SolverNames

from . import _arguments
from ._arguments import Clauses, Numbers
from ._eliminate import eliminate
from ._errors import InputError
from ._reduction import Reduction
from ._residual import Residual


class Processor:
    """PySAT's `Processor`, with `eliminate` behind it. `engine` is checked, but makes no change.

    >>> with Processor(bootstrap_with=[[-1, 2], [-2, 3]]) as processor:
    ...     processor.add_clause([1])
    ...     processor.process().clauses, processor.restore([])
    ([], [1, 2, 3])
    """

    def __init__(self, bootstrap_with: Clauses | None = None, engine: str = "cd15") -> None:
        if (
            engine.lower()
            not in SolverNames.cadical153 + SolverNames.cadical195 + SolverNames.cadical300
        ):
            raise NoSuchSolverError(engine)
        self.status = True
        self._formula: CNF | None = CNF()
        self._residual: Residual | None = None
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)

    def __enter__(self) -> Processor:
        return self

    def __exit__(self, *_: object) -> None:
        self.delete()

    def delete(self) -> None:
        """Frees the formula. Residuals that `process` has returned can still restore models."""
        self._formula = self._residual = None

    def _alive(self) -> CNF:
        if self._formula is None:
            raise InputError("this Processor has been deleted")
        return self._formula

    def add_clause(self, clause: Numbers) -> None:
        self._alive().append(_arguments.literals(clause, "the clause").tolist())

    def append_formula(self, formula: Clauses) -> None:
        flat, nv = _arguments.flatten(formula)
        own = self._alive()
        own.clauses += _arguments.unflatten(flat)
        own.nv = max(own.nv, nv)

    def process(
        self,
        rounds: int = 1,
        backbone: bool = True,
        block: bool = False,
        condition: bool = False,
        congruence: bool = True,
        cover: bool = False,
        decompose: bool = True,
        elim: bool = True,
        probe: bool = True,
        probehbr: bool = True,
        subsume: bool = True,
        sweep: bool = True,
        ternary: bool = True,
        transred: bool = True,
        vivify: bool = True,
        freeze: Numbers = (),
    ) -> Residual:
        """Preprocesses all clauses added so far.

        `elim=False` or `rounds=0` keeps every variable. The other switches name CaDiCaL's own
        techniques, and make no change.
        """
        keep_all = not (elim and rounds)
        self._residual = eliminate(self._alive(), freeze=freeze, variables=() if keep_all else None)
        self.status = self._residual.status
        return self._residual

    def get_status(self) -> bool:
        return self.status

    def restore(self, model: Numbers) -> list[int]:
        """A model of the input from one of the formula that `process` last returned."""
        if self._residual is not None:
            return self._residual.restore(model)
        flat, nv = _arguments.flatten(self._alive())
        return Reduction(flat).restore(_arguments.literals(model, "the model"), nv).tolist()
