"""A formula together with what is asked of it, whichever way it has come in."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from pysat.formula import CNF, WCNF, Atom, CNFPlus, Formula, WCNFPlus

from .._base import checks
from .._base.errors import InputError, InputTypeError
from .._base.fields import dataclass, field
from .._base.flat import MAX_VARIABLE, Flat, Ints
from .._base.naming import Naming
from .._base.ranges import Ranges
from .asked import Asked
from .clauses import HAS_SOFT_CLAUSES, flatten, reserve, unflatten


@dataclass(frozen=True)
class Soft:
    """Clauses that may be false, and what each then costs."""

    clauses: Flat
    weights: list[Any]


@dataclass(frozen=True)
class Instance:
    """The commands pass one to the calls as a formula, and never build its lists."""

    clauses: Flat
    asked: Asked
    atmosts: list[list[Any]] | None = None  # as a CNFPlus has them
    spelling: str | list[str] = ""  # of OPB: the letter before each number, or else the names
    places: dict[str, str] = field(default_factory=dict)  # in the file, of each comment
    soft: Soft | None = None

    @classmethod
    def with_costs(cls, formula: Any) -> Instance:
        """For the calls that take soft clauses too."""
        if isinstance(formula, Instance):
            return formula
        if not isinstance(formula, WCNF):
            return cls.of(formula, takes_atmosts=True)
        (hard, highest), (soft, highest_soft) = flatten(formula.hard), flatten(formula.soft)
        if len(soft) != len(weights := list(formula.wght)):
            raise InputError(f"the formula has {len(soft)} soft clauses but {len(weights)} weights")
        nv = max(highest, highest_soft, checks.whole_number(formula.nv, "nv", 0, MAX_VARIABLE))
        atmosts = getattr(formula, "atms", None)
        return cls(hard, Asked(formula.comments, nv), atmosts, soft=Soft(soft, weights))

    @classmethod
    def of(cls, formula: Any, takes_atmosts: bool = False) -> Instance:
        if isinstance(formula, Instance) and formula.soft:
            raise InputTypeError(HAS_SOFT_CLAUSES)
        if isinstance(formula, Instance) and (takes_atmosts or not formula.atmosts):
            return formula
        clauses, nv = flatten(formula, takes_atmosts)
        return cls(clauses, asked_of(formula, nv), getattr(formula, "atmosts", None))

    @property
    def nv(self) -> int:
        return self.asked.nv

    @property
    def names(self) -> dict[int, str]:
        if isinstance(self.spelling, list):
            return dict(enumerate(self.spelling, 1))
        return self.asked.names

    def __iter__(self) -> Iterator[Ints]:
        return iter(self.clauses)

    def as_pysat(self) -> CNF | WCNF:
        if self.soft:
            return self._as_wcnf(self.soft)
        cnf = CNF() if self.atmosts is None else CNFPlus()
        cnf.clauses, cnf.nv = unflatten(self.clauses), self.nv
        cnf.comments = list(self.asked.comments)
        if self.atmosts is not None:
            cnf.atmosts = self.atmosts
        reserve(cnf.nv)
        return cnf

    def _as_wcnf(self, soft: Soft) -> WCNF:
        wcnf = WCNF() if self.atmosts is None else WCNFPlus()
        wcnf.hard, wcnf.soft, wcnf.nv = unflatten(self.clauses), unflatten(soft.clauses), self.nv
        wcnf.wght, wcnf.comments = soft.weights, list(self.asked.comments)
        wcnf.topw = 1 + sum(math.ceil(it) for it in soft.weights if it > 0)
        if self.atmosts is not None:
            wcnf.atms = self.atmosts
        reserve(wcnf.nv)
        return wcnf


def asked_of(formula: Any, nv: int) -> Asked:
    """A `Residual` keeps our notes apart from the input's comments."""
    if isinstance(formula, Formula) and not isinstance(formula, CNF):
        # PySAT numbers all atoms and gates from one pool. A CNF within lists plain variables.
        atoms = Ranges.of(getattr(atom, "name", atom) for atom in formula.atoms())
        nv = max([nv, *(it[-1] for it in atoms.stretches)])
        return Asked((), nv).with_auxiliary(atoms.others(nv))
    return Asked([*getattr(formula, "comments", ()), *getattr(formula, "_notes", ())], nv)


def naming_of(formula: Any, instance: Instance) -> Naming:
    """The names that a formula has of itself."""
    if isinstance(formula, Formula) and not isinstance(formula, CNF):
        return Naming({it.name: it.object for it in formula.atoms() if isinstance(it, Atom)})
    return Naming(instance.names)
