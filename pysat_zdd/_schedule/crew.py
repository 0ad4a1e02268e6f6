"""Many worker processes that do one kind of task, on this machine's cores and on a cluster alike.

Each runs `function(talk, shared, request)`. It may return its report, or pass that to `talk` and so
stay alive for the next request, with all that it has learned.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Awaitable, Callable
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol

from .._base.fields import dataclass, field
from . import effort
from .loop import complete
from .pieces import Piece
from .process import Worker
from .remote import Remote
from .run import Run
from .technique import together, until

if TYPE_CHECKING:
    from .cluster import Cluster


class Agenda(Protocol):
    """The tasks of a crew. There are no rounds: whoever is free takes the next."""

    @property
    def promise(self) -> float: ...

    def has_work(self) -> object: ...

    def next_request(self, crew_size: int) -> Any: ...

    async def take(self, request: Any, report: Any) -> None: ...


@dataclass(frozen=True)
class Trade:
    name: str  # for errors
    function: Callable[..., Any]
    key: bytes = field(default_factory=partial(os.urandom, 16))  # the same for one `shared`


class Member:
    """One process, which starts when it is needed. Leaving the `with` block ends it."""

    def __init__(self, trade: Trade, load: Callable[[], object]) -> None:
        self._trade, self._load = trade, load
        self._worker: Worker | None = None

    def __enter__(self) -> Member:
        return self

    def __exit__(self, *_: object) -> None:
        self.dismiss()

    def ask(self, request: object) -> Piece[Any]:
        if self._worker and not self._worker.has_returned:
            return self._worker.next(request)
        self.dismiss()
        self._worker = Worker(self._trade.name, self._trade.function, self._load(), request)
        return self._worker.next()

    def dismiss(self) -> None:
        if worker := self._worker:
            self._worker = None
            worker.kill()


async def serve(
    agenda: Agenda,
    ask: Callable[[Any], Awaitable[Any]],
    is_ready: Callable[[], object],
    crew_size: Callable[[], int],
) -> None:
    while True:
        await until(lambda: agenda.has_work() and is_ready())
        request = agenda.next_request(crew_size())
        await agenda.take(request, await ask(request))


class Crew:
    def __init__(self, trade: Trade, shared: object, cores: int, cluster: Cluster | None) -> None:
        self._trade, self._shared, self._cores, self._cluster = trade, shared, cores, cluster
        self.patience: float = effort.SILENT_SECONDS  # then a cluster's task runs here as well
        self.slots: Callable[[int], int] = int  # how many it may use, of so many

    async def work(self, agenda: Agenda, until: Callable[[], object]) -> None:
        lanes = [self._on_a_core(agenda) for _ in range(self._cores)]
        if self._cluster:
            lanes.append(self._on_slots(agenda, self._cluster, 0))
        await together(lanes, until)

    def _slots(self) -> int:
        return self.slots(self._cluster.size) if self._cluster else 0

    def _size(self) -> int:
        return self._cores + self._slots()

    def _member(self) -> Member:
        return Member(self._trade, lambda: self._shared)

    async def _on_a_core(self, agenda: Agenda) -> None:
        with self._member() as member:

            def ask(request: object) -> Piece[Any]:
                piece = member.ask(request)
                piece.promise = agenda.promise
                return piece

            await serve(agenda, ask, lambda: True, self._size)

    async def _on_slots(self, agenda: Agenda, cluster: Cluster, taken: int) -> None:
        """Adds lanes whenever the cluster has grown."""
        await until(lambda: (cluster.has_room or taken) and self._slots() > taken)
        wanted = self._slots()

        async def ask(request: object) -> Any:
            with self._member() as member:
                local = member.ask(request)
                local.promise = agenda.promise
                errand = partial(_as_a_guest, self._trade)
                return await Remote(cluster, errand, self._shared, request, local, self.patience)

        def is_ready() -> bool:
            """There is always more of this work, so any other comes first."""
            return cluster.has_room and not cluster.waiting

        lanes = [serve(agenda, ask, is_ready, self._size) for _ in range(taken, wanted)]
        await together([*lanes, self._on_slots(agenda, cluster, wanted)])


# On a cluster's worker: the members between two tasks, each with the timer that will dismiss it.
_resting: dict[Member, tuple[bytes, threading.Timer]] = {}


def _as_a_guest(trade: Trade, load: Callable[[], object], request: object, run: Run) -> Any:
    """In a process of its own, a solver neither holds up the host nor takes its memory."""
    member = _woken(trade.key) or Member(trade, load)

    async def ask() -> Any:
        return await member.ask(request)

    try:
        report = complete(run, trade.name, ask)
    except BaseException:
        member.dismiss()
        raise
    timer = threading.Timer(effort.RESTING_SECONDS, _dismiss_if_resting, [member])
    timer.daemon = True
    _resting[member] = trade.key, timer
    timer.start()
    return report


def _woken(key: bytes) -> Member | None:
    """Whoever takes a member out of the table owns it."""
    for member, (its_key, _) in _resting.copy().items():
        if its_key == key and (entry := _resting.pop(member, None)):
            entry[1].cancel()
            return member
    return None


def _dismiss_if_resting(member: Member) -> None:
    if _resting.pop(member, None):
        member.dismiss()
