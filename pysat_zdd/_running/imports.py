"""Slow imports on a thread of their own, where Ctrl-C can't leave them half done."""

from __future__ import annotations

import contextlib
import importlib
import os
import threading
import warnings
from collections.abc import Iterator
from contextvars import ContextVar

from . import effort

_threads: dict[str, threading.Thread] = {}
_failures: dict[str, str] = {}  # the cause, until it has been reported
_lock = threading.Lock()
_child_may_import = ContextVar("child_may_import", default=True)


def _import(module: str) -> None:
    try:
        importlib.import_module(module)
    except Exception as error:
        _failures[module] = f"{type(error).__name__}: {error}"


def finish(thread: threading.Thread) -> None:
    if thread.is_alive():
        thread.join()


def has_loaded(module: str) -> bool:
    """Once its thread has ended."""
    if module not in _failures:
        _import(module)  # in case no thread was to be had
    if cause := _failures.get(module):
        _failures[module] = ""
        message = f"{module} can't be imported ({cause}); the other plans go on without it"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
    return module not in _failures


def importing(module: str) -> threading.Thread:
    # Its hook for forks takes a lock that imports need. Hooks run last first, so ours must follow.
    importlib.import_module("logging")
    with _lock:
        if not _threads:
            os.register_at_fork(before=_finish_imports)
        if module not in _threads:
            thread = _threads[module] = threading.Thread(
                target=_import, args=[module], daemon=False
            )
            with contextlib.suppress(RuntimeError):  # no thread is to be had
                thread.start()
        return _threads[module]


def under_way() -> list[threading.Thread]:
    return [thread for thread in list(_threads.values()) if thread.is_alive()]


@contextlib.contextmanager
def not_awaited() -> Iterator[None]:
    """For a fork whose child needs none of these modules. Waiting ignores limits and Ctrl-C."""
    token = _child_may_import.set(False)
    try:
        yield
    finally:
        _child_may_import.reset(token)


def _finish_imports() -> None:
    """A child would wait forever for an import that was under way."""
    for thread in under_way() if _child_may_import.get() else ():
        if thread is not threading.current_thread():
            thread.join(effort.LONGEST_IMPORT)


def _renew_lock() -> None:
    global _lock
    _lock = threading.Lock()


os.register_at_fork(after_in_child=_renew_lock)
