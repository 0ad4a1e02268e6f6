"""A call from question to answer. Whoever finds the answer, the partner ends up holding it."""

from __future__ import annotations

from .._base.errors import Error
from .._running.run import Run
from . import effort
from .analysis import Analysis, Model, Refutation
from .partner import Partner
from .proof import drat_lines
from .slices import Limits, Slices
from .turns import Account, take_turns


class Session:
    def __init__(self, partner: Partner, threads: int, memory: int, with_proof: bool) -> None:
        self.partner, self.analysis, self.limits = partner, Analysis(with_proof), Limits()
        self._threads, self._memory, self._account = threads, memory, Account()
        self._refutations: list[Refutation] | None = [] if with_proof else None
        self.plan: str | None = None  # the diagrams', if they have answered the last call

    def solve(self, assumed: list[int]) -> bool | None:
        self.plan = None
        if self.limits.left:
            self.limits.left.clear()
        status = self.partner.search(assumed, effort.FIRST_CONFLICTS)
        return self._go_on(Slices(self.partner, assumed, Limits())) if status is None else status

    def solve_limited(self, assumed: list[int]) -> bool | None:
        partner, limits = self.partner, self.limits
        if not partner.has_limits:
            raise NotImplementedError(f"{partner.name} can't be limited; choose another partner")
        self.plan = None
        if not (limits.left or limits.is_interrupted):
            status = partner.search(assumed, effort.FIRST_CONFLICTS, limits.shares_lock)
            return self._go_on(Slices(partner, assumed, limits)) if status is None else status
        partner.withdraw_answer()
        slices = Slices(partner, assumed, limits)
        if slices.is_over:
            status = None
        elif (status := slices.run_next()) is None:
            most = effort.SECONDS_PER_CONFLICT * slices.conflicts
            self._account.waited += min(slices.last_seconds, most)
            status = self._go_on(slices)
        if not partner.keeps_budgets:
            limits.left.clear()
        return status

    def _go_on(self, slices: Slices) -> bool | None:
        try:
            return self._finish(slices)
        except BaseException:
            self.partner.withdraw_answer()  # it may be to a question of ours
            raise

    def _finish(self, slices: Slices) -> bool | None:
        found = take_turns(slices, self.analysis, self._account, self._threads, self._memory)
        if isinstance(found, Refutation | Model):
            if self._hand_over(found, slices.assumed):
                self.plan, self._account.wasted = found.plan, 0
                return isinstance(found, Model)
            found = None
        while found is None and not slices.is_over:
            found = slices.run_next()
        return found

    def _hand_over(self, found: Refutation | Model, assumed: list[int]) -> bool:
        partner = self.partner
        partner.require_alive()
        if isinstance(found, Model):
            # The partner checks it, also against the constraints that only it knows.
            values = list(dict.fromkeys(assumed + found.literals))
            if partner.takes_advice and partner.search(values, effort.FIRST_CONFLICTS):
                return True
            partner.withdraw_answer()
            self._account.advance = 0
            return False
        if self._refutations is not None:
            self._refutations.append(found)
        partner.backend.add_clause([-literal for literal in found.core])
        if partner.search(found.core, -1) is not False:
            raise Error("internal error: the cdcl solver has not taken a core's clause")
        return True

    def proof(self) -> list[str] | None:
        backend = self.partner.backend
        steps = backend.get_proof()
        if steps is None or self._refutations is None:
            return None
        core = (self.partner.answer(False) or []) if backend.status is False else None
        nv = max([backend.nof_vars(), *self.analysis.clauses.variables()])
        run = Run(self._threads, memory_limit=self._memory)
        with run.memory_errors():
            return drat_lines(run, self._refutations, steps, core, nv)
