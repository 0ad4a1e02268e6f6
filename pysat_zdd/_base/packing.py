"""Packed files: told by their content when they are read, and by their name when written."""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from typing import IO, Any

from .errors import InputError

MAGIC_BYTES = 6

_MODULES = {
    b"\x1f\x8b": "gzip",
    b"BZh": "bz2",
    b"\xfd7zXZ\x00": "lzma",
    b"\x5d\x00\x00": "lzma",  # the format before xz
}
_LZMA_ALONE = 2
# Proofs can have gigabytes, so the levels are the quick ones.
_PACKERS: dict[str, tuple[str, dict[str, int]]] = {
    ".gz": ("gzip", {}),
    ".bz2": ("bz2", {}),
    ".xz": ("lzma", {"preset": 1}),
    ".lzma": ("lzma", {"preset": 1, "format": _LZMA_ALONE}),
}
_UNWRITABLE = (".zip", ".zst", ".7z")


def unpacker(start: bytes | bytearray) -> Callable[[IO[bytes]], Any] | None:
    """What opens a stream with these first bytes, if it is packed."""
    name = next((name for magic, name in _MODULES.items() if start.startswith(magic)), None)
    return import_module(name).open if name else None


def packer(path: str) -> Callable[[IO[bytes]], Any] | None:
    """What wraps a stream so that it gets the packing that the name asks for, if any."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in _UNWRITABLE:
        raise InputError(f"can't pack {path}: choose from {', '.join(_PACKERS)}")
    if suffix not in _PACKERS:
        return None
    name, options = _PACKERS[suffix]
    if name == "gzip":  # it would store the time, and the hidden name of the unfinished file
        return lambda stream: import_module(name).GzipFile("", "wb", 3, stream, mtime=0)
    return lambda stream: import_module(name).open(stream, "wb", **options)


def format_suffix(path: str) -> str:
    """The ending that names the format, in lower case: ".lrat" for "p.LRAT.gz"."""
    stem, suffix = os.path.splitext(path.lower())
    return os.path.splitext(stem)[1] if suffix in _PACKERS else suffix
