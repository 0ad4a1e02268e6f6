"""A stand-in for pysat.process.Processor."""

from __future__ import annotations

from pysat.formula import CNF
from pysat.solvers import NoSuchSolverError, SolverNames

from .._base import checks
from .._base.checks import Clauses, Numbers
from .._base.errors import InputError, InputTypeError
from .._base.fields import replace
from .._base.flat import ints
from .._base.ranges import Ranges
from .._binding.elimination import Technique
from .._formats.asked import Asked
from .._formats.clauses import reserve, unflatten
from .._formats.comments import NOTE, without
from .._formats.instance import Instance
from .._problem.method import Method, Orders
from .._schedule.run import Run
from .eliminate import eliminated
from .residual import Residual


class Processor:
    """Stands in for `pysat.process.Processor`, with `eliminate` behind it.

    `engine` names a version of CaDiCaL in PySAT. Here it is checked, but makes no change.

    Examples:
        >>> with Processor(bootstrap_with=[[-1, 2], [-2, 3]]) as processor:
        ...     processor.add_clause([1])
        ...     processor.process().clauses, processor.restore([])
        ([], [1, 2, 3])
    """

    def __init__(self, bootstrap_with: Clauses | None = None, engine: str = "cd15") -> None:
        if (
            engine.lower()
            not in SolverNames.cadical153 + SolverNames.cadical195 + SolverNames.cadical300
        ):
            raise NoSuchSolverError(engine)
        self.status = True
        self._formula: CNF | None = CNF()
        self._residual: Residual | None = None
        self._frozen: set[int] = set()
        self._auxiliary: set[int] = set()  # in each formula that has them
        self._processed = 0  # how many of the clauses the residual stands for
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)

    def __enter__(self) -> Processor:
        return self

    def __exit__(self, *_: object) -> None:
        self.delete()

    def delete(self) -> None:
        """Frees the formula. Residuals that `process` has returned can still restore models."""
        self._formula = self._residual = None

    def _alive(self) -> CNF:
        if self._formula is None:
            raise InputError("this Processor has been deleted")
        return self._formula

    def add_clause(self, clause: Numbers) -> None:
        """Adds a clause."""
        literals = checks.literals(clause, "the clause").tolist()
        self._alive().append(literals)
        self._auxiliary.difference_update(map(abs, literals))

    def append_formula(self, formula: Clauses) -> None:
        """What is asked of the formula, such as its shown variables, is asked of the whole."""
        own, added = self._alive(), Instance.of(formula)
        asked = added.asked
        if self._auxiliary or asked.auxiliary:
            used = {abs(x) for clause in own.clauses for x in clause} - self._auxiliary
            used.update(it for it in added.clauses.variables() if it not in asked.auxiliary)
            self._auxiliary = self._auxiliary.union(asked.auxiliary) - used
        own.clauses += unflatten(added.clauses)
        own.nv = max(own.nv, added.nv)
        own.comments += without(asked.lines, rf"{NOTE}auxiliary\b")
        reserve(own.nv)

    def process(
        self,
        rounds: int = 1,
        backbone: bool = True,
        block: bool = False,
        condition: bool = False,
        congruence: bool = True,
        cover: bool = False,
        decompose: bool = True,
        elim: bool = True,
        probe: bool = True,
        probehbr: bool = True,
        subsume: bool = True,
        sweep: bool = True,
        ternary: bool = True,
        transred: bool = True,
        vivify: bool = True,
        freeze: Numbers = (),
        effort: float = 1,
    ) -> Residual:
        """Preprocesses all the clauses added so far, and returns a `Residual`.

        The switches that are not listed here name parts of CaDiCaL. They make no change.

        Args:
            rounds: With 0, every variable is kept.
            elim: With False, every variable is kept.
            congruence: Equal gates are merged unless both this and `sweep` are False.
            decompose: Whether equivalent literals are substituted.
            probe: Whether failed literals are looked for.
            subsume: Whether subsumed clauses are removed.
            vivify: Whether clauses are shortened by propagation.
            freeze: Variables that must stay. As in PySAT, they stay frozen in later calls.
            effort: As in `eliminate`.

        Examples:
            >>> Processor(bootstrap_with=[[1, 2], [-2, 3]]).process(freeze=[1, 3]).clauses
            [[1, 3]]
        """
        formula = self._alive()
        self._frozen.update(map(abs, checks.literals(freeze, "freeze")))
        switches = {
            Technique.SUBSTITUTION: decompose,
            Technique.MERGING_GATES: congruence or sweep,
            Technique.PROBING: probe,
            Technique.SUBSUMPTION: subsume,
            Technique.VIVIFICATION: vivify,
        }
        method = Method("auto", 0, Orders(), sum(it for it, on in switches.items() if not on))
        instance = Instance.of(formula)
        asked = Asked(formula.comments, instance.nv).with_auxiliary(Ranges.of(self._auxiliary))
        kept = ints(self._frozen if elim else self._frozen | instance.clauses.variables())
        self._residual = eliminated(
            replace(instance, asked=asked), Run(), method, kept, None if rounds else ints(), effort
        )
        self._processed = len(formula.clauses)
        self.status = self._residual.status
        return self._residual

    def get_status(self) -> bool:
        """False if the last `process` has refuted the formula."""
        return self.status

    def restore(self, model: Numbers) -> list[int]:
        """Turns a model of what `process` last returned into one of all the clauses.

        It raises `InputError` if a clause that was added after `process` is false.
        """
        formula = self._alive()
        if model is None:
            raise InputTypeError("restore needs a model, got None: did the solver find one?")
        given = checks.literals(model, "the model")
        known = self._residual.restore(given) if self._residual is not None else []
        asked = Asked(formula.comments, formula.nv)
        true, highest = set(given), max([asked.own_nv, *self._frozen, *(asked.shown or ())])
        restored = known + [v if v in true else -v for v in range(len(known) + 1, highest + 1)]
        for position in range(self._processed, len(formula.clauses)):
            if not any(x in restored[abs(x) - 1 : abs(x)] for x in formula.clauses[position]):
                raise InputError(
                    f"the model falsifies clause {position + 1}, which process() has not seen: "
                    "call it again after adding clauses, and solve what it returns"
                )
        return restored
