"""The incremental solver that stands in for PySAT's."""

from __future__ import annotations

import marshal
import math
import operator
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pysat.solvers

from .._base import checks
from .._base.checks import Numbers
from .._base.errors import InputError, InputTypeError
from .._base.flat import MAX_VARIABLE, Ints, ints
from .._formats.clauses import clause_list, flatten
from .._incremental.partner import Partner
from .._incremental.session import Session
from .._running.run import Run
from .._running.solvers import BEST_CADICAL, check_solver, takes_assumptions

NAME = "zdd"
# CaDiCaL has neither mode.
_PARTNER_FOR_MODE = {"incr": "glucose4", "warm_start": "minisat22"}
# From so many clauses on it pays to check them all in one native job.
_BULK = 100


def _checked(values: Any, name: str) -> list[int]:
    """A copy. A solver that meets a bad literal keeps those before it, and then answers wrongly."""
    if type(values) is list:
        # The quickest look at each value. Marshal writes a 32-bit integer as "i" and four bytes,
        # and the first three are zero in both 0 and -2**31.
        try:
            data = marshal.dumps(values, 2)
            if not data[5::5].strip(b"i") and b"i\0\0\0" not in data:
                return values.copy()
        except ValueError:
            pass
    return checks.literals(checks.as_list(values, name), name).tolist()


def _is_in_range(values: list[Any]) -> bool:
    try:
        return math.hypot(*values) < MAX_VARIABLE  # much quicker than max and min
    except (TypeError, OverflowError):
        return False


def _partner_name(name: Any, options: dict[str, Any]) -> str:
    if name is not None and not isinstance(name, str):
        raise InputTypeError(f"name must be a solver's name, got {checks.described(name)}")
    if name is None or name.lower() == NAME:
        modes = (partner for mode, partner in _PARTNER_FOR_MODE.items() if options.get(mode))
        return next(modes, BEST_CADICAL)
    if not takes_assumptions(name):
        raise InputError(
            f"{name!r} is not incremental, so it can't be a Solver's partner; "
            f"solve(formula, cdcl={name!r}) does take it"
        )
    return name


def _is_atmost(entry: Any) -> bool:
    """Whether it is [literals, bound] or [literals, bound, weights], as a CNFPlus has them."""
    kinds = (list, tuple)
    return isinstance(entry, kinds) and len(entry) in (2, 3) and isinstance(entry[0], kinds)


class Solver(pysat.solvers.Solver):  # type: ignore[misc]
    """`pysat.solvers.Solver`, with diagrams for the calls on which CDCL is slow.

    `name` picks the CDCL partner, by default the newest CaDiCaL. `threads` and `memory_limit` are
    for the diagrams. docs/solver.md has the rest.

    >>> with Solver(bootstrap_with=[[1, 2], [-1, 2]]) as solver:
    ...     solver.solve(assumptions=[3, -2]), solver.get_core()
    ...     solver.add_clause([-3])
    ...     solver.solve(assumptions=[1]), solver.get_model()
    (False, [-2])
    (True, [1, 2, -3])
    """

    # `solver` is the partner's own object, so what is not defined here is passed on to it.
    solver: Any = None
    _session: Session | None = None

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
        **kwargs: Any,
    ) -> None:
        """Starts afresh after `delete`."""
        if self.solver:
            return
        run, name = Run(threads, memory_limit=memory_limit), _partner_name(name, kwargs)
        super().new(name, None, use_timer, **kwargs)
        try:
            if with_proof := bool(kwargs.get("with_proof")):
                check_solver(name, with_proof)
            self._session = Session(Partner(self.solver), run.threads, run.memory, with_proof)
            self._is_timed = use_timer
            needs_atmost = getattr(bootstrap_with, "atmosts", None) and kwargs.get("native_card")
            if needs_atmost and not self.supports_atmost():
                self.activate_atmost()
            if bootstrap_with is not None:
                self.append_formula(bootstrap_with)
        except BaseException:
            self.delete()
            raise

    def delete(self) -> None:
        """Frees the partner and the clauses. Other methods then do nothing, and return None."""
        session, self._session = self._session, None
        if session:
            session.partner.delete()
        super().delete()

    def add_clause(self, clause: Numbers, no_return: bool = True) -> bool | None:
        """Adds a clause. With `no_return=False`, False says that the partner saw a conflict."""
        if not (session := self._session):
            return None
        literals = _checked(clause, "clause")
        if session.partner.has_live_answer:
            session.partner.save_answer()
        result: bool | None = self.solver.add_clause(literals, no_return)
        session.analysis.add(literals)
        return None if no_return else result

    def append_formula(self, formula: Iterable[Any], no_return: bool = True) -> bool | None:
        """Adds each clause, and each at-most constraint of a CNFPlus."""
        if not (session := self._session):
            return None
        if atmosts := getattr(formula, "atmosts", None):
            if not self.supports_atmost():
                raise NotImplementedError(
                    f"the formula has at-most constraints, which {session.partner.name} takes "
                    "only with native_card=True or after activate_atmost(), if at all"
                )
            entries: Iterable[Any] = [*formula.clauses, *atmosts]  # type: ignore[attr-defined]
        elif isinstance(formula, Iterator):
            entries = formula
        else:
            entries = clause_list(formula)
            if no_return and len(entries) >= _BULK and not self.supports_atmost():
                flat, _ = flatten(entries)
                session.partner.save_answer()
                deque(map(self.solver.add_clause, flat), maxlen=0)
                session.analysis.extend(flat)
                return None
        results = {
            self.add_atmost(entry[0], entry[1], entry[2] if entry[2:] else (), no_return)
            if _is_atmost(entry)
            else self.add_clause(entry, no_return)
            for entry in entries
        }
        return min(results - {None}, default=None)  # type: ignore[type-var]

    def add_atmost(
        self, lits: Numbers, k: int, weights: Any = (), no_return: bool = True
    ) -> bool | None:
        """Passed on to the partner, which also checks the diagrams' models against it."""
        self._save_answer()
        literals = _checked(lits, "lits")
        result: bool | None = super().add_atmost(literals, k, weights or [], no_return)
        return result

    def solve(self, assumptions: Numbers | None = None) -> bool | None:
        """Decides the clauses under the assumptions, whatever the budgets and `interrupt` say."""
        if not (session := self._session):
            return None
        return self._ask(session.solve, session.partner, assumptions)

    def solve_limited(
        self, assumptions: Numbers | None = None, expect_interrupt: bool = False
    ) -> bool | None:
        """As `solve`, but None once a budget is used up or `interrupt` has been called."""
        if not (session := self._session):
            return None
        session.limits.shares_lock = expect_interrupt
        return self._ask(session.solve_limited, session.partner, assumptions)

    def _ask(
        self, solve: Callable[[list[int]], bool | None], partner: Partner, assumptions: Any
    ) -> bool | None:
        # A full check would take a third as long as an easy call with many assumptions. The
        # partner objects to all but what is out of range, so the full one waits for that.
        if type(assumptions) is list and partner.is_direct and _is_in_range(assumptions):
            assumed = assumptions.copy()
        else:
            assumed = checks.literals(assumptions, "assumptions").tolist()
        started = time.process_time() if self._is_timed else None
        try:
            status = solve(assumed)
        except (TypeError, ValueError):
            if all(type(literal) is int and literal for literal in assumed):
                raise
            partner.forget_assumptions()
            return self._ask(solve, partner, tuple(assumed))
        if started is not None:
            partner.backend.call_time = time.process_time() - started
            partner.backend.accu_time += partner.backend.call_time
        return status

    def conf_budget(self, budget: int = -1) -> None:
        """Limits the conflicts of `solve_limited`; -1 lifts the limit."""
        self._set_budget("conflicts", budget)

    def prop_budget(self, budget: int = -1) -> None:
        """Limits the propagations of `solve_limited`, with any partner; -1 lifts the limit."""
        self._set_budget("propagations", budget)

    def dec_budget(self, budget: int = -1) -> None:
        """Limits the decisions of `solve_limited`, if the partner is a CaDiCaL."""
        super().dec_budget(-1)  # any other partner objects
        self._set_budget("decisions", budget)

    def _set_budget(self, kind: str, budget: int) -> None:
        amount = checks.whole_number(budget, "budget", -1, 2**63 - 1)
        if not (session := self._session):
            return
        if amount > 0:
            session.limits.left[kind] = amount
        elif session.partner.keeps_budgets:
            session.limits.left.clear()
        else:
            session.limits.left.pop(kind, None)

    def interrupt(self) -> None:
        """From any thread: `solve_limited` returns None, now and until `clear_interrupt`."""
        if session := self._session:
            session.limits.is_interrupted = True

    def clear_interrupt(self) -> None:
        """Lets `solve_limited` run again."""
        if session := self._session:
            session.limits.is_interrupted = False

    def propagate(self, assumptions: Numbers = (), phase_saving: int = 0) -> Any:
        """The partner's unit propagation: whether it met no conflict, and the literals it set."""
        self._save_answer()
        return super().propagate(_checked(assumptions, "assumptions"), phase_saving)

    def set_phases(self, literals: Numbers = (), hard: bool = False) -> None:
        """Sets the partner's preferred values. From here on every model is the partner's."""
        self._save_answer()
        super().set_phases(_checked(literals, "literals"), *([hard] if hard else []))
        if self._session:
            self._session.partner.takes_advice = False

    def observe(self, var: int) -> None:
        """Tells the partner's propagator of the variable's values from here on."""
        self._save_answer()
        super().observe(checks.whole_number(var, "var", -MAX_VARIABLE, MAX_VARIABLE))

    def _save_answer(self) -> None:
        if self._session:
            self._session.partner.save_answer()

    def get_model(self) -> list[int] | None:
        """The model, if the last call was satisfiable."""
        return self._session.partner.answer(True) if self._session else None

    def get_core(self) -> list[int] | None:
        """The assumptions that made the last call unsatisfiable; None if it took none."""
        return self._session.partner.answer(False) if self._session else None

    def get_proof(self) -> list[str] | None:
        """With `with_proof=True`, DRAT lines. After False the last is the core's negation."""
        return self._session.proof() if self._session else None

    def get_plan(self) -> str | None:
        """Who answered the last call, in the words of `stats.plan`."""
        if not (session := self._session) or self.get_status() is None:
            return None
        return session.plan or f"cdcl: {session.partner.name}"

    def enum_models(
        self, assumptions: Numbers = (), projection: Numbers = ()
    ) -> Iterator[list[int]] | None:
        """Yields each model, or its values on `projection`, and adds a clause that blocks it."""
        if not self._session:
            return None
        shown = checks.order(projection, "projection") or ints()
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
