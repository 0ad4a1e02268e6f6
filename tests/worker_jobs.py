"""Functions for worker processes, which must be able to import them."""

import os
import time


def evaluate(expression, _talk, _request):
    return eval(expression)


def open_files():
    names = [f"/proc/self/fd/{number}" for number in os.listdir("/proc/self/fd")]
    raise LookupError(sorted(os.readlink(it)[:5] for it in names if os.path.lexists(it)))


def add_up(talk, total):
    while (more := talk(total)) is not None:
        total += more
    return "done"


def sleep(talk):
    talk(None)
    time.sleep(600)
