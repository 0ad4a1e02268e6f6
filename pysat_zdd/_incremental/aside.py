"""A long slice on a thread of its own, which leaves the caller's free for Ctrl-C and the clock."""

from __future__ import annotations

import threading
from collections.abc import Callable

from .partner import Partner


def search_aside(
    partner: Partner,
    search: Callable[[], bool | None],
    meanwhile: Callable[[threading.Event], bool],
) -> bool | None:
    """`meanwhile` waits a little for the end, or works. If it returns False, the search stops."""
    ended = threading.Event()
    results: list[bool | BaseException | None] = []

    def work() -> None:
        try:
            results.append(search())
        except BaseException as error:
            results.append(error)
        finally:
            ended.set()

    thread = threading.Thread(target=work, name="pysat-zdd partner")
    try:
        thread.start()
        while not ended.is_set() and meanwhile(ended):
            pass
    except RuntimeError:
        if thread.ident is not None:
            raise
        raise NoThread from None
    finally:
        _stop(partner, thread, ended)
    if isinstance(results[0], BaseException):
        raise results[0]
    return results[0]


class NoThread(Exception):
    pass


def _stop(partner: Partner, thread: threading.Thread, ended: threading.Event) -> None:
    """A further Ctrl-C has to wait: two threads must never be in one solver."""
    pending = None
    while True:
        try:
            if thread in threading.enumerate():  # also one that is only about to start
                partner.interrupt(True)
                ended.wait()
                thread.join()
            partner.interrupt(False)
            break
        except KeyboardInterrupt as interrupt:
            pending = interrupt
    if pending:
        raise pending
