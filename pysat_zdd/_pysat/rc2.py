"""PySAT's RC2 as a library. This module alone uses the inner workings of that class.

RC2 (Ignatiev, Morgado and Marques-Silva, 2019) assumes that nothing costs anything. Each core that
the solver finds raises the lower bound, and is relaxed by a counter, until there is a model.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from typing import Any

from pysat.formula import WCNF

from .._base.flat import Flat
from .cdcl import Cdcl, free, has_propagator, lacking
from .names import KEEPS_BUDGETS, is_glucose
from .originals import rc2_module, without_handler

# The conflicts between looks at the clock. With each slice MiniSat forgets most of what it has
# learned, so the slices of one call grow by up to this factor, until they take so many seconds.
_SLICE_CONFLICTS, _SLICE_GROWTH, _SLICE_SECONDS = 1000, 32, 0.1
_REPORT_SECONDS = 0.01  # at least, between two reports of a bound

_module = rc2_module()
for _name in ("_call_oracle", "_map_extlit", "exhaust_core", "minimize_core"):
    if not hasattr(_module.RC2, _name):
        raise lacking(f"RC2.{_name}")


def _next_slice(conflicts: int, started: float, deadline: float) -> int:
    now = time.monotonic()
    wanted = min(_SLICE_SECONDS, deadline - now)
    growth = wanted / max(now - started, _SLICE_SECONDS / _SLICE_GROWTH)
    return max(_SLICE_CONFLICTS, int(conflicts * growth))


class Stopped(Exception):
    """The search has been broken off at a point from which it can go on."""


class Stoppable(_module.RC2):  # type: ignore[misc, name-defined]
    """It stops at a deadline, or once `interrupted` is set. PySAT's own way can spoil the cost."""

    solver: str
    core: list[int]
    deadline = math.inf
    constant: Any = 0  # that every model costs, beside its selectors
    has_hardened = False  # if so, the solver has lost dearer models
    is_asked_to_stop = _is_minimising = _is_exhausting = False

    def load(self, hard: Flat) -> None:
        Cdcl(self.oracle.solver).load(hard)

    def init(self, formula: Any, incr: bool = False) -> None:
        """Glucose looks at its budget only when it restarts, which may be minutes away."""
        named: str = self.solver
        if named == "zdd" or is_glucose(named):
            self.solver, incr = KEEPS_BUDGETS, False  # that mode is Glucose's alone
        super().init(formula, incr)
        self.solver = named

    def delete(self) -> None:
        """Frees the solver. The object can't be used afterwards."""
        if self.oracle and self.oracle.solver:
            for owner in (*self.tobj.values(), self.oracle.solver):
                free(owner)
        super().delete()

    def ask_oracle(self, method: str, *arguments: Any, **options: Any) -> Any:
        """For short calls, as Ctrl-C waits for their end."""
        backend = self.oracle.solver
        return without_handler(getattr(type(backend), method))(backend, *arguments, **options)

    def start_afresh(self) -> None:
        """Forgets all cores. The solver keeps their clauses, which rule out no model."""
        self.wght = {selector: weight for selector, weight in self.owgt.items() if weight}
        self.sels, self.sels_set, self.sums = list(self.wght), set(self.wght), list[int]()
        self.bnds, self.garbage, self.cost = dict[int, int](), set[int](), self.constant

    def trim_core(self) -> None:
        """PySAT gives None for an empty core, which its own trimming does not expect."""
        for _ in range(self.trim):
            self._call_oracle(self.core)
            if len(trimmed := self.oracle.get_core() or []) == len(self.core):
                break
            self.core = trimmed

    def _may_go_on(self) -> bool:
        return not self.is_asked_to_stop and time.monotonic() < self.deadline

    def adapt_am1(self) -> None:
        """It first propagates each selector, which changes nothing but may take long."""

        def in_time(assumptions: list[int], **options: Any) -> Any:
            if not self._may_go_on():
                raise Stopped
            return self.ask_oracle("propagate", assumptions, **options)

        self.oracle.propagate = in_time
        try:
            super().adapt_am1()
        finally:
            del self.oracle.propagate

    def minimize_core(self) -> None:
        self._is_minimising = True
        try:
            super().minimize_core()
        finally:
            self._is_minimising = False

    def exhaust_core(self, tobj: Any) -> Any:
        self._is_exhausting = True
        try:
            return super().exhaust_core(tobj)
        finally:
            self._is_exhausting = False

    def _call_oracle(self, assumptions: Any = (), expect_interrupt: bool = False) -> Any:
        conflicts = _SLICE_CONFLICTS
        while self._may_go_on():
            started = time.monotonic()
            self.oracle.conf_budget(conflicts)
            status = self.ask_oracle("solve_limited", assumptions, expect_interrupt)
            if status is not None or self._is_minimising:
                return status
            conflicts = _next_slice(conflicts, started, self.deadline)
        if self._is_exhausting:  # the core is half relaxed, and this ends that well
            return True
        raise Stopped

    def add_selector(self, selector: int, weight: Any) -> None:
        """Of a fresh variable, which costs so much if it is false."""
        self.sels.append(selector)
        self.sall.append(selector)
        self.sels_set.add(selector)
        self.wght[selector] = self.owgt[selector] = weight
        self.smap[selector] = len(self.sels) - 1

    def inner(self, literals: Sequence[int]) -> list[int]:
        """The solver's literals for the user's."""
        return list(map(self._map_extlit, literals))

    def outer(self, model: Sequence[int]) -> list[int]:
        names = self.vmap.i2e
        return sorted(
            (names[x] if x > 0 else -names[-x] for x in model if abs(x) in names), key=abs
        )


class StoppableStratified(Stoppable, _module.RC2Stratified):  # type: ignore[misc, name-defined]
    """Only its first search goes by strata, and only that one may harden soft clauses."""

    hard: bool  # whether it may harden
    done: int  # the number of strata that are active, or -1 for all

    def start_afresh(self) -> None:
        super().start_afresh()
        self.levl, self.done, self.hard = 0, 0, False

    def finish_level(self) -> None:
        self.has_hardened = True
        super().finish_level()

    def compute(self, expect_interrupt: bool = False) -> Any:
        if self.done == -1:
            return super().compute(expect_interrupt)
        self.sels, self.bckp_set, self.ubnd = [], set(self.wght), sum(self.owgt.values())
        # Hardening compares sums of weights with the cost, so these must be exact and all there is.
        self.hard &= not self.constant and all(isinstance(it, int) for it in self.owgt.values())
        self.hard &= not has_propagator(self.oracle.solver)  # a new solver would lack it
        self.init_wstr()
        if not self.blop:
            self.done = -1
        try:
            return super().compute(expect_interrupt)
        finally:
            self.sels = [it for it in self.wght if it not in self.bnds]
            self.sums = [it for it in self.wght if it in self.bnds]
            self.sels_set, self.done = set(self.sels), -1


def _as_wcnf(variables: int, literals: Sequence[int], weights: Sequence[int]) -> WCNF:
    wcnf = WCNF()
    wcnf.nv, wcnf.soft, wcnf.wght = variables, [[-x] for x in literals], list(weights)
    return wcnf


def _has_strata(weights: Sequence[int]) -> bool:
    return len(set(weights)) > 1


def briefly(
    hard: Flat, variables: int, literals: Sequence[int], weights: Sequence[int], seconds: float
) -> tuple[int | None, list[int] | None]:
    """A lower bound, which is None if there is no model, and a model if one has been found."""
    kind = StoppableStratified if _has_strata(weights) else Stoppable
    with kind(_as_wcnf(variables, literals, weights), adapt=True, exhaust=True, minz=True) as rc2:
        rc2.load(hard)
        rc2.deadline = time.monotonic() + seconds
        try:
            model = rc2.compute()
        except Stopped:
            return rc2.cost, None
        return (None, None) if model is None else (rc2.cost, model)


def to_the_end(
    hard: Flat,
    variables: int,
    literals: Sequence[int],
    weights: Sequence[int],
    report: Callable[[int, list[int] | None], object],
) -> tuple[int | None, list[int] | None]:
    """As `briefly`. On the way it reports lower bounds, and the model that ends each stratum."""
    base = _module.RC2Stratified if _has_strata(weights) else _module.RC2

    class Reporting(base):  # type: ignore[misc, valid-type]
        reported, due = 0, 0.0

        def _call_oracle(self, assumptions: Any = (), expect_interrupt: bool = False) -> Any:
            if self.cost > self.reported and time.monotonic() > self.due:
                report(self.cost, None)
                self.reported, self.due = self.cost, time.monotonic() + _REPORT_SECONDS
            return super()._call_oracle(assumptions, expect_interrupt)

        def finish_level(self) -> None:
            if time.monotonic() > self.due:
                report(self.cost, self.oracle.get_model()[:variables])
                self.due = time.monotonic() + _REPORT_SECONDS
            super().finish_level()

    rc2 = Reporting(_as_wcnf(variables, literals, weights), adapt=True, exhaust=True, minz=True)
    if not Cdcl(rc2.oracle.solver).load(hard):
        return None, None
    model = rc2.compute()
    return (None, None) if model is None else (rc2.cost, model)
