"""What elimination returns."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from pysat.formula import CNF

from .._base import checks
from .._base.checks import Numbers
from .._base.errors import InputTypeError
from .._binding.reduction import Reduction
from .._formats import first_pickles
from .._formats.asked import Asked
from .._formats.clauses import reserve, unflatten
from .._formats.comments import NOTE
from .._formats.instance import asked_of
from .._formats.pickles import State, loaded, pack_reduction, stored, unpack_reduction
from .stats import PendingStats, Stats


class Residual(CNF):  # type: ignore[misc]
    """The `CNF` that `eliminate` returns. It can be copied and pickled.

    Unless symmetry was broken, it is equivalent to the input with the eliminated and the fresh
    variables existentially quantified. It keeps the input's numbering, comments and `nv`, which
    only fresh variables raise.

    Attributes:
        status: False if the input was refuted, and then `clauses` is `[[]]`; otherwise True.
        eliminated: The eliminated variables, sorted.
        stats: The figures of the run, as `Stats`.

    Examples:
        >>> from pysat_zdd import eliminate
        >>> residual = eliminate([[1, 2], [-2, 3]], freeze=[1, 3])
        >>> residual.clauses, residual.eliminated, residual.status
        ([[1, 3]], [2], True)
        >>> residual.restore([-1, 3])
        [-1, 2, 3]
    """

    status: bool
    eliminated: list[int]
    _reduction: Reduction
    _input_nv: int
    _pending: PendingStats
    _notes: Sequence[str] = ()  # the lines of `Asked` that are ours, and not the input's

    @cached_property
    def stats(self) -> Stats:
        return self._pending.complete()

    def restore(self, model: Numbers) -> list[int]:
        """Turns a model of the residual into one of the input, which agrees with it where it can.

        Variables that `model` leaves out are taken as false. The result goes up to the input's
        `nv`, or to the highest frozen variable that `model` has. If `model` does not satisfy the
        residual, it raises `InputError`.

        Examples:
            >>> eliminate([[1, 2], [-2, 3]], variables=[2]).restore([-1, 3])
            [-1, 2, 3]
        """
        if model is None:
            raise InputTypeError("restore needs a model, got None: did the solver find one?")
        literals = checks.literals(model, "the model")
        return self._reduction.restore(literals, self._input_nv).tolist()

    def to_fp(self, file_pointer: Any, *arguments: Any, **keywords: Any) -> None:
        self._as_written().to_fp(file_pointer, *arguments, **keywords)

    def to_dimacs(self) -> str:
        return str(self._as_written().to_dimacs())

    def _as_written(self) -> CNF:
        cnf = CNF()
        cnf.clauses, cnf.nv = self.clauses, self.nv
        cnf.comments = asked_of(self, self.nv).for_other_counters().lines
        return cnf

    def __getstate__(self) -> State:
        plain = {
            "_reduction": pack_reduction(self._reduction),
            "_pending": self._pending.as_plain(),
        }
        return stored(vars(self) | plain)

    def __setstate__(self, state: State) -> None:
        state = loaded(state, first_pickles.upgrade)
        self.__dict__.update(state)
        self._reduction = unpack_reduction(state["_reduction"])
        self._pending = PendingStats.from_plain(state["_pending"])
        if "_notes" not in state:
            self._notes = self._notes_of_old_pickle()
        reserve(max(self.nv, self._reduction.highest_frozen))

    def _notes_of_old_pickle(self) -> list[str]:
        """Version 2 tells which variables were projected away, if none are shown."""
        projected, _ = self.__dict__.pop("_hidden", (None, 0))
        eliminated = [it for it in self.eliminated if self.status and it <= self._input_nv]
        asked = Asked((), self._input_nv).after_projection(projected or (), eliminated)
        return asked.with_fresh(self.nv).notes

    def copy(self) -> Residual:
        """Unlike `CNF.copy`, the copy can still restore models."""
        twin = Residual()
        twin.__dict__.update(self.__dict__)
        twin.clauses = [list(clause) for clause in self.clauses]
        twin.comments, twin.encoded = list(self.comments), list(self.encoded)
        twin.eliminated = list(self.eliminated)
        return twin


def make_residual(
    reduction: Reduction, input_nv: int, asked: Asked, pending: PendingStats
) -> Residual:
    residual = Residual()
    residual.clauses = unflatten(reduction.formula)
    residual.nv, residual._input_nv = asked.nv, input_nv
    residual.comments = [line for line in asked.lines if not line.startswith(NOTE)]
    residual._notes = asked.notes
    residual.status = not reduction.is_refuted
    residual.eliminated = sorted(set(reduction.eliminated))
    residual._reduction = reduction
    residual._pending = pending
    return residual
