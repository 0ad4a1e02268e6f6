import bz2
import gzip
import io
import itertools
import lzma
import pickle
from contextlib import nullcontext

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import corpus, untidy_clauses
from pysat.formula import CNF

from pysat_zdd import DimacsError, DimacsWarning, FileError, read_dimacs, write_dimacs

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "c café\np cnf 4 3\n1 -2 0\n2 3 0\n-3 0\n"
CLAUSES = [[1, -2], [2, 3], [-3]]


def read(text, **options):
    return read_dimacs(io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options)


@pytest.mark.parametrize(
    "text",
    [
        *(pack(CLEAN.encode()) for pack in (gzip.compress, bz2.compress, lzma.compress)),
        *map(CLEAN.encode, ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]),
        gzip.compress(CLEAN.encode("utf-16")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "\n  c café\n\tP  CNF\t4 3 \n\n 1\t-2 0\n2 3 0\n\n-3 0",
        "p cnf 4 3\n1\nc café\n-2\n0 2 3 0 -3 0\n",
        "p cnf 4 3\n1 -2 0 c café\n+2 3 0\n-3 0\n",
        CLEAN + "%\n0\n\n",
        lzma.compress(CLEAN.encode(), lzma.FORMAT_ALONE),
        "p cnf 4 3c café\n1 -2 0\n2 3 0\n-3 0",
        "p cnf 4 3 2\n1 -2c café\n0 2 3 0\n-3 0",
        CLEAN + "\x1a",
        CLEAN.removesuffix(" 0\n") + "\n",
    ],
    ids=itertools.count(),
)
def test_as_the_clean_file(text):
    cnf = read(text)
    assert (type(cnf), cnf.clauses, cnf.nv, cnf.comments) == (CNF, CLAUSES, 4, ["c café"])


@pytest.mark.parametrize(
    ("text", "clauses", "nv"),
    [
        ("p cnf 1 2\n1 0\n0\n", [[1], []], 1),
        ("1 -2 0\n3\n", [[1, -2], [3]], 3),
        ("p cnf 0 0\n", [], 0),
        ("p cnf 9 3\n1 1 0 2 -2 0 1 1 0", [[1, 1], [2, -2], [1, 1]], 9),
        ("p cnf 2147483647 1\n-2147483647 0", [[-2147483647]], 2147483647),
    ],
)
def test_accepted(text, clauses, nv):
    cnf = read(text)
    assert (cnf.clauses, cnf.nv) == (clauses, nv)


def test_more_than_the_header_says():
    with pytest.warns(DimacsWarning, match="says 1 clauses, but the file has 2"):
        assert read("p cnf 2 1\n1 0\n2 0\n").clauses == [[1], [2]]
    with pytest.warns(DimacsWarning, match="says 2 variables, but the file has 7"):
        assert read("p cnf 2 1\n1 -7 0\n").nv == 7


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("p cnf 3 3\n1 0\n2 0\n", 3, "says 3 clauses, but the file ends after 2"),
        ("p cnf 3 2\n1 2\n3\n", 3, "says 2 clauses, but the file ends after 1"),
        ("p wcnf 2 1 9\n9 1 0\n", 1, "WCNF"),
        ("c new style\nh 1 2 0\n", 2, "WCNF"),
        ("p cnf 2 1\r\ne 1 0\r\n1 2 0\r\n", 2, "QDIMACS"),
        ("p cnf 2 1\rx1 2 0\r", 2, "XOR"),
        ("p cnf+ 2 1\n1 2 <= 1\n", 1, "cardinality"),
        ("p cnf 23 3\n1 0\n2 0\n-1 -2", 4, "may be cut off"),
        ("p cnf 2 1\n1 2 0\n-1 0\n0\n", 4, "lone 0"),
        ("<html>", 1, "HTML"),
        ("hello", 1, "'hello'"),
        ("1 2.5 0", 1, "'2.5'"),
        ("1 - 2 0", 1, "'-'"),
        ("1 -0", 1, "'-0'"),
        ("1-2 0", 1, "'1-2'"),
        ("2147483648 0", 1, "highest variable"),
        ("p cnf 2\n", 1, "number of clauses"),
        ("p cnf 99999999999999999999999 1\n", 1, "limit"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", 3, "second header"),
        ("p cnf 2 1\n1 0\n%\n2 0\n", 4, "end marker"),
        (gzip.compress(CLEAN.encode())[:-9], None, "damaged"),
        (lzma.compress(CLEAN.encode())[:-9], None, "damaged"),
        ("", None, "no header and no clause"),
        ("1 2 3\n4 5 6\n", None, "not DIMACS"),
        ("1 2c 0", 1, "'2c'"),
        ("p cnf 2 1 1 2 0", 1, "end of the header"),
        ("c only a comment", None, "no header and no clause"),
        (b"BZh9garbage", None, "damaged"),
        (b"PK\x03\x04", None, "zip"),
    ],
    ids=itertools.count(),
)
def test_errors_name_file_line_and_cause(tmp_path, text, line, cause):
    path = tmp_path / "bad.cnf"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    with pytest.raises(DimacsError) as caught:
        read_dimacs(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, ValueError) and error.line == line
    assert cause in str(error) and str(path) in str(error)


def test_a_surplus_zero_is_named():
    with pytest.warns(DimacsWarning, match="line 6: a lone 0"):
        assert read(CLEAN + "0\n").clauses == CLAUSES


def test_a_name_never_promises_a_packing_that_is_not_there(tmp_path):
    write_dimacs(CLAUSES, tmp_path / "f.LZMA")
    assert lzma.decompress((tmp_path / "f.LZMA").read_bytes(), lzma.FORMAT_ALONE)[:5] == b"p cnf"
    with pytest.raises(ValueError, match="can't pack"):
        write_dimacs(CLAUSES, tmp_path / "f.zst")
    assert len(list(tmp_path.iterdir())) == 1


def test_force_reads_on():
    with pytest.warns(DimacsWarning, match="says 3 clauses"):
        assert read("p cnf 3 3\n1 0\n2 3", force=True).clauses == [[1], [2, 3]]


def test_the_unpacked_size_has_a_limit(monkeypatch):
    monkeypatch.setattr("pysat_zdd._formats.text.max_unpacked_bytes", lambda: 2**20)
    with pytest.raises(DimacsError, match="over 1 MiB"):
        read(gzip.compress(b" " * 2**24))


def test_a_missing_file(tmp_path):
    with pytest.raises(FileError, match="No such file"):
        read_dimacs(tmp_path / "none.cnf")


@given(
    untidy_clauses(50), st.lists(st.text()), st.sampled_from(["", ".gz", ".bz2", ".xz", ".lzma"])
)
def test_written_files_read_back_whatever_the_comments(tmp_path, clauses, comments, suffix):
    cnf = CNF(from_clauses=clauses)
    cnf.comments = [*comments, "x\n1 0\r2 0\x853 0\u20284 0"]
    write_dimacs(cnf, tmp_path / f"out.cnf{suffix}")
    assert read_dimacs(tmp_path / f"out.cnf{suffix}").clauses == clauses
    assert CNF(from_file=str(tmp_path / f"out.cnf{suffix}")).clauses == clauses


@pytest.mark.parametrize(("path", "row"), corpus("satlib", "features", "hard/urq"))
def test_corpus_sizes(path, row):
    has_lone_zero = path.name.startswith("pret")
    with pytest.warns(DimacsWarning, match="a lone 0") if has_lone_zero else nullcontext():
        cnf = read_dimacs(path)
    assert (cnf.nv, len(cnf.clauses)) == (int(row["variables"]), int(row["clauses"]))
