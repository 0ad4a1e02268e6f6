"""The figures of a run."""

from __future__ import annotations

from typing import Any

from .._base.fields import dataclass
from .._base.flat import Flat
from .._binding.sets import BuildSet
from .._formats.pickles import pack_formula, unpack_formula
from .._schedule.run import Run


class Stats(dict[str, Any]):
    """The figures of a run: a `dict` whose keys can be read as attributes too.

    It is completed on first use, as counting nodes takes a ZDD of the whole formula. Nodes are
    counted as in the paper: one for a literal, with the variables in the order of their numbers,
    and with the 1 sink. `Best` describes the fewer figures of `minimize`.

    Attributes:
        engine (str): The engine that has answered. Under "auto" it is "bdd", "zdd" or "cdcl".
        strategy (str): The strategy, as it was given.
        plan (str): How the answer was found, such as "bdd: counting argument".
        seconds (float): How long the call has taken.
        limit (str): "time", "memory", "disk", "size" or "techniques" at a limit, and else None.
        variables_eliminated (int): How many variables have been eliminated.
        peak_nodes (int): The most nodes in one table, garbage included.
        clauses_before (int): The input's clauses. There are `literals_before`, `nodes_before` and
            `compression_ratio_before` too, which is nodes over literals.
        clauses_after (int): Likewise, with its three siblings, for the residual, for what the CDCL
            solver got, or at the end of elimination.
        proof_clauses (int): If a proof was written, the clauses that it adds.
        proof_variables (int): If a proof was written, its highest variable.

    Examples:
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
