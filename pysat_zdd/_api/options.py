"""The options that several calls share."""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from .._base import checks
from .._base.checks import Numbers
from .._base.errors import InputError, InputTypeError
from .._base.naming import Naming
from .._formats.instance import Instance, naming_of
from .._problem.method import Method, Orders
from .._schedule.run import Run

if TYPE_CHECKING:
    from .._schedule.cluster import Cluster

ENGINES = ("auto", "zdd", "bdd", "bdd-direct", "bdd-from-zdd", "hybrid")
STRATEGIES = ("auto", "graph", "original", "node", "clause")


def check_executor(executor: object) -> None:
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputTypeError(f"executor must be a concurrent.futures.Executor, got {executor!r}")


def connected(executor: Any, run: Run, files: ExitStack) -> Cluster | None:
    """Dask's `Client` is taken as well as its executor."""
    if executor is None:
        return None
    from .._schedule.cluster import Cluster
    from .._schedule.dask_cluster import DaskCluster

    client = getattr(executor, "_client", executor)
    if hasattr(client, "nthreads"):
        return files.enter_context(DaskCluster(executor, client))
    return files.enter_context(Cluster(executor, run.threads))


def checked_orders(diagram: Numbers | None, elimination: Numbers | None) -> Orders:
    return Orders(
        checks.order(diagram, "diagram_order"), checks.order(elimination, "elimination_order")
    )


def checked_method(
    strategy: str, bound: int, diagram: Numbers | None, elimination: Numbers | None
) -> Method:
    return Method(
        checks.choice(strategy, "strategy", STRATEGIES),
        checks.whole_number(bound, "bound", 0, 2**58),
        checked_orders(diagram, elimination),
    )


def traced_names(formula: Any, instance: Instance, names: Any, trace: object) -> Naming:
    """Only a trace shows them, and reading a formula's own takes a while."""
    if trace is None and names is not None:
        raise InputError("names are for the trace: pass trace= too")
    return Naming() if trace is None else naming_of(formula, instance).with_user_names(names)
