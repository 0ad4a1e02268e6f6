"""The text of a file or a stream, unpacked and in UTF-8."""

from __future__ import annotations

import codecs
import io
import json
import lzma
import zlib
from typing import Any

from .._base import checks, machine, packing
from .._base.errors import DimacsError
from .._base.files import file_errors

UNPACKING_ERRORS = (OSError, EOFError, lzma.LZMAError, zlib.error)

_CHUNK = 1 << 22
_OTHER_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z"}

# The name of a handler for bytes that are no Unicode: older files have comments in Latin-1.
_AS_LATIN_1 = "pysat-zdd latin-1"


def _as_latin_1(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error(_AS_LATIN_1, _as_latin_1)


def max_unpacked_bytes() -> int:
    """As lists of integers, clauses take about ten times the room of their text."""
    return machine.default_memory() // 8


def read_text(source: Any) -> tuple[str, bytes]:
    """The source's name, and its text."""
    if hasattr(source, "read"):
        name = str(getattr(source, "name", "<stream>"))
        with file_errors(name):
            data = _read_all(source, name)
    else:
        name = checks.path(source, "the file")
        with file_errors(name), open(name, "rb") as file:
            data = _read_all(file, name)
    if unpack := packing.unpacker(data):
        try:
            with unpack(io.BytesIO(data)) as stream:
                data = _read_all(stream, name)
        except UNPACKING_ERRORS as error:
            raise DimacsError(name, None, f"the packed file is damaged: {error}") from None
    for magic, archive in _OTHER_ARCHIVES.items():
        if data.startswith(magic):
            raise DimacsError(name, None, f"this is a {archive} file: unpack it first")
    return name, data.decode(json.detect_encoding(data), _AS_LATIN_1).encode()


def _read_all(stream: Any, name: str) -> bytearray:
    data = bytearray()
    try:
        while chunk := stream.read(_CHUNK):
            data += chunk.encode(errors="replace") if isinstance(chunk, str) else chunk
            if len(data) > max_unpacked_bytes():
                limit = f"{max_unpacked_bytes() / 2**20:,.0f} MiB"
                raise DimacsError(name, None, f"over {limit} of text, too much for this memory")
    except UnicodeDecodeError as error:
        raise DimacsError(name, None, f"{error}; open the file in binary mode") from None
    return data
