"""Slow imports on a thread of their own, so that limits hold and a rival's answer is heard."""

from __future__ import annotations

import contextlib
import importlib
import os
import threading

_threads: dict[str, threading.Thread] = {}
_lock = threading.Lock()


def _import(module: str) -> None:
    with contextlib.suppress(Exception):  # the caller's own import reports it
        importlib.import_module(module)


def importing(module: str) -> threading.Thread:
    with _lock:
        if module not in _threads:
            thread = _threads[module] = threading.Thread(
                target=_import, args=[module], daemon=False
            )
            with contextlib.suppress(RuntimeError):  # no thread is to be had
                thread.start()
        return _threads[module]


def _before_fork() -> None:
    """A child would wait forever for an import that was under way."""
    _lock.acquire()
    for thread in _threads.values():
        if thread.is_alive() and thread is not threading.current_thread():
            thread.join()


os.register_at_fork(
    before=_before_fork, after_in_parent=_lock.release, after_in_child=_lock.release
)
