"""DIMACS files: unpacking, decoding, the header's promises, and writing."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import os
import warnings
import zlib
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from .._base import checks, machine
from .._base.errors import DimacsError, DimacsWarning, InputError
from .._base.files import OutputFile, file_errors
from .._base.flat import Dimacs, Flat
from .._binding.formats import ReadDimacs, Sense, TextRead
from .._binding.jobs import Status, run_inline
from .annotations import comment_lines

_CHUNK = 1 << 22
_UNPACKERS: dict[bytes, Any] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
    b"\x5d\x00\x00": lzma.open,  # the format before xz
}
_PACKERS: dict[str, Any] = {
    ".gz": gzip.compress,
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
    ".lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE),
}
_UNWRITABLE = (".zip", ".zst", ".7z")
_OTHER_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z"}


def load(source: Any, force: bool) -> Dimacs:
    name, text = read_text(source)
    return checked(name, run_inline(ReadDimacs(text)), force)


def checked(name: str, read: TextRead, force: bool) -> Dimacs:
    if read.status == Status.BAD_INPUT:
        raise DimacsError(name, read.last_line, read.cause.decode())
    variables, clauses, found = read.declared_variables, read.declared_clauses, len(read.formula)
    # Some writers count the XOR lines in the header, and some do not.
    if found + len(read.senses) - read.senses.count(Sense.ODD) == clauses:
        clauses += read.senses.count(Sense.ODD)
    found += len(read.senses)
    nv = max(variables, read.highest_variable)
    if not found and not read.has_header and not force:
        cause = "the file has no header and no clause (the empty formula is 'p cnf 0 0')"
        raise DimacsError(name, None, cause)
    if not read.has_header and found == read.lacks_last_zero and not force:
        cause = "no header, and no 0 that ends a clause: this is not DIMACS CNF"
        raise DimacsError(name, None, f"{cause} (force=True or --force reads it as one clause)")
    if line := read.surplus_zero_line:
        message = f"{name}, line {line}: a lone 0 after the header's last clause is ignored"
        warnings.warn(f"{message}; some solvers read the empty clause", DimacsWarning, stacklevel=4)
    if found < clauses and not force:
        raise DimacsError(
            name,
            read.last_line,
            f"the header says {clauses} clauses, but the file ends after {found}"
            f"{', the last without its 0' if read.lacks_last_zero else ''}: it is cut off or "
            "lacks zeros (force=True or --force reads it anyway)",
        )
    for what, said, seen in (
        ("clauses", clauses, found),
        ("variables", variables, nv),
    ):
        if read.has_header and said != seen:
            message = f"{name}: the header says {said} {what}, but the file has {seen}"
            warnings.warn(message, DimacsWarning, stacklevel=4)
    return Dimacs(read.formula, nv, comments_of(read))


def comments_of(read: TextRead) -> list[str]:
    return [_decode_comment(line) for line in read.comments.split(b"\n")[:-1]]


def max_unpacked_bytes() -> int:
    """As lists of integers, clauses take about ten times the room of their text."""
    return machine.default_memory() // 8


def read_text(source: Any) -> tuple[str, bytes | bytearray]:
    """The source's name, and its contents unpacked and in an encoding that extends ASCII."""
    if hasattr(source, "read"):
        name = str(getattr(source, "name", "<stream>"))
        with file_errors(name):
            data = _read_all(source, name)
    else:
        name = checks.path(source, "the file")
        with file_errors(name), open(name, "rb") as file:
            data = _read_all(file, name)
    for magic, unpack in _UNPACKERS.items():
        if data.startswith(magic):
            try:
                with unpack(io.BytesIO(data)) as stream:
                    data = _read_all(stream, name)
            except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
                raise DimacsError(name, None, f"the packed file is damaged: {error}") from None
            break
    for magic, archive in _OTHER_ARCHIVES.items():
        if data.startswith(magic):
            raise DimacsError(name, None, f"this is a {archive} file: unpack it first")
    return name, _transcode(data, name)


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


def _transcode(data: bytearray, name: str) -> bytes | bytearray:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data[:2].count(0) == 1:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        return data[3:] if data.startswith(codecs.BOM_UTF8) else data
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        raise DimacsError(name, None, f"not text, or damaged {encoding}: {error.reason}") from None


def _decode_comment(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("latin-1")


def dimacs_chunks(formula: Flat, nv: int, comments: Iterable[object]) -> Iterator[bytes]:
    head = [*comment_lines(comments), f"p cnf {nv} {len(formula)}\n"]
    yield "\n".join(head).encode(errors="replace")
    lines = (" ".join([*map(str, clause), "0\n"]) for clause in formula)
    while chunk := "".join(islice(lines, 1 << 16)):
        yield chunk.encode()


def write_chunks(file: OutputFile, chunks: Iterable[bytes]) -> None:
    """Packs them if the file's name asks for it."""
    suffix = os.path.splitext(file.path)[1].lower()
    if suffix in _UNWRITABLE:
        raise InputError(f"can't pack {file.path}: choose from {', '.join(_PACKERS)}")
    pack = _PACKERS.get(suffix)
    for chunk in [pack(b"".join(chunks))] if pack else chunks:
        file.write(chunk)
