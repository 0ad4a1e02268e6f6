"""A formula together with what is asked of it, whichever way it has come in."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pysat.formula import CNF, CNFPlus, Formula

from .._base.fields import dataclass, field
from .._base.flat import Flat, Ints
from .._base.ranges import Ranges
from .asked import Asked
from .clauses import flatten, reserve, unflatten


@dataclass(frozen=True)
class Instance:
    """The commands pass one to the calls as a formula, and never build its lists."""

    clauses: Flat
    asked: Asked
    atmosts: list[list[Any]] | None = None  # as a CNFPlus has them
    spelling: str | list[str] = ""  # of OPB: the letter before each number, or else the names
    places: dict[str, str] = field(default_factory=dict)  # in the file, of each comment

    @classmethod
    def of(cls, formula: Any, takes_atmosts: bool = False) -> Instance:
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

    def as_pysat(self) -> CNF:
        cnf = CNF() if self.atmosts is None else CNFPlus()
        cnf.clauses, cnf.nv = unflatten(self.clauses), self.nv
        cnf.comments = list(self.asked.comments)
        if self.atmosts is not None:
            cnf.atmosts = self.atmosts
        reserve(cnf.nv)
        return cnf


def asked_of(formula: Any, nv: int) -> Asked:
    """A `Residual` keeps our notes apart from the input's comments."""
    if isinstance(formula, Formula) and not isinstance(formula, CNF):
        # PySAT numbers all atoms and gates from one pool. A CNF within lists plain variables.
        atoms = Ranges.of(getattr(atom, "name", atom) for atom in formula.atoms())
        nv = max([nv, *(it[-1] for it in atoms.stretches)])
        return Asked((), nv).with_auxiliary(atoms.others(nv))
    return Asked([*getattr(formula, "comments", ()), *getattr(formula, "_notes", ())], nv)
