"""A call from question to answer. Whoever finds the answer, the partner ends up holding it."""

from __future__ import annotations

import copy
import threading
from itertools import islice, repeat
from typing import Any

from .._base.errors import InputError
from .._base.flat import Flat
from .._formats.asked import Asked
from .._formats.pickles import pack_formula, unpack_formula
from .._pysat.originals import new_solver
from .._running.run import Run
from .._running.solvers import BEST_CADICAL
from . import effort
from .analysis import Analysis, Model, Refutation
from .contents import Contents
from .partner import Partner
from .proof import drat_lines
from .room import Room
from .slices import Limits, Reserve, Slices, first_conflicts
from .turns import Account, take_turns
from .understudy import Understudy

# PySAT's own default, whose habits a program that names no solver relies on.
DEFAULT_PARTNER = "minisat22"


class Session:
    def __init__(
        self,
        name: str,
        is_named: bool,
        use_timer: bool,
        options: dict[str, Any],
        run: Run,
        symmetry: bool,
    ) -> None:
        """`options` are PySAT's. A partner that the program has not named may be replaced."""
        self.name, self.is_named, self.use_timer, self.options = name, is_named, use_timer, options
        self.partner = Partner(new_solver(name, use_timer, **options))
        with_proof = bool(options.get("with_proof"))
        self.analysis, self.contents = Analysis(with_proof, symmetry and not with_proof), Contents()
        self.asked: Asked | None = None  # if some variables have lost their meaning
        self.limits, self.room = Limits(), Room()
        self.keeps_budgets = self.partner.is_minisat or not is_named
        self._threads, self._memory, self._account = run.threads, run.memory, Account()
        self._refutations: list[Refutation] | None = [] if with_proof else None
        self.lock, self.calls = threading.RLock(), 0  # one thread at a time is in the partner
        self._understudy: Understudy | None = None
        self.plan: str | None = None  # whoever has answered the last call, if not the partner

    def replace_partner(self, name: str) -> None:
        old, new = self.partner, Partner(new_solver(name, self.use_timer, **self.options))
        self.contents.set_up(new, self.analysis.clauses, max(0, old.backend.nof_vars()))
        new.succeed(old)
        self.name, self.partner, self._understudy = name, new, None
        old.backend.delete()

    def close(self) -> None:
        """During a call, which may be another thread's, it is the call that frees the partner."""
        self.partner.abandon()
        if self.lock.acquire(blocking=False):
            if not self.calls:
                self.partner.backend.delete()
            self.lock.release()

    def load_clauses(self, clauses: Flat) -> None:
        """What a signal raises has to wait, or the partner would lack some of them."""
        self.partner.save_answer()
        count = len(self.analysis.clauses)
        try:
            self.analysis.extend(clauses)
            self.partner.load(map(islice, repeat(iter(clauses.literals)), clauses.sizes))
        except BaseException:
            if len(self.analysis.clauses) > count:
                self.partner.load(clauses)
            raise

    def take_notes(self, notes: list[str]) -> None:
        """Those of a formula, such as a residual's on its eliminated variables."""
        self.contents.notes += notes
        self.asked = Asked(self.contents.notes, 0) if self.contents.notes else None

    def understudy(self) -> Understudy:
        """Of MiniSat and CaDiCaL, the one that is not the partner."""
        if not self._understudy:
            name = DEFAULT_PARTNER if self.partner.is_cadical else BEST_CADICAL
            self._understudy = Understudy(name, self.analysis.clauses)
        return self._understudy

    def minisat(self) -> Understudy:
        """It says what PySAT's default would, where CaDiCaL has become the partner."""
        (understudy := self.understudy()).catch_up()
        return understudy

    def solve(self, assumed: list[int], limits: Limits | None = None) -> bool | None:
        """Without budgets."""
        self.plan, partner = None, self.partner
        if self.limits.left:
            self.limits.left.clear()
        conflicts = effort.FIRST_CONFLICTS
        if not partner.is_minisat:
            conflicts = first_conflicts(partner, len(self.analysis.clauses.literals))
        shares_lock = limits is not None and limits.shares_lock
        status = partner.search(assumed, conflicts, effort.INLINE_PROPAGATIONS, shares_lock)
        return self._go_on(self._slices(assumed, limits or Limits())) if status is None else status

    def solve_limited(self, assumed: list[int], limits: Limits) -> bool | None:
        partner = self.partner
        if not (limits.left or limits.is_interrupted):
            return self.solve(assumed, limits)
        self.plan = None
        partner.withdraw_answer()
        slices = self._slices(assumed, limits)
        if slices.is_over:
            status = self._at_a_standstill(assumed)
        else:
            status = self._go_on(slices, is_new=True)
        if not self.keeps_budgets:
            limits.left.clear()
        return status

    def _at_a_standstill(self, assumed: list[int]) -> bool | None:
        """Without any budget MiniSat still declares the variables, and propagates its units."""
        if not self.partner.is_minisat:
            return None
        self.partner.interrupt(True)
        try:
            if self.partner.search(assumed, 1) is False:
                return False
        finally:
            self.partner.interrupt(False)
        self.partner.withdraw_answer()  # Glucose would go on finding models
        return None

    def _slices(self, assumed: list[int], limits: Limits) -> Slices:
        literals, reserve = len(self.analysis.clauses.literals), None
        if not (self.is_named or self.partner.is_cadical):
            reserve = Reserve(self.understudy, literals, limits.deadline)
        return Slices(self.partner, assumed, limits, literals, reserve, self._threads > 1)

    def _go_on(self, slices: Slices, is_new: bool = False) -> bool | None:
        try:
            if is_new and (status := slices.run_next()) is not None:
                return status
            most = effort.SECONDS_PER_CONFLICT * slices.conflicts
            self._account.waited += min(slices.last_seconds, most)
            return self._finish(slices)
        except BaseException:
            try:
                slices.stop()
            finally:
                self.partner.withdraw_answer()  # it may be to a question of ours
            raise

    def _finish(self, slices: Slices) -> bool | None:
        known = self.contents if self._refutations is None else Contents()  # these have no proofs
        found = take_turns(slices, self.analysis, known, self._account, self._threads, self._memory)
        if isinstance(found, Refutation | Model):
            slices.stop()
            if self.hand_over(found, slices.assumed):
                return isinstance(found, Model)
            found = None
        while found is None and not slices.is_over:
            found = slices.run_next()
        if slices.winner is not self.partner:
            self.plan = f"cdcl: {slices.winner.name}"
        return slices.stop() if found is None else found

    def hand_over(self, found: Refutation | Model, assumed: list[int]) -> bool:
        if isinstance(found, Refutation):
            if self._refutations is not None:
                self._refutations.append(found)
            self.partner.take_core(found.core)
        elif not self.partner.take_model(assumed, found.literals):
            self._account.advance = 0
            return False
        self.plan, self._account.wasted = found.plan, 0
        return True

    def proof(self) -> list[str] | None:
        backend = self.partner.backend
        if self._refutations is None:
            return backend.get_proof() if self.is_named else None
        steps = backend.get_proof()
        core = (self.partner.answer(False) or []) if backend.status is False else None
        nv = max([backend.nof_vars(), *self.analysis.clauses.variables()])
        run = Run(self._threads, memory_limit=self._memory)
        with run.memory_errors():
            return drat_lines(run, self._refutations, steps, core, nv)

    def as_plain(self) -> dict[str, Any]:
        """All that `load` needs, without what has been learned."""
        backend = self.partner.backend
        if getattr(backend, "pengine", None) and not self.contents.takes_atmosts:
            raise InputError(
                "a solver with a propagator can't be copied or pickled: disconnect it first, and "
                "connect one to each copy"
            )
        return {
            "clauses": pack_formula(self.analysis.clauses),
            "variables": max(0, backend.nof_vars()),
            "contents": copy.deepcopy(vars(self.contents)),
            "budgets": dict(self.limits.left),
        }

    def load(self, plain: dict[str, Any]) -> None:
        clauses = unpack_formula(plain["clauses"])
        self.room.make_for([plain["variables"]])
        self.contents, self.limits.left = Contents(**plain["contents"]), dict(plain["budgets"])
        self.contents.set_up(self.partner, clauses, plain["variables"])
        self.analysis.extend(clauses)
        self.take_notes([])
