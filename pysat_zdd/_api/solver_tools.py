"""The methods of `Solver` that work on its CDCL partner alone: hints, options and propagators."""

from __future__ import annotations

import functools
import operator
import time
from collections.abc import Callable
from typing import Any

from .._base import checks
from .._base.checks import Numbers
from .._base.flat import MAX_VARIABLE
from .._incremental.literals import checked
from .._incremental.session import Session
from .._pysat import originals
from .._pysat.names import BEST_CADICAL, MINICARD


class PartnerTools(originals.SteadySolver):  # type: ignore[misc]
    # `solver` is the partner's own object, so what is not defined here is passed on to it.
    solver: Any = None
    _session: Session | None = None

    _adopt_partner: Callable[[Session], None]

    def _need_cadical(self) -> None:
        if not (session := self._session):
            return
        if not (session.is_named or session.partner.is_cadical):
            session.contents.takes_atmosts = bool(session.contents.atmosts)
            session.replace_partner(BEST_CADICAL)
            self._adopt_partner(session)

    def _may_switch_to_atmost(self) -> bool:
        """Constraints have no proofs, and with CaDiCaL they take the place of a propagator."""
        session = self._session
        if not session or session.is_named or session.options.get("with_proof"):
            return False
        return not session.partner.has_propagator or session.contents.takes_atmosts

    def _need_atmost(self, has_weights: bool) -> None:
        """MiniCard is MiniSat with such constraints. Only CaDiCaL takes weights."""
        if not ((session := self._session) and self._may_switch_to_atmost()):
            return
        if has_weights or session.partner.is_cadical:
            self._need_cadical()
            if not self.solver.supports_atmost():
                PartnerTools.activate_atmost(self)
        elif not self.solver.supports_atmost():
            session.replace_partner(MINICARD)
            self._adopt_partner(session)

    def supports_atmost(self) -> bool | None:
        """Whether the program should give it at-most constraints. Without a name it takes them.

        After a search without any it says no, though it still takes them. So a tool such as RC2
        passes on the user's constraints, but encodes its own counters, which is quicker.
        """
        if not (session := self._session):
            return None
        is_willing = self._may_switch_to_atmost() and not session.has_searched
        return is_willing or bool(self.solver.supports_atmost())

    def _hides_cadical(self) -> bool:
        """Then the program may expect of it what MiniSat does."""
        session = self._session
        return bool(session and session.partner.is_cadical and not session.is_named)

    def propagate(self, assumptions: Numbers = (), phase_saving: int = 0) -> Any:
        """The partner's unit propagation: whether it met no conflict, and the literals it set."""
        if not (session := self._session):
            return None
        assumed, partner = checked(assumptions, "assumptions", session.room), session.partner
        if session.asked:
            session.asked.require_meaningful(assumed, "assumptions")
        if partner.is_cadical and not (session.is_named or partner.has_propagator):
            partner = session.minisat().solver
        if not (propagate := partner.without_handler("propagate")):
            return super().propagate(assumed, phase_saving)
        # It runs on this thread throughout, and this clock takes no call of the system.
        started = time.perf_counter()
        with session.lock:
            partner.require_alive()
            is_consistent, implied = propagate(assumed, phase_saving, 0)
        if session.use_timer:
            session.partner.note_time(time.perf_counter() - started)
        if partner.is_cadical and not (is_consistent or implied):
            # CaDiCaL says the same when the units leave no variable open.
            status, answer = partner.status, partner.answer(partner.status)
            is_consistent = partner.search(assumed, 1)
            partner.hold_answer(status, answer)
        return bool(is_consistent), implied or []

    def flip_bits(
        self, assumptions: Numbers = (), preferences: Any = None, budget: int = 100_000
    ) -> Any:
        """CaDiCaL's local search."""
        self._need_cadical()
        if not (session := self._session):
            return None
        assumed = checked(assumptions, "assumptions", session.room)
        if not (flip := session.partner.without_handler("flipbits")):
            raise NotImplementedError("Local search is supported only by CaDiCaL 3.0.0")
        session.partner.withdraw_answer()
        self.solver.sync_vars()
        result = flip(assumed, preferences, budget, 0)
        self.solver.sync_vpool()
        return result

    def set_phases(self, literals: Numbers = (), hard: bool = False) -> None:
        """Sets the partner's preferred values. From here on every model is the partner's."""
        if session := self._changing():
            preferred, contents = checked(literals, "literals", session.room), session.contents
            super().set_phases(preferred, *([hard] if hard else []))
            session.partner.takes_advice = False
            contents.phases = contents.phases or {}
            contents.phases.update(zip(map(abs, preferred), preferred, strict=True))
            contents.are_phases_hard = hard and session.partner.name == "ergo"

    def start_mode(self, warm: bool = False) -> None:
        """With `warm`, a call goes on from the last model, unless its assumptions differ."""
        if session := self._session:
            if not self._hides_cadical():
                session.partner.start_mode(bool(warm))
            session.contents.is_warm = bool(warm)

    def set_activities(self, activities: Any = ()) -> None:
        """A hint for the partner's decisions, which CaDiCaL does without."""
        if not (session := self._session):
            return
        checked(list(dict(activities)), "activities", session.room)
        if self._hides_cadical():
            session.minisat().solver.backend.set_activities(activities)
        else:
            super().set_activities(activities)

    def get_activities(self, variables: Numbers = ()) -> Any:
        if not (session := self._session):
            return None
        asked = checked(variables, "variables", session.room)
        if self._hides_cadical():
            return session.minisat().solver.backend.get_activities(asked)
        return super().get_activities(asked)

    def configure(self, parameters: dict[str, Any]) -> None:
        """The partner's own options; without a named partner, CaDiCaL's."""
        if not (session := self._changing()) or not parameters:
            return
        is_taken = not session.is_named or hasattr(self.solver, "configure")
        before = session.contents.parameters
        session.contents.parameters = before | dict(parameters) if is_taken else before
        try:
            if session.is_named or session.partner.is_cadical:
                super().configure(parameters)
            self._need_cadical()
        except BaseException:
            session.contents.parameters = before
            raise

    def activate_atmost(self) -> None:
        """Lets CaDiCaL take at-most constraints. They need the place of its one propagator."""
        self._need_cadical()
        if (session := self._changing()) and not self.solver.supports_atmost():
            _require_no_propagator(session)
            super().activate_atmost()
            session.contents.takes_atmosts = True

    def connect_propagator(self, propagator: Any) -> None:
        """Gives CaDiCaL its one propagator. It can't have at-most constraints too."""
        if self._session:
            _require_no_propagator(self._session)
        self._need_cadical()
        if self._changing():
            super().connect_propagator(propagator)

    def disconnect_propagator(self) -> None:
        """Removes the propagator. As in PySAT, at-most constraints count as one, and go with it."""
        self._need_cadical()
        if session := self._changing():
            super().disconnect_propagator()
            session.contents.takes_atmosts, session.contents.atmosts = False, []

    def observe(self, var: int) -> None:
        """Tells the partner's propagator of the variable's values from here on."""
        self._need_cadical()
        if session := self._changing():
            session.room.make_for([checks.whole_number(var, "var", -MAX_VARIABLE, MAX_VARIABLE)])
            if session.partner.restore_variables([operator.index(var)] if var else []):
                super().observe(operator.index(var))

    def _changing(self) -> Session | None:
        if session := self._session:
            with session.lock:
                session.partner.save_answer()
        return session


def _require_no_propagator(session: Session) -> None:
    """With a second one CaDiCaL would abort the process."""
    if session.partner.has_propagator or session.contents.atmosts:
        raise NotImplementedError(
            "the solver has a propagator or at-most constraints already, and takes only one of them"
        )


def _on_cadical(name: str) -> Callable[..., Any]:
    theirs = getattr(originals.SteadySolver, name)

    @functools.wraps(theirs)
    def method(self: PartnerTools, *arguments: Any, **options: Any) -> Any:
        self._need_cadical()
        return theirs(self, *arguments, **options)

    return method


for _name in (
    *("attach_vpool", "sync_vars", "sync_vpool", "ignore", "reset_observed", "is_decision"),
    *("enable_propagator", "disable_propagator", "propagator_active"),
):
    setattr(PartnerTools, _name, _on_cadical(_name))
