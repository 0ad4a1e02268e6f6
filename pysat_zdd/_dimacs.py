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
from typing import IO, Any

from pysat.formula import CNF

from . import _arguments, _machine
from ._annotations import Annotated, comment_lines
from ._arguments import Clauses, Path
from ._errors import DimacsError, DimacsWarning, InputError
from ._files import OutputFile, file_errors
from ._flat import Dimacs, Flat
from ._native import Kind, Status, Task, run_inline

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


def read_dimacs(source: Path | IO[bytes] | IO[str], *, force: bool = False) -> CNF:
    r"""Reads a DIMACS CNF file from a path or a stream, plain or packed (gzip, bzip2, xz, lzma).

    A file with fewer clauses than its header says is an error unless `force` is set.

    >>> import io
    >>> cnf = read_dimacs(io.StringIO("p cnf 5 2\n1 -2\n0 3 0\n%\n0\n"))
    >>> cnf.clauses, cnf.nv
    ([[1, -2], [3]], 5)
    """
    dimacs = load(source, force)
    cnf = CNF()
    cnf.clauses, cnf.nv, cnf.comments = (
        _arguments.unflatten(dimacs.formula),
        dimacs.nv,
        dimacs.comments,
    )
    _arguments.reserve(cnf.nv)
    return cnf


def load(source: Any, force: bool) -> Dimacs:
    name, text = read_text(source)
    outcome = run_inline(Task(Kind.READ_DIMACS, text=text))
    if outcome.status == Status.BAD_INPUT:
        raise DimacsError(name, outcome.numbers[0], outcome.text)
    variables, clauses, highest, last_line, unterminated, surplus_line = outcome.numbers
    found = len(outcome.formula)
    if not found and clauses < 0 and not force:
        cause = "the file has no header and no clause (the empty formula is 'p cnf 0 0')"
        raise DimacsError(name, None, cause)
    if clauses < 0 and found == unterminated and not force:
        cause = "no header, and no 0 that ends a clause: this is not DIMACS CNF"
        raise DimacsError(name, None, f"{cause} (force=True or --force reads it as one clause)")
    if surplus_line:
        message = f"{name}, line {surplus_line}: a lone 0 after the header's last clause is ignored"
        warnings.warn(f"{message}; some solvers read the empty clause", DimacsWarning, stacklevel=3)
    if found < clauses and not force:
        raise DimacsError(
            name,
            last_line,
            f"the header says {clauses} clauses, but the file ends after {found}"
            f"{', the last without its 0' if unterminated else ''}: it is cut off or lacks zeros "
            "(force=True or --force reads it anyway)",
        )
    for what, said, seen in (
        ("clauses", clauses, found),
        ("variables", variables, max(highest, variables)),
    ):
        if said >= 0 and said != seen:
            message = f"{name}: the header says {said} {what}, but the file has {seen}"
            warnings.warn(message, DimacsWarning, stacklevel=3)
    comments = [_decode_comment(line) for line in outcome.data.split(b"\n")[:-1]]
    formula = Flat(outcome.formula.literals, outcome.formula.sizes)
    return Dimacs(formula, max(variables, highest), comments)


def max_unpacked_bytes() -> int:
    """As lists of integers, clauses take about ten times the room of their text."""
    return _machine.default_memory() // 8


def read_text(source: Any) -> tuple[str, bytes | bytearray]:
    """The source's name, and its contents unpacked and in an encoding that extends ASCII."""
    if hasattr(source, "read"):
        name = str(getattr(source, "name", "<stream>"))
        with file_errors(name):
            data = _read_all(source, name)
    else:
        name = _arguments.path(source, "the file")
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


def write_dimacs(formula: Clauses, path: Path) -> None:
    """Writes a formula and its comments. The file is replaced whole, or left as it was.

    A name that ends in .gz, .bz2, .xz or .lzma gives a packed file.

    >>> import os, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_dimacs([[1, -2]], os.path.join(folder, "small.cnf.gz"))
    ...     read_dimacs(os.path.join(folder, "small.cnf.gz")).clauses
    [[1, -2]]
    """
    flat, nv = _arguments.flatten(formula)
    with OutputFile(_arguments.path(path, "path")) as file:
        write_chunks(file, dimacs_chunks(flat, nv, Annotated.of(formula).written(nv)))
        file.commit()
