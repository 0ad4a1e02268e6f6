"""A call from question to answer. Whoever finds the answer, the partner ends up holding it."""

from __future__ import annotations

import copy
import threading
import time
from typing import Any

from .._base.errors import InputError
from .._base.flat import Flat, ints
from .._formats.asked import Asked
from .._formats.pickles import pack_formula, unpack_formula
from .._pysat.cdcl import Cdcl, free
from .._schedule.run import Run
from . import effort
from .contents import Contents
from .hard_call import HardCalls, Model, Refutation
from .proof import drat_lines
from .room import Room
from .slices import Limits, Slices, first_conflicts
from .twin import Twin


class Session:
    def __init__(
        self,
        name: str,
        is_named: bool,
        use_timer: bool,
        options: dict[str, Any],
        run: Run,
        techniques: frozenset[str],
    ) -> None:
        """`options` are PySAT's. A partner that the program has not named may be replaced."""
        self.name, self.is_named, self.use_timer, self.options = name, is_named, use_timer, options
        self.partner = Cdcl.named(name, use_timer, **options)
        with_proof = bool(options.get("with_proof"))
        self.clauses, self.contents = Flat(), Contents()
        self.asked: Asked | None = None  # if some variables have lost their meaning
        self.limits, self.room = Limits(), Room()
        self.keeps_budgets = self.partner.is_minisat or not is_named
        # Ordering clauses would not fit in with the partner's proof.
        chosen = techniques - {"symmetry"} if with_proof else techniques
        self.hard_calls = HardCalls(chosen, with_proof, run.threads, run.memory)
        self._refutations: list[Refutation] | None = [] if with_proof else None
        self.lock, self.calls = threading.RLock(), 0  # one thread at a time is in the partner
        self._twin: Twin | None = None
        self.has_searched = False
        self.plan: str | None = None  # whoever has answered the last call, if not the partner

    def replace_partner(self, name: str) -> None:
        old, new = self.partner, Cdcl.named(name, self.use_timer, **self.options)
        self.contents.set_up(new, self.clauses, max(0, old.backend.nof_vars()))
        new.succeed(old)
        self.name, self.partner = name, new
        free(old.backend)

    def close(self) -> None:
        """During a call, which may be another thread's, it is the call that frees the partner."""
        self.partner.abandon()
        if self.lock.acquire(blocking=False):
            if not self.calls:
                free(self.partner.backend)
            self.lock.release()

    def note_clause(self, clause: list[int]) -> None:
        literals, more, size = self.clauses.literals, ints(clause), len(clause)
        literals += more  # not a call, so Ctrl-C can't part it from the next line
        self.clauses.sizes.append(size)

    def _extend(self, clauses: Flat) -> None:
        literals, sizes = self.clauses.literals, self.clauses.sizes
        literals += clauses.literals
        sizes += clauses.sizes

    def load_clauses(self, clauses: Flat) -> None:
        """What a signal raises has to wait, or the partner would lack some of them."""
        self.partner.save_answer()
        count = len(self.clauses)
        try:
            self._extend(clauses)
            self.partner.load(clauses)
        except BaseException:
            if len(self.clauses) > count:
                self.partner.load(clauses)
            raise

    def take_notes(self, notes: list[str]) -> None:
        """Those of a formula, such as a residual's on its eliminated variables."""
        self.contents.notes += notes
        self.asked = Asked(self.contents.notes, 0) if self.contents.notes else None

    def minisat(self) -> Twin:
        self._twin = self._twin or Twin(self.clauses)
        self._twin.catch_up()
        return self._twin

    def solve(self, assumed: list[int], limits: Limits | None = None) -> bool | None:
        """Without budgets."""
        self.plan, partner = None, self.partner
        if self.limits.left:
            self.limits.left.clear()
        conflicts = effort.FIRST_CONFLICTS
        if not partner.is_minisat:
            conflicts = first_conflicts(partner, len(self.clauses.literals))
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
        return Slices(self.partner, assumed, limits, len(self.clauses.literals))

    def _go_on(self, slices: Slices, is_new: bool = False) -> bool | None:
        try:
            if is_new:
                started = time.monotonic()
                slices.search_briefly()
                if slices.status is not None:
                    return slices.status
                most = effort.SECONDS_PER_CONFLICT * slices.conflicts
                self.hard_calls.waited += min(time.monotonic() - started, most)
            return self._finish(slices)
        except BaseException:
            try:
                slices.stop()
            finally:
                self.partner.withdraw_answer()  # it may be to a question of ours
            raise

    def _finish(self, slices: Slices) -> bool | None:
        if slices.is_over:
            return None
        constraints = self.contents.constraints() if self._refutations is None else []  # no proofs
        found = self.hard_calls.decide(slices, self.clauses, constraints)
        if found and self.hand_over(found, slices.assumed):
            return isinstance(found, Model)
        if not slices.is_over:
            self.hard_calls.alone(slices)
        return slices.status

    def hand_over(self, found: Refutation | Model, assumed: list[int]) -> bool:
        if isinstance(found, Refutation):
            if self._refutations is not None:
                self._refutations.append(found)
            self.partner.take_core(found.core)
        elif not self.partner.take_model(assumed, found.literals):
            return False
        self.plan, self.hard_calls.wasted = found.plan, 0
        return True

    def proof(self) -> list[str] | None:
        backend = self.partner.backend
        if self._refutations is None:
            return backend.get_proof() if self.is_named else None
        steps = backend.get_proof()
        core = (self.partner.answer(False) or []) if self.partner.status is False else None
        nv = max([backend.nof_vars(), *self.clauses.variables()])
        run = Run(self.hard_calls.threads, memory_limit=self.hard_calls.memory)
        with run.memory_errors():
            return drat_lines(run, self._refutations, steps, core, nv)

    def as_plain(self) -> dict[str, Any]:
        """All that `load` needs, without what has been learned."""
        backend = self.partner.backend
        if self.partner.has_propagator and not self.contents.takes_atmosts:
            raise InputError(
                "a solver with a propagator can't be copied or pickled: disconnect it first, and "
                "connect one to each copy"
            )
        return {
            "clauses": pack_formula(self.clauses),
            "variables": max(0, backend.nof_vars()),
            "contents": copy.deepcopy(vars(self.contents)),
            "budgets": dict(self.limits.left),
        }

    def load(self, plain: dict[str, Any]) -> None:
        clauses = unpack_formula(plain["clauses"])
        self.room.make_for([plain["variables"]])
        self.contents, self.limits.left = Contents(**plain["contents"]), dict(plain["budgets"])
        self.contents.set_up(self.partner, clauses, plain["variables"])
        self._extend(clauses)
        self.take_notes([])
