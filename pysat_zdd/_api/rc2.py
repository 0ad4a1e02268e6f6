"""The stand-ins for PySAT's MaxSAT solvers."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from pysat.formula import WCNF

from .._base import checks
from .._base.errors import InputTypeError
from .._base.flat import Flat, ints, joined
from .._base.numbers import Exact, as_cost
from .._calls import names
from .._formats.asked import Asked
from .._formats.clauses import unflatten
from .._formats.instance import Instance, Soft
from .._incremental import effort
from .._incremental.mirror import Mirror
from .._incremental.takeover import Takeover
from .._problem.priced import Priced
from .._pysat.rc2 import Stoppable, StoppableStratified, Stopped
from .._schedule.run import Run

if TYPE_CHECKING:
    from .._problem.optimum import Optimum


class RC2(Stoppable):
    """Stands in for `pysat.examples.rc2.RC2`, with the same arguments, methods and attributes.

    PySAT's own search gets a short first try. If that is not enough, `minimize` takes over. Soft
    clauses may be empty, weights may have any sign, and any solver takes a `WCNFPlus`.

    Attributes:
        model: After `compute`, the best model found, or None.
        cost: That model's cost.
        is_optimal: Whether it is proved to be the cheapest.

    Examples:
        >>> from pysat.formula import WCNF
        >>> wcnf = WCNF()
        >>> wcnf.extend([[-1, -2], [1], [2]], weights=[None, 3, 2])
        >>> with RC2(wcnf) as rc2:
        ...     rc2.compute(), rc2.cost
        ([1, -2], 2)
    """

    oracle: Any
    model: list[int] | None = None
    is_optimal = False

    def __init__(self, formula: WCNF, *arguments: Any, **options: Any) -> None:
        self.oracle = self.processor = None
        if not isinstance(formula, WCNF):
            raise InputTypeError(f"expected a WCNF, got {checks.described(formula)}")
        super().__init__(formula, *arguments, **options)

    def init(self, formula: Any, incr: bool = False) -> None:
        """PySAT's constructor calls it to load the formula."""
        started, instance = time.monotonic(), Instance.with_costs(formula)
        assert instance.soft
        self.process = 0  # it would be lost on `minimize`, and forbids further clauses
        usual, others = WCNF(), []
        usual.nv = instance.nv
        for clause, weight in zip(unflatten(instance.soft.clauses), formula.wght, strict=True):
            if clause and as_cost(weight, "a weight") >= 0:
                usual.soft.append(clause)
                usual.wght.append(weight)
            else:
                others.append((clause, weight))
        self.pool.top = max(self.pool.top, instance.nv)
        super().init(usual, incr)
        self.load(instance.clauses)
        relaxed = Flat.of([*clause, -selector] for selector, clause in self.s2cl.items())
        known = joined([instance.clauses, relaxed], with_ids=False)
        self._mirror = Mirror(self.oracle.solver, self.pool, known)
        self._must_hand_over: Callable[[], bool] = bool
        self._is_amid_a_step = False  # as after Ctrl-C, which may leave a core half relaxed
        self._own_cost: Any = None  # the search's lower bound, while `cost` shows another number
        self._least: Exact | None = None  # no model costs less, beside the constant
        for entry in instance.atmosts or ():
            self.add_clause(entry)
        for clause, weight in others:
            self.add_clause(clause, weight)
        loading = time.monotonic() - started
        self._patience = effort.FIRST_TRY_SECONDS + effort.FIRST_TRY_PER_LOADING * loading
        self._patience += effort.FIRST_TRY_PER_SELECTOR * len(self.sels)

    def add_clause(self, clause: Any, weight: Any = None) -> Any:
        """Adds a hard clause, or with a weight a soft one. `[literals, k]` is an at-most-k.

        Examples:
            >>> from pysat.formula import WCNF
            >>> rc2 = RC2(WCNF())
            >>> _ = rc2.add_clause([1]), rc2.add_clause([-1], weight=4)
            >>> rc2.compute(), rc2.cost
            ([1], 4)
        """
        clause = checks.as_list(clause, "the clause")
        if len(clause) > 1 and isinstance(clause[0], Iterable):
            if weight is not None:
                raise InputTypeError("a cardinality constraint can't be soft")
            literals, bound, *weights = clause
            if weights and isinstance(weights[0], dict):
                weights = [[weights[0].get(x) for x in literals] if weights[0] else []]
            inner = self.inner(checks.literals(literals, "the constraint"))
            return self._mirror.add_atmost(inner, bound, *weights)
        literals = checks.literals(clause, "the clause").tolist()
        if weight is None or (literals and as_cost(weight, "the weight") >= 0):
            return super().add_clause(literals, weight)
        # The weight is paid in any case, and a negative one is paid back if the clause is true.
        as_cost(weight, "the weight")
        self._restore_cost()
        self.constant += weight
        self.cost += weight
        if not literals:
            return None
        inner, is_false = self.inner(literals), self.pool.id()
        for x in inner:
            self.oracle.add_clause([-x, -is_false])
        self.oracle.add_clause([*inner, is_false])
        self.add_selector(is_false, -weight)
        return -is_false

    def _restore_cost(self) -> None:
        if self._own_cost is not None:
            self.cost, self._own_cost = self._own_cost, None

    def compute(self, expect_interrupt: bool = False, *, time_limit: float | None = None) -> Any:
        """Returns a cheapest model, or None if there is none.

        After `interrupt` or at the time limit it returns None too, and leaves the best model that
        it has found in `model`.

        Examples:
            >>> from pysat.formula import WCNF
            >>> rc2 = RC2(WCNF())
            >>> _ = rc2.add_clause([-1], weight=4)
            >>> rc2.compute(time_limit=10), rc2.is_optimal
            ([-1], True)
        """
        run = Run(time_limit=time_limit)
        self._restore_cost()
        self.model, self.is_optimal, self._mirror.is_on = None, False, False
        try:
            with Takeover(run, partial(self._posed, run), self._patience) as takeover:
                self._must_hand_over = takeover.is_time
                with contextlib.suppress(Stopped):
                    return self._by_cores(run.time_left(), expect_interrupt)
                takeover.finish(lambda: self.is_asked_to_stop)
            self._must_hand_over = bool
            if takeover.board:
                self._patience = max(self._patience, effort.TRY_PER_MINIMIZING * run.elapsed())
            is_settled = takeover.board and self._take_from(takeover.board)
            if not (is_settled or self.is_asked_to_stop) and run.time_left() > 0:
                with contextlib.suppress(Stopped):
                    return self._by_cores(run.time_left(), expect_interrupt)
            self.is_asked_to_stop = False
            return self.model if self.is_optimal else None
        finally:
            self._mirror.is_on, self._must_hand_over = True, bool

    def _may_go_on(self) -> bool:
        return super()._may_go_on() and not self._must_hand_over()

    def start_afresh(self) -> None:
        """Forgets all cores, and takes back what has been hardened."""
        if self.has_hardened:
            self._mirror.renew_solver()
        super().start_afresh()
        self.has_hardened = False

    def _by_cores(self, seconds: float, expect_interrupt: bool) -> list[int] | None:
        self._restore_cost()
        if self._is_amid_a_step or self.has_hardened:
            self.start_afresh()
        self.deadline, self.model, self._is_amid_a_step = time.monotonic() + seconds, None, True
        try:
            found = super().compute(expect_interrupt)
        except Stopped:
            self._is_amid_a_step = False
            raise
        self._is_amid_a_step = False
        if found is None:
            return None
        self.is_optimal = True
        if not isinstance(self.cost, int):  # its sums and differences have been rounded
            self._show_cost(self.oracle.get_model() or ())
        return self.model

    def _show_cost(self, model: Iterable[int]) -> None:
        truth = set(model)
        paid = (weight for selector, weight in self.owgt.items() if selector not in truth)
        self._own_cost, self.cost = self.cost, self.constant + sum(paid)

    def _used_variables(self) -> set[int]:
        return self._mirror.clauses.variables() | set(self.vmap.i2e) | set(map(abs, self.owgt))

    def _posed(self, run: Run) -> Optimum:
        from .._problem.optimum import Optimum
        from .._problem.question import Question

        mirror, asked = self._mirror, Asked((), max(self._used_variables(), default=0))
        soft = Soft(Flat.of([it] for it in self.owgt), list(self.owgt.values()))
        problem = Priced.of(Instance(mirror.clauses, asked, mirror.atmosts, soft=soft), {}, ints())
        question = Question(run, problem.stated(run), ints(), names.MINIMIZING)
        board = Optimum(question, problem, ints())
        if self._least is not None:
            board.take_bound(problem.from_user(self._least), "the last call")
        return board

    def _take_from(self, board: Optimum) -> bool:
        """True if that settles the call. The solver may have clauses that rule out its model."""
        if board.model is None:
            if board.is_settled:
                self.oracle.add_clause([])
            return board.is_settled
        self._least, used = board.problem.for_user(board.bound), self._used_variables()
        found = [x for x in board.model if abs(x) in used]
        versions = [found] if board.is_settled else [self._with_earned_selectors(found), found]
        if (model := next(filter(self._is_model, versions), None)) is None:
            return False
        self.model, self.is_optimal = self.outer(model), board.is_settled
        self._show_cost(model)
        return board.is_settled

    def _is_model(self, values: list[int]) -> bool:
        if not (is_model := self.ask_oracle("solve", values)) and self.has_hardened:
            self.start_afresh()
            return self._is_model(values)
        return bool(is_model)

    def _with_earned_selectors(self, model: list[int]) -> list[int]:
        """A model that is not the cheapest may pay for a selector without any need."""
        truth = set(model)
        earned = {it for it, clause in self.s2cl.items() if not truth.isdisjoint(clause)}
        return [-x if -x in earned else x for x in model]

    def interrupt(self) -> None:
        """Ends the `compute` that is under way, or else the next. Any thread may call it."""
        self.is_asked_to_stop = True

    def clear_interrupt(self) -> None:
        """Takes back an interrupt that no `compute` has met."""
        self.is_asked_to_stop = False


class RC2Stratified(RC2, StoppableStratified):
    """Stands in for `pysat.examples.rc2.RC2Stratified`. It is `RC2`, with heavy clauses first.

    A second `compute` first loads the solver anew, whatever the time limit, to take back what the
    first has hardened. So enumeration and further clauses are right in any case.

    Examples:
        >>> from pysat.formula import WCNF
        >>> wcnf = WCNF()
        >>> wcnf.extend([[-1, -2], [1], [2]], weights=[None, 3, 2])
        >>> with RC2Stratified(wcnf) as rc2:
        ...     [(model, rc2.cost) for model in rc2.enumerate()]
        [([1, -2], 2), ([-1, 2], 3), ([-1, -2], 5)]
    """
