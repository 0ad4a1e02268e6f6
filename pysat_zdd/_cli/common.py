"""What the commands share: reading their formula, and printing."""

from __future__ import annotations

import contextlib
import json
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import Any

from .._base.errors import Error
from .._formats import reading
from .._formats.instance import Instance
from .lists import read_lists

LIMITS = ("time_limit", "memory_limit")
ORDERS = ("diagram_order", "elimination_order", "threads", *LIMITS)
_CONNECT_SECONDS = 10


class Terminated(BaseException):
    """A signal has come that ends the command."""

    def __init__(self, number: int) -> None:
        self.number = number


def comments(figures: dict[str, Any]) -> list[str]:
    return [
        f"c {name.replace('_', ' ')}: {f'{value:.3f}' if isinstance(value, float) else value}"
        for name, value in figures.items()
        if value is not None
    ]


def complain(message: str) -> None:
    print("pysat-zdd:", " ".join(message.splitlines()), file=sys.stderr)


def source(path: str) -> Any:
    return sys.stdin.buffer if path == "-" else path


def load(options: Namespace) -> Instance:
    """Also turns the lists among the options into numbers."""
    options.instance = instance = reading.load(source(options.file), options.force)
    read_lists(options, instance)
    return instance


def keywords(options: Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(options, name) for name in names}


def show(options: Namespace, document: dict[str, Any], lines: Iterable[str]) -> None:
    sys.stdout.writelines(
        f"{line}\n" for line in ([json.dumps(document)] if options.json else lines)
    )


@contextlib.contextmanager
def cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise Error("--scheduler needs Dask: install the 'dask' extra of pysat-zdd") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise Error(f"can't reach the Dask scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)
