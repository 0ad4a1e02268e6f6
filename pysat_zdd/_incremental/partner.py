"""The CDCL solver that lives as long as a `Solver`, and holds each answer.

PySAT answers Ctrl-C by jumping out of the running solver, which can't be used after that. So its C
functions are called directly, without that handler, for a slice of conflicts at a time.
"""

from __future__ import annotations

import threading
from typing import Any

import pysolvers

from .._base.errors import Error
from . import effort

# Where PySAT's C functions are not named as the class is.
_C_NAMES = {"glucose4": "glucose41", "gluecard4": "gluecard41", "glucose42": "glucose421"}
_HANDLES = ("cadical", "ergo", "glucose", "gluecard", "maplesat", "mergesat", "minicard", "minisat")
_CADICAL_STATUS = (None, True, False)  # by 0, 1 and -1


class Partner:
    def __init__(self, backend: Any) -> None:
        self.backend = backend
        self.name = type(backend).__name__.lower()
        self.is_cadical = self.name.startswith("cadical")
        self.has_limits = self.name != "lingeling"  # else its first slice is the whole call
        self._handle = next(filter(None, map(vars(backend).get, _HANDLES)), None)
        prefix = _C_NAMES.get(self.name, self.name)
        self._limit: Any = getattr(pysolvers, f"{prefix}_cbudget", None)
        self._solve: Any = getattr(pysolvers, f"{prefix}_solve_lim", None)
        self.is_direct = bool(self._handle and self._limit and self._solve)
        self._is_deleted = False
        self.takes_advice = True  # the diagrams' models and guesses; not once it has phases
        # MiniSat and its heirs carry what is left of a budget over to the next limited call.
        self.keeps_budgets = self.is_direct and not self.is_cadical
        self._running = threading.Lock()  # held while the interpreter's lock is not
        # CaDiCaL ends the process if it is asked for an answer after a change.
        self.has_live_answer = False
        self._saved: dict[bool, list[int] | None] = {}

    def delete(self) -> None:
        with self._running:
            self._is_deleted, self.is_direct = True, False

    def search(self, assumed: list[int], conflicts: int, shares_lock: bool = False) -> bool | None:
        """One slice. With -1 conflicts it has no limit."""
        backend, status = self.backend, None
        backend.status, self._saved = None, {}
        if not self.has_limits:
            status, self.has_live_answer = backend.solve(assumed), True
        elif not self.is_direct:
            self.require_alive()
            # CryptoMiniSat, which refuses the None that PySAT passes for a limit that is not set.
            backend.time_budget(effort.MAX_LIMIT)
            backend.conf_budget(conflicts if conflicts > 0 else effort.MAX_LIMIT)
            status = backend.solve_limited(assumed)
        elif self.is_cadical:
            if pool := getattr(backend, "sync_with", None):
                backend.sync_vars()
            self._limit(self._handle, conflicts)
            status = _CADICAL_STATUS[self._solve(self._handle, assumed, 0)]
            backend.prev_assumps, self.has_live_answer = assumed, status is not None
            if pool:
                backend.sync_vpool()
        elif shares_lock:
            with self._running:
                self.require_alive()
                self._limit(self._handle, conflicts)
                status = self._solve(self._handle, assumed, 0, 1)
        else:
            self._limit(self._handle, conflicts)
            status = self._solve(self._handle, assumed, 0, 0)
        backend.status = status
        return status

    def require_alive(self) -> None:
        if self._is_deleted:
            raise Error("the solver was deleted during a call")

    def forget_assumptions(self) -> None:
        """CaDiCaL keeps those before a bad one for its next search."""
        self.search([], 1)
        self.withdraw_answer()

    def withdraw_answer(self) -> None:
        self.backend.status, self.has_live_answer, self._saved = None, False, {}

    def save_answer(self) -> None:
        """Before anything that changes the solver."""
        if self.has_live_answer:
            self._fetch(self.backend.status)
            self.has_live_answer = False

    def _fetch(self, status: bool) -> list[int] | None:
        if status not in self._saved:
            self._saved[status] = self.backend.get_model() if status else self.backend.get_core()
        return self._saved[status]

    def answer(self, status: bool) -> list[int] | None:
        """The model for True and the core for False, if that is the status."""
        if self.backend.status != status:
            return None
        literals = self._fetch(status)
        return literals and literals.copy()

    def counts(self) -> dict[str, int]:
        """Empty if the solver keeps none."""
        self.require_alive()
        try:
            return dict(self.backend.accum_stats())
        except NotImplementedError:
            return {}

    def limit(self, kind: str, amount: int) -> None:
        """Holds the next slice to so many decisions or propagations, where the solver can."""
        if kind == "decisions":
            self.backend.dec_budget(amount)
        elif kind == "propagations" and self.keeps_budgets:
            self.backend.prop_budget(amount)
