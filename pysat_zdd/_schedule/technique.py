"""What a technique is, and what it can wait for.

A technique is a coroutine that takes a board. It awaits pieces of work, and posts what it learns on
the board. It knows no other technique and no clock. All techniques run on the calling thread, so a
board needs no lock; only the pieces run elsewhere.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Coroutine, Generator, Iterable
from typing import Any, Generic, TypeAlias, TypeVar

from .._base.errors import Error
from .._base.fields import dataclass

B = TypeVar("B", contravariant=True)
T = TypeVar("T")

Work: TypeAlias = Coroutine[Any, Any, object]


class Failure(Error):
    """Something that a technique relies on has broken, such as a solver. It ends only that one."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Error, self.args  # pickles name public classes only


def warn_of(name: str, failure: Failure) -> None:
    message = f"{name} has failed ({failure}); the other techniques go on without it"
    warnings.warn(message, RuntimeWarning, stacklevel=1)


@dataclass(frozen=True)
class Row(Generic[B]):
    """A technique's entry in the table of a call."""

    name: str
    technique: Callable[[B], Work]
    share: float  # of the time, beside the other rows; with `math.inf` it always has a core
    after: float = 0  # seconds into the call, unless nothing else is left to do
    fades: float = math.inf  # the share has halved once it has used so many seconds in vain
    most: float = math.inf  # seconds that it may use


@dataclass(eq=False)
class Wait:
    condition: Callable[[], object]
    helpers: list[Work] | None = None  # the wait also ends when they all have
    is_progress: bool = False

    def __await__(self) -> Generator[Wait, None, None]:
        yield self


async def until(condition: Callable[[], object]) -> None:
    """Waits for something to appear on the board."""
    if not condition():
        await Wait(condition)


async def progress() -> None:
    """Says that the technique has achieved something, so that its share starts to fade afresh."""
    await Wait(lambda: True, is_progress=True)


async def together(helpers: Iterable[Work], until: Callable[[], object] = bool) -> None:
    """Runs coroutines side by side, on this technique's share. `until` cuts them short."""
    await Wait(until, list(helpers))


async def for_each(current: Callable[[], T | None], work: Callable[[T], Work]) -> None:
    """Works on something that the board has, and starts again whenever that is replaced."""
    taken: T | None = None

    def is_replaced() -> bool:
        return current() is not taken

    while True:
        await until(is_replaced)
        if (taken := current()) is not None:
            await together([work(taken)], until=is_replaced)
