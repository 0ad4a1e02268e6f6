"""The program of a worker process. It imports little, as a call may be waiting for it.

It reads a function and its arguments, and sends what the function returns. The function's first
argument is `talk`, which sends a report meanwhile and returns the caller's reply.
"""

from __future__ import annotations

import os
import pickle
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from .._binding.worker import become_worker

Talk: TypeAlias = Callable[[Any], Any]

READY, REPORT, RESULT, ERROR = range(4)  # the kinds of its messages
OUT_OF_MEMORY = 12  # its exit code
LENGTH_BYTES = 8  # before each of its messages


def stopwatch() -> Callable[[], float]:
    """The seconds that this process has worked since. Its pauses don't count."""
    started = time.process_time()
    return lambda: time.process_time() - started


def main(parent: int) -> None:
    """Its standard input is a socket, which carries both directions."""
    become_worker(parent, OUT_OF_MEMORY)
    with open(0, "rb") as incoming, open(0, "wb", closefd=False) as outgoing:

        def send(kind: int, content: object) -> None:
            data = pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL)
            outgoing.writelines([len(data).to_bytes(LENGTH_BYTES, "little"), data])
            outgoing.flush()

        def talk(report: object) -> Any:
            send(REPORT, report)
            return pickle.load(incoming)

        try:
            send(READY, None)
            function, arguments = pickle.load(incoming)
            send(RESULT, function(talk, *arguments))
        except MemoryError:
            os._exit(OUT_OF_MEMORY)
        except Exception as error:
            send(ERROR, f"{type(error).__name__}: {error}")
    os._exit(0)  # freeing a solver's memory would take a while
