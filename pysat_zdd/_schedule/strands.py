"""The loop's account of a technique, and of each of its coroutines."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._base.fields import dataclass, field
from . import effort
from .pieces import Piece
from .technique import Row, Wait, Work


@dataclass(eq=False)
class Player:
    """A row of the table, in play."""

    row: Row[Any]
    spent: float = 0  # seconds, or work as seconds
    fruitful: float = 0  # of those, up to its last progress


@dataclass(eq=False)
class Strand:
    """A technique's coroutine, or one of its helpers. It awaits either a piece or a `Wait`."""

    player: Player
    coroutine: Work
    parent: Strand | None = None
    helpers: list[Strand] = field(default_factory=list)
    piece: Piece[Any] | None = None
    wait: Wait | None = None
    has_started: bool = False  # this and the next are about the piece
    has_ended: bool = False
    running_since: float | None = None

    @property
    def is_done_waiting(self) -> bool:
        wait = self.wait
        return bool(wait and (wait.condition() or (wait.helpers is not None and not self.helpers)))

    def with_helpers(self) -> Iterator[Strand]:
        """The innermost come first."""
        for helper in self.helpers:
            yield from helper.with_helpers()
        yield self

    def lead(self, piece: Piece[Any]) -> float:
        """How far its technique is ahead of its share. Of those that have had none, the largest
        share is furthest behind."""
        row, spent = self.player.row, self.player.spent
        fading = 1 + (spent - self.player.fruitful) / row.fades
        return (spent + effort.TURN) * fading / (row.share * piece.promise)


class Beginning(Piece[None]):
    """What a technique waits for first: even its first lines run only once it has a core."""

    def result(self) -> None:
        pass
