"""The package's log."""

from __future__ import annotations

import sys

NAME = "pysat_zdd"


def log(message: str, *arguments: object) -> None:
    """`logging` is slow to import, and nobody can be listening before the program has done that."""
    if "logging" in sys.modules:
        import logging

        logging.getLogger(NAME).info(message, *arguments)
