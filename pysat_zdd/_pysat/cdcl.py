"""One of PySAT's CDCL solvers. This module alone uses the private names of those.

PySAT answers Ctrl-C by jumping out of the running solver, which can't be used after that. So its C
functions are called directly, without that handler, for a slice of conflicts at a time.
"""

from __future__ import annotations

import os
import signal
import threading
from collections import Counter, deque
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice, repeat
from typing import Any

import pysolvers

from .._base.errors import Error
from .._base.flat import Flat
from .._base.terms import plain_terms

LIBRARY = pysolvers.__file__  # the path of the one that has all the solvers
MAX_LIMIT = 2**31 - 1  # CaDiCaL takes its limits as C integers

# Where PySAT's C functions are not named as the class is.
_C_NAMES = {"glucose4": "glucose41", "gluecard4": "gluecard41", "glucose42": "glucose421"}
_HANDLES = (
    *("cadical", "ergo", "glucose", "gluecard", "lingeling"),
    *("maplesat", "mergesat", "minicard", "minisat"),
)
# These take no weights, but count a literal each time that it is repeated.
_COUNTING_ONLY = ("minicard", "gluecard3", "gluecard4")
_INDIRECT = ("cryptominisat", "kissat404", "lingeling")  # they lack the C functions for slices
_CHECKING_CONFLICTS = 1000  # a model leaves only the variables of encodings to find
_CADICAL_STATUS = (None, True, False)  # by 0, 1 and -1


class JumpedOut(KeyboardInterrupt):
    """Ctrl-C has ended a search in a way that leaves the solver unusable."""


def lacking(name: str) -> Error:
    from pysat import __version__

    return Error(
        f"pysat-zdd needs PySAT's {name}, which python-sat {__version__} does not have: "
        "install the latest release of both"
    )


def has_propagator(backend: Any) -> bool:
    return bool(getattr(backend, "pengine", None))


def free(owner: Any) -> None:
    """Deletes a solver or a totalizer. PySAT forgets the handle only after freeing it, so Ctrl-C
    in between would have it freed again."""
    try:
        owner.delete()
    except BaseException:
        vars(owner).update((name, None) for name in (*_HANDLES, "tobj") if name in vars(owner))
        raise


class Cdcl:
    """`backend` is PySAT's object. It holds each answer, whoever has found that."""

    @classmethod
    def named(cls, name: str, use_timer: bool = False, **options: Any) -> Cdcl:
        from .originals import new_solver  # slow to import, and Kissat's process does without

        return cls(new_solver(name, use_timer, **options))

    @classmethod
    def emptied(cls, backend: Any) -> Cdcl:
        """The same object, which has forgotten all but the time that it has taken."""
        seconds = backend.accu_time
        free(backend)
        backend.new(use_timer=backend.use_timer)
        backend.status, backend.accu_time = None, seconds
        return cls(backend)

    def __init__(self, backend: Any) -> None:
        self.backend = backend
        self.name = type(backend).__name__.lower()
        self.is_cadical = self.name.startswith("cadical")
        self.has_limits = self.name != "lingeling"  # else its first slice is the whole call
        self._handle = next(filter(None, map(vars(backend).get, _HANDLES)), None)
        self._prefix = _C_NAMES.get(self.name, self.name)
        self._limit_conflicts = self._function("cbudget")
        self._limit_propagations = self._function("pbudget")
        self._solve = self._function("solve_lim")
        self.is_direct = self.name not in _INDIRECT
        self._require_private_names()
        # Its heirs carry a budget over to the next call, and can be interrupted by another thread.
        self.is_minisat = self.is_direct and not self.is_cadical
        self.add_clause = partial(type(backend).add_clause, backend)
        self.is_deleted = self._may_have_eliminated = False
        self.takes_advice = True  # others' models and guesses; not once it has phases
        # CaDiCaL ends the process if it is asked for an answer after a change.
        self.has_live_answer = False
        self._bound: dict[str, Callable[..., Any] | None] = {}
        self._saved: dict[bool, list[int] | None] = {}
        self.earlier_counts: Counter[str] = Counter()  # of the solvers that it has succeeded
        self._warm_under: list[int] | None = None  # in warm-start mode, the last assumptions

    def _function(self, name: str) -> Any:
        return getattr(pysolvers, f"{self._prefix}_{name}", None)

    def _require_private_names(self) -> None:
        functions = ["add_cl", "cbudget", "solve_lim", *["pbudget"] * (not self.is_cadical)]
        for name in functions if self.is_direct else ():
            if not self._function(name):
                raise lacking(f"pysolvers.{self._prefix}_{name}")
        for name in ("status", "use_timer", "call_time", "accu_time"):
            if not hasattr(self.backend, name):
                raise lacking(f"{type(self.backend).__name__}.{name}")
        if self.is_direct and not self._handle:
            raise lacking(f"handle of a {type(self.backend).__name__}")

    @property
    def status(self) -> bool | None:
        status: bool | None = self.backend.status
        return status

    @property
    def has_propagator(self) -> bool:
        return has_propagator(self.backend)

    @property
    def pool(self) -> Any:
        """The `IDPool` that it keeps in step with, if any."""
        return getattr(self.backend, "sync_with", None)

    def take_time_budget(self) -> float | None:
        """CryptoMiniSat's, which holds for one call."""
        seconds: float | None = getattr(self.backend, "time_limit", None)
        if seconds is not None:
            self.backend.time_limit = None
        return seconds

    def note_time(self, seconds: float) -> None:
        self.backend.call_time = seconds
        self.backend.accu_time += seconds

    def log_proof_to(self, descriptor: int) -> None:
        if not hasattr(self.backend, "prfile"):
            raise lacking(f"{type(self.backend).__name__}.prfile")
        os.dup2(descriptor, self.backend.prfile.fileno())

    def flush_proof(self) -> None:
        if getattr(self.backend, "prfp", None) is not None:
            pysolvers.flushpr(self.backend.prfp)

    def plain(self, method: str, *arguments: Any) -> Any:
        """PySAT's own method, where the backend's attribute leads back to the `Solver`."""
        return getattr(type(self.backend), method)(self.backend, *arguments)

    def abandon(self) -> None:
        """Ends a search that is under way, and refuses any further one."""
        self.is_deleted = True
        self.interrupt(True)
        self.is_direct = self.is_minisat = False

    def require_alive(self) -> None:
        if self.is_deleted:
            raise Error("the solver was deleted during a call")

    def load(self, clauses: Iterable[Iterable[int]]) -> bool:
        """Checked clauses, past PySAT's layers of Python. False if it has seen a conflict."""
        if isinstance(clauses, Flat):
            clauses = map(islice, repeat(iter(clauses.literals)), clauses.sizes)
        if not self.is_direct:
            deque(map(self.add_clause, map(list, clauses)), maxlen=0)
        elif False in set(map(self._function("add_cl"), repeat(self._handle), clauses)):
            self.backend.status = False
            return False
        return True

    def add_atmost(self, literals: list[int], bound: Any, weights: Any) -> bool:
        """PySAT's solvers are right only for positive weights on distinct variables."""
        if not self.backend.supports_atmost() or (weights and self.name in _COUNTING_ONLY):
            self.backend.add_atmost(literals, bound, weights)  # it says why not
        if highest := max(map(abs, literals), default=0):
            self.load([[highest, -highest]])  # models have it, even if its term drops out below
        literals, bound, weights = plain_terms(literals, bound, weights)
        if bound < 0:
            return self.load([[]])
        # A literal that is too heavy by itself is false.
        is_consistent = self.load([-x] for x, w in zip(literals, weights, strict=True) if w > bound)
        light = {x: w for x, w in zip(literals, weights, strict=True) if w <= bound}
        if sum(light.values()) <= bound:
            return is_consistent
        literals, weights = list(light), list(light.values())
        if self.name in _COUNTING_ONLY and set(weights) != {1}:
            literals = [x for x, weight in light.items() for _ in range(weight)]
        if self.name in _COUNTING_ONLY or set(weights) == {1}:
            weights = []
        return bool(self.backend.add_atmost(literals, bound, weights, False)) and is_consistent

    def search(
        self, assumed: list[int], conflicts: int, propagations: int = 0, shares_lock: bool = False
    ) -> bool | None:
        """One slice. With -1 conflicts it has no limit; only MiniSat limits propagations."""
        backend = self.backend
        status: bool | None
        backend.status, self._saved = None, {}
        if self.is_minisat:
            status = self._search_as_minisat(assumed, conflicts, propagations, shares_lock)
        elif self.is_direct:
            if pool := self.pool:
                backend.sync_vars()
            self._limit_conflicts(self._handle, conflicts)
            try:
                self._may_have_eliminated = False  # nothing can be done about it in a callback
                status = _CADICAL_STATUS[self._solve(self._handle, assumed, 0)]
            finally:
                self._may_have_eliminated = True
            backend.prev_assumps, self.has_live_answer = assumed, status is not None
            if pool:
                backend.sync_vpool()
        else:
            self.require_alive()
            status = self._search_otherwise(assumed, conflicts)
        backend.status = status
        return status

    def _search_as_minisat(
        self, assumed: list[int], conflicts: int, propagations: int, shares_lock: bool
    ) -> bool | None:
        if self._warm_under is not None and self._warm_under != assumed:
            self.start_mode(True, assumed)
        self._limit_conflicts(self._handle, conflicts)
        self._limit_propagations(self._handle, propagations or 2**62)
        status: bool | None = self._solve(self._handle, assumed, 0, shares_lock)
        return status

    def _search_otherwise(self, assumed: list[int], conflicts: int) -> bool | None:
        backend = self.backend
        status: bool | None
        if self.name == "kissat404":  # only in a worker, and without assumptions
            return bool(backend.solve())
        if self.has_limits:  # CryptoMiniSat
            most = conflicts if conflicts > 0 else MAX_LIMIT
            found, backend.model = backend.cryptosat.solve(assumed, confl_limit=most)
            return None if found is None else bool(found)
        # Lingeling. Jumping out is the only way to stop it.
        is_main = threading.current_thread() is threading.main_thread()
        may_jump = is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        try:
            status = bool(self._function("solve")(self._handle, assumed, may_jump))
        except pysolvers.error:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
            raise JumpedOut from None
        backend.prev_assumps, self.has_live_answer = assumed, True
        return status

    @property
    def can_run_aside(self) -> bool:
        """On another thread. A propagator's callbacks belong on the caller's."""
        return self.is_minisat and not self.has_propagator

    def interrupt(self, is_on: bool) -> None:
        if self.is_minisat:
            self.plain("interrupt" if is_on else "clear_interrupt")

    def start_mode(self, is_warm: bool, assumed: list[int] | None = None) -> None:
        """Also takes back all decisions: a warm start would keep those of other assumptions."""
        self.plain("start_mode", is_warm)
        self._warm_under = list(assumed or ()) if is_warm else None

    def without_handler(self, name: str) -> Callable[..., Any] | None:
        """A C function whose last argument asks for PySAT's handler of Ctrl-C."""
        if self.has_live_answer:
            self.save_answer()
        if self._warm_under is not None:
            self.start_mode(True)
        if name not in self._bound:
            function = self._function(name)
            self._bound[name] = function and partial(function, self._handle)
        return self._bound[name]

    def take_model(self, assumed: list[int], model: list[int]) -> bool:
        """It checks the model, also against the constraints that only it knows."""
        self.require_alive()
        values = list(dict.fromkeys(assumed + model))
        if self.takes_advice and self.search(values, _CHECKING_CONFLICTS):
            return True
        self.withdraw_answer()
        return False

    def take_core(self, core: list[int]) -> None:
        self.require_alive()
        self.add_clause([-literal for literal in core])
        if self.search(core, -1) is not False:
            raise Error("internal error: the cdcl solver has not taken a core's clause")

    def forget_assumptions(self) -> None:
        """CaDiCaL keeps those before a bad one for its next search."""
        self.search([], 1)
        self.withdraw_answer()

    def restore_variables(self, literals: list[int]) -> bool:
        """CaDiCaL aborts if it is to observe an eliminated one. Assuming it brings it back, unless
        the clauses are refuted already. Then this is False, and there is nothing to observe."""
        if not (self._may_have_eliminated and literals):
            return True
        status, answer = self.backend.status, self.answer(self.backend.status)
        found = self.search([sign * it for it in literals for sign in (1, -1)], 1)
        is_refuted = found is False and not self.answer(False)
        self.hold_answer(status, answer)
        return not is_refuted

    def withdraw_answer(self) -> None:
        self.backend.status, self.has_live_answer, self._saved = None, False, {}

    def save_answer(self) -> None:
        """Before anything that changes the solver."""
        if self.has_live_answer:
            self._fetch(self.backend.status)
            self.has_live_answer = False

    def hold_answer(self, status: bool | None, literals: list[int] | None) -> None:
        self.backend.status, self.has_live_answer = status, False
        self._saved = {} if status is None else {status: literals}

    def succeed(self, other: Cdcl) -> None:
        """Takes over the last answer and the figures."""
        self.hold_answer(other.backend.status, other.answer(other.backend.status))
        self.earlier_counts = other.earlier_counts + Counter(other.counts())
        for name in ("use_timer", "call_time", "accu_time"):
            setattr(self.backend, name, getattr(other.backend, name))

    def _fetch(self, status: bool) -> list[int] | None:
        if status not in self._saved:
            self._saved[status] = self.backend.get_model() if status else self.backend.get_core()
        return self._saved[status]

    def answer(self, status: bool | None) -> list[int] | None:
        """The model for True and the core for False, if that is the status."""
        if status is None or self.backend.status != status:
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
