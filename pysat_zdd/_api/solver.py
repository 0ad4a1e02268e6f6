"""The incremental solver that stands in for PySAT's."""

from __future__ import annotations

import contextlib
import copy
import math
import operator
import time
import weakref
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from types import MethodType
from typing import Any

from pysat.formula import CNF

from .._base import checks
from .._base.checks import Numbers
from .._base.errors import InputError, InputTypeError
from .._base.flat import Flat, Ints, ints
from .._base.terms import checked_terms
from .._calls import names
from .._formats.clauses import clause_list, flatten
from .._formats.instance import asked_of
from .._formats.pickles import State, loaded, stored
from .._incremental.literals import checked, is_in_range
from .._incremental.session import Session
from .._incremental.slices import Limits
from .._pysat.cdcl import JumpedOut
from .._pysat.names import BEST_CADICAL, MINISAT, check_solver, takes_assumptions
from .._schedule.run import Run
from .solver_tools import PartnerTools

NAME = "zdd"
# From so many clauses on it pays to check them all in one native job.
_BULK = 100
# What MiniSat lacks. Where no partner is named, CaDiCaL takes over once one of these is used.
_CADICAL_OPTIONS = ("with_proof", "native_card", "sync_with")
# On the partner's own object these lead back here, or we would miss a clause or overwrite a budget.
_INTERCEPTED = (
    *("add_clause", "solve", "solve_limited", "start_mode"),
    *("conf_budget", "prop_budget", "dec_budget", "interrupt", "clear_interrupt"),
)


def _chosen_partner(name: Any) -> str | None:
    if name is not None and not isinstance(name, str):
        raise InputTypeError(f"name must be a solver's name, got {checks.described(name)}")
    if name is None or name.lower() == NAME:
        return None
    if not takes_assumptions(name):
        raise InputError(
            f"{name!r} is not incremental, so it can't be a Solver's partner; "
            f"solve(formula, cdcl={name!r}) does take it"
        )
    return name


def _with_deadline(limits: Limits, seconds: float) -> Limits:
    limits.deadline = time.monotonic() + checks.amount(seconds, "time_limit")
    return limits


def _is_atmost(entry: Any) -> bool:
    """Whether it is [literals, bound] or [literals, bound, weights], as a CNFPlus has them."""
    kinds = (list, tuple)
    return isinstance(entry, kinds) and len(entry) in (2, 3) and isinstance(entry[0], kinds)


def _plain(entries: Sequence[Any]) -> tuple[Flat, int] | None:
    """None if there are constraints among the clauses."""
    try:
        return flatten(entries)
    except InputTypeError:
        if any(map(_is_atmost, entries)):
            return None
        raise


class Solver(PartnerTools):
    """Stands in for `pysat.solvers.Solver`, with the same constructor and methods.

    A CDCL solver of PySAT's, the partner, gets every clause and every call. If a call is hard for
    it, the techniques of `solve` run beside it. The methods that are not described here go straight
    to the partner.

    Beside PySAT's options it takes `threads`, `memory_limit`, `symmetry` and `techniques`, as
    `solve` does. The partner counts towards `threads`. Its memory is not limited, and it goes on
    alone if the others run out.

    Args:
        name: The partner, by any of PySAT's names. The default is MiniSat 2.2, as in PySAT.
        bootstrap_with: A formula to start with.
        use_timer: Whether `time` and `time_accum` measure the calls, as in PySAT.

    Examples:
        >>> with Solver(bootstrap_with=[[1, 2], [-1, 2]]) as solver:
        ...     solver.solve(assumptions=[3, -2]), solver.get_core()
        ...     solver.add_clause([-3])
        ...     solver.solve(assumptions=[1]), solver.get_model()
        (False, [-2])
        (True, [1, 2, -3])
    """

    def __init__(
        self,
        name: str | None = None,
        bootstrap_with: Iterable[Any] | None = None,
        use_timer: bool = False,
        **kwargs: Any,
    ) -> None:
        self.new(name, bootstrap_with, use_timer, **kwargs)

    def __enter__(self) -> Solver:
        return self

    def new(
        self,
        name: str | None = None,
        bootstrap_with: Iterable[Any] | None = None,
        use_timer: bool = False,
        *,
        threads: int | None = None,
        memory_limit: int | None = None,
        symmetry: bool = True,
        techniques: Iterable[str] | None = None,
        **kwargs: Any,
    ) -> None:
        """Starts afresh after `delete`."""
        if self.solver:
            return
        chosen, is_warm = _chosen_partner(name), bool(kwargs.get("warm_start"))
        if chosen is None:
            kwargs = {key: it for key, it in kwargs.items() if key not in ("incr", "warm_start")}
        needs_cadical = any(map(kwargs.get, _CADICAL_OPTIONS))
        # MiniSat is PySAT's own default, whose habits a program that names no solver relies on.
        partner = chosen or (BEST_CADICAL if needs_cadical else MINISAT)
        session = self._begin(
            partner,
            bool(chosen),
            use_timer,
            kwargs,
            threads,
            memory_limit,
            checks.flag(symmetry, "symmetry"),
            None if techniques is None else sorted(names.chosen_of(techniques, names.SOLVING)),
        )
        try:
            if kwargs.get("with_proof"):
                check_solver(partner, with_proof=True)
            needs_atmost = getattr(bootstrap_with, "atmosts", None) and kwargs.get("native_card")
            if needs_atmost and not self.solver.supports_atmost():
                Solver.activate_atmost(self)
            if bootstrap_with is not None:
                self.append_formula(bootstrap_with)
            if session.partner.pool:
                self.solver.sync_vpool()
            if is_warm and session.partner.is_minisat:
                with contextlib.suppress(NotImplementedError):  # MergeSat ignores the option
                    Solver.start_mode(self, True)
        except BaseException:
            self.delete()
            raise

    def _begin(
        self,
        partner: str,
        is_named: bool,
        use_timer: bool,
        options: dict[str, Any],
        threads: int | None,
        memory_limit: int | None,
        symmetry: bool,
        techniques: list[str] | None = None,
    ) -> Session:
        run = Run(threads, memory_limit=memory_limit)
        chosen = names.chosen_of(techniques, names.SOLVING) - {"" if symmetry else "symmetry"}
        self._session = session = Session(partner, is_named, use_timer, options, run, chosen)
        self._resources = threads, memory_limit, symmetry, techniques
        self._adopt_partner(session)
        return session

    def _adopt_partner(self, session: Session) -> None:
        self.solver, weak_self = session.partner.backend, weakref.proxy(self)
        for name in _INTERCEPTED:
            setattr(self.solver, name, MethodType(getattr(Solver, name), weak_self))

    def delete(self) -> None:
        """Frees the partner and the clauses. Other methods then do nothing, and return None."""
        session, self._session = self._session, None
        if session:
            self.solver = None
            for name in _INTERCEPTED:
                vars(session.partner.backend).pop(name, None)
            session.close()

    def copy(self) -> Solver:
        """A solver with the same clauses, constraints, options, phases and budgets.

        What has been learned is not copied. `copy.deepcopy` and `pickle` do the same; copies share
        an attached pool, and pickles drop it. With a propagator it raises `InputError`.

        Examples:
            >>> first = Solver(bootstrap_with=[[1, 2]])
            >>> second = first.copy()
            >>> second.append_formula([[-1], [-2]])
            >>> first.solve(), second.solve()
            (True, False)
        """
        return self._copy_with(lambda attributes: attributes)

    __copy__ = copy

    def __deepcopy__(self, memo: dict[int, Any]) -> Solver:
        return self._copy_with(lambda attributes: copy.deepcopy(attributes, memo), memo)

    def _copy_with(
        self, copied: Callable[[State], State], memo: dict[int, Any] | None = None
    ) -> Solver:
        twin, state = object.__new__(type(self)), self.__getstate__()
        if memo is not None:
            memo[id(self)] = twin
        twin.__setstate__(state | {"attributes": copied(state["attributes"])})
        if self._session and (pool := self._session.partner.pool):
            twin.attach_vpool(pool)
        return twin

    def __getstate__(self) -> State:
        own = ("solver", "_session", "_resources")
        state: State = {"attributes": {k: it for k, it in vars(self).items() if k not in own}}
        if session := self._session:
            passing = ("sync_with", "warm_start")  # the contents say whether it is still warm
            options = {key: it for key, it in session.options.items() if key not in passing}
            setup = session.name, session.is_named, session.use_timer, options, *self._resources
            state |= {"setup": setup, "session": session.as_plain()}
        return stored(state)

    def __setstate__(self, state: State) -> None:
        state = loaded(state, dict)
        self.__dict__.update(state["attributes"])
        if "session" in state:
            self._begin(*state["setup"]).load(state["session"])

    def add_clause(self, clause: Numbers, no_return: bool = True) -> bool | None:
        """Adds a clause. With `no_return=False`, False says that the partner saw a conflict.

        Examples:
            >>> Solver(bootstrap_with=[[1]]).add_clause([-1], no_return=False)
            False
        """
        if not (session := self._session):
            return None
        literals, partner = checked(clause, "clause", session.room), session.partner
        with session.lock:
            if partner.has_live_answer:
                partner.save_answer()
            try:
                session.note_clause(literals)
            finally:  # Ctrl-C must not leave them with different clauses
                result: bool | None = partner.add_clause(literals, no_return)
        if no_return:
            return None
        return session.minisat().is_consistent if self._hides_cadical() else result

    def append_formula(self, formula: Iterable[Any], no_return: bool = True) -> bool | None:
        """Adds each clause, and each at-most constraint of a CNFPlus.

        Examples:
            >>> solver = Solver()
            >>> solver.append_formula([[1], [-1, 2]])
            >>> solver.solve(), solver.get_model()
            (True, [1, 2])
        """
        if not (session := self._session):
            return None
        if isinstance(formula, CNF):
            session.take_notes(asked_of(formula, 0).notes)
        if atmosts := getattr(formula, "atmosts", None):
            if not (self._may_switch_to_atmost() or self.supports_atmost()):
                raise NotImplementedError(
                    f"the formula has at-most constraints, which {session.partner.name} takes "
                    "only with native_card=True or after activate_atmost(), if at all"
                )
            entries: Iterable[Any] = [*formula.clauses, *atmosts]  # type: ignore[attr-defined]
        elif isinstance(formula, Iterator):
            entries = formula
        else:
            entries = clause_list(formula)
            if no_return and len(entries) >= _BULK and (plain := _plain(entries)):
                flat, highest = plain
                session.room.make_for([highest])
                with session.lock:
                    session.load_clauses(flat)
                return None
        result = None
        for entry in entries:
            if _is_atmost(entry):
                result = self.add_atmost(
                    entry[0], entry[1], entry[2] if entry[2:] else (), no_return
                )
            else:
                result = self.add_clause(entry, no_return)
            if result is False:
                break
        return result

    def add_atmost(
        self, lits: Numbers, k: int, weights: Any = (), no_return: bool = True
    ) -> bool | None:
        """Adds the constraint that the true literals weigh at most `k`. Each weighs 1 by default.

        A `Solver` without a name takes it at any time, unless it keeps a proof. A partner that is
        named must support it.

        Examples:
            >>> with Solver(bootstrap_with=[[1], [2]]) as solver:
            ...     solver.add_atmost([1, 2, 3], 1)
            ...     solver.solve()
            False
        """
        if not (session := self._changing()):
            return None
        literals = checked(lits, "lits", session.room)
        k, weights = checked_terms(literals, k, weights)
        self._need_atmost(bool(weights))
        is_refuted = self.solver.supports_atmost() and not session.partner.restore_variables(
            literals
        )
        is_consistent = not is_refuted and session.partner.add_atmost(literals, k, weights)
        session.contents.atmosts.append((literals, k, weights))
        return None if no_return else is_consistent

    def add_xor_clause(self, lits: Numbers, value: bool = True) -> None:
        """For CryptoMiniSat: the number of true variables is odd, or with False even."""
        if session := self._changing():
            literals = checked(lits, "lits", session.room)
            if not hasattr(self.solver, "add_xor_clause"):
                raise NotImplementedError("XOR clauses are supported only by CryptoMinisat")
            super().add_xor_clause(literals, value)
            session.contents.xors.append((literals, bool(value)))

    def solve(
        self, assumptions: Numbers | None = None, time_limit: float | None = None
    ) -> bool | None:
        """Decides the clauses under the assumptions, whatever the budgets and `interrupt` say.

        After `time_limit` seconds it returns None, and the solver stays usable.

        Examples:
            >>> Solver(bootstrap_with=[[1, 2]]).solve(assumptions=[-1, -2], time_limit=10)
            False
        """
        if not (session := self._session):
            return None
        limits = None if time_limit is None else _with_deadline(Limits(), time_limit)
        return self._ask(session, session.solve, assumptions, limits)

    def solve_limited(
        self,
        assumptions: Numbers | None = None,
        expect_interrupt: bool = False,
        time_limit: float | None = None,
    ) -> bool | None:
        """As `solve`, but None once a budget is used up or `interrupt` has been called.

        The other techniques get a share of the time that the partner has had. So near the budget,
        two runs may differ in whether they answer.

        Examples:
            >>> solver = Solver(bootstrap_with=[[1, 2]])
            >>> solver.conf_budget(1000)
            >>> solver.solve_limited(assumptions=[-1])
            True
        """
        if not (session := self._session):
            return None
        limits = session.limits
        limits.shares_lock, limits.deadline = expect_interrupt, math.inf
        if (
            not session.partner.is_direct
            and (budget := session.partner.take_time_budget()) is not None
        ):
            _with_deadline(limits, budget)
        if time_limit is not None:
            limits.deadline = min(limits.deadline, _with_deadline(Limits(), time_limit).deadline)
        return self._ask(session, session.solve_limited, assumptions, limits)

    def _ask(
        self,
        session: Session,
        solve: Callable[[list[int], Any], bool | None],
        assumptions: Any,
        limits: Limits | None,
    ) -> bool | None:
        partner, room, session.has_searched = session.partner, session.room, True
        if limits and not partner.has_limits:
            raise NotImplementedError(f"{partner.name} can't be limited; choose another partner")
        # A full check would take a third as long as an easy call with many assumptions. The
        # partner objects to all but what is out of range, so the full one waits for that.
        if type(assumptions) is list and partner.is_direct and is_in_range(assumptions, room):
            assumed = assumptions.copy()
        else:
            assumed = checked(() if assumptions is None else assumptions, "assumptions", room)
        if session.asked:
            session.asked.require_meaningful(checks.literals(assumed, "assumptions"), "assumptions")
        started = time.process_time() if session.use_timer else None
        try:
            with session.lock:
                try:
                    session.calls += 1
                    status = solve(assumed, limits)
                finally:
                    session.calls -= 1
                    if partner.is_deleted:
                        session.close()
                        partner.require_alive()
        except (TypeError, ValueError):
            if all(type(literal) is int and literal for literal in assumed):
                raise
            if partner.is_cadical:
                partner.forget_assumptions()
            return self._ask(session, solve, tuple(assumed), limits)
        except JumpedOut:
            session.replace_partner(session.name)
            self._adopt_partner(session)
            raise KeyboardInterrupt from None
        if started is not None:
            partner.note_time(time.process_time() - started)
        return status

    def conf_budget(self, budget: int = -1) -> None:
        """Limits the conflicts of `solve_limited`; -1 lifts the limit.

        What is left carries over to later calls, unless the partner is a CaDiCaL that was named.
        """
        self._set_budget("conflicts", budget)

    def prop_budget(self, budget: int = -1) -> None:
        """Limits the propagations of `solve_limited`, with any partner; -1 lifts the limit.

        CaDiCaL's are counted between short searches, so it may pass the budget by one of those.
        """
        self._set_budget("propagations", budget)

    def dec_budget(self, budget: int = -1) -> None:
        """Limits the decisions of `solve_limited`, if the partner is or can be a CaDiCaL."""
        if not (session := self._session):
            return
        if checks.whole_number(budget, "budget", -(2**63), 2**63 - 1) <= 0 and not session.is_named:
            session.limits.left.pop("decisions", None)
            return
        self._need_cadical()
        session.partner.plain("dec_budget", -1)  # any other partner objects
        self._set_budget("decisions", budget)

    def _set_budget(self, kind: str, budget: int) -> None:
        amount = checks.whole_number(budget, "budget", -(2**63), 2**63 - 1)
        if not (session := self._session):
            return
        if amount > 0:
            session.limits.left[kind] = amount
        elif session.keeps_budgets:
            session.limits.left.clear()
        else:
            session.limits.left.pop(kind, None)

    def interrupt(self) -> None:
        """From any thread: `solve_limited` returns None, now and until `clear_interrupt`.

        Examples:
            >>> solver = Solver(bootstrap_with=[[1, 2]])
            >>> solver.interrupt()
            >>> solver.solve_limited() is None
            True
        """
        if session := self._session:
            session.limits.is_interrupted = True

    def clear_interrupt(self) -> None:
        """Lets `solve_limited` run again."""
        if session := self._session:
            session.limits.is_interrupted = False

    def accum_stats(self) -> dict[str, int] | None:
        """The partner's counts of restarts, conflicts, decisions and propagations."""
        if not (session := self._session):
            return None
        counts = Counter(self.solver.accum_stats())
        counts.update(session.partner.earlier_counts)
        return dict(counts)

    def get_model(self) -> list[int] | None:
        """The model, if the last call has found one. It stays when further clauses are added.

        Examples:
            >>> solver = Solver(bootstrap_with=[[1], [-2]])
            >>> solver.solve(), solver.get_model()
            (True, [1, -2])
        """
        return self._session.partner.answer(True) if self._session else None

    def get_core(self) -> list[int] | None:
        """Assumptions of the last call that can't hold with the clauses; None if it needed none.

        Examples:
            >>> solver = Solver(bootstrap_with=[[-1]])
            >>> solver.solve(assumptions=[1, 2]), solver.get_core()
            (False, [1])
        """
        return self._session.partner.answer(False) if self._session else None

    def get_proof(self) -> list[str] | None:
        """With `with_proof=True`, DRAT lines for the clauses added so far, whoever has answered.

        After False the last line is the negation of the core, or the empty clause. The steps of the
        diagrams are written only now, so this is when they take time. The partner's deletions are
        left out, as they don't hold across calls. At-most constraints and propagators have no
        proofs.

        Examples:
            >>> solver = Solver(bootstrap_with=[[1, 2], [1, -2], [-1]], with_proof=True)
            >>> solver.solve(), solver.get_proof()[-1]
            (False, '0')
        """
        return self._session.proof() if self._session else None

    def get_plan(self) -> str | None:
        """Who has answered the last call, in the words of `Stats.plan`.

        Examples:
            >>> solver = Solver(bootstrap_with=[[1, 2]])
            >>> solver.solve(), solver.get_plan()
            (True, 'cdcl: minisat22')
        """
        if not (session := self._session) or self.get_status() is None:
            return None
        return session.plan or f"cdcl: {session.partner.name}"

    def enum_models(
        self, assumptions: Numbers = (), projection: Numbers = ()
    ) -> Iterator[list[int]] | None:
        """Yields each model, or its values on `projection`, and adds a clause that blocks it.

        Examples:
            >>> sorted(Solver(bootstrap_with=[[1, 2], [-1, -2]]).enum_models())
            [[-1, 2], [1, -2]]
        """
        if not self._session:
            return None
        shown = checks.order(projection, "projection") or ints()
        if asked := self._session.asked:
            asked.require_meaningful(shown, "projection")
        return self._models(checks.literals(assumptions, "assumptions").tolist(), shown)

    def _models(self, assumed: list[int], shown: Ints) -> Iterator[list[int]]:
        while self.solve(assumed):
            model = self.get_model() or []
            if shown:
                if max(shown) > len(model):
                    raise InputError(f"projection: the solver has no variable {max(shown)}")
                model = [model[variable - 1] for variable in shown]
            self.add_clause(list(map(operator.neg, model)))
            yield model
