"""The figures of a run."""

from __future__ import annotations

from typing import Any

from .._base.fields import dataclass
from .._base.flat import Flat
from .._binding.sets import BuildSet
from .._formats.pickles import pack_formula, unpack_formula
from .._schedule.run import Run


class Stats(dict[str, Any]):
    """A dictionary whose keys can be read as attributes too; docs/api.md lists them.

    >>> from pysat_zdd import solve
    >>> stats = solve([[1, 2], [-1]], engine="zdd").stats
    >>> stats["engine"], stats.clauses_before
    ('zdd', 2)
    """

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


def sizes(formula: Flat, run: Run | None = None) -> dict[str, Any]:
    run = run or Run(threads=1)
    nodes = run.require(run.execute(BuildSet(formula, only_measure=True, threads=1))).nodes
    literals = len(formula.literals)
    return {
        "clauses": len(formula),
        "literals": literals,
        "nodes": nodes,
        "compression_ratio": nodes / literals if literals else 1.0,
    }


@dataclass
class PendingStats:
    """The node counts take a ZDD of the whole formula, so they wait until someone asks."""

    known: dict[str, Any]
    before: Flat
    after: Flat

    def as_plain(self) -> tuple[Any, ...]:
        before = pack_formula(self.before)
        return self.known, before, before if self.after is self.before else pack_formula(self.after)

    @classmethod
    def from_plain(cls, plain: tuple[Any, ...]) -> PendingStats:
        known, before, after = plain
        formula = unpack_formula(before)
        return cls(known, formula, formula if after == before else unpack_formula(after))

    def complete(self) -> Stats:
        before = sizes(self.before)
        after = before if self.after is self.before else sizes(self.after)
        stats = Stats(self.known)
        for name in before:
            stats[f"{name}_before"], stats[f"{name}_after"] = before[name], after[name]
        return stats


def figures(
    run: Run, engine: str, strategy: str, plan: str | None, eliminated: int
) -> dict[str, Any]:
    return {
        "engine": engine,
        "strategy": strategy,
        "plan": plan,
        "seconds": run.elapsed(),
        "variables_eliminated": eliminated,
        "peak_nodes": run.peak_nodes,
    }
