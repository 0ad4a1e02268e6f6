"""The spellings that other programs write, each also as people save it."""

import gzip
import io
import json
import lzma
from fractions import Fraction

import pytest

from pysat_zdd import DimacsError, InputError, count, read, read_dimacs, solve

pytestmark = pytest.mark.filterwarnings("error")

TWO = "p cnf 2 1\n1 2 0\n"
WAYS_TO_SAVE = [
    lambda text: text.encode(),
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r").encode("utf-32"),
    lambda text: text.replace("\n", " \n\n\t").encode("utf-16"),
    lambda text: gzip.compress(text.replace(" ", "\t").encode()),
    lambda text: lzma.compress(text.replace(" ", "  ").encode("utf-16-be")),
]


@pytest.mark.parametrize("saved", WAYS_TO_SAVE)
@pytest.mark.parametrize(
    ("text", "models"),
    [
        ("c p weight 1 0.3 0\n" + TWO, "13/10"),
        ("c weights 0.25 0.5 1 1 1 1\np cnf 3 2\n1 2 0\n-1 3 0\n", "3/2"),
        ("p cnf 2 1\nw 1 0.25\nw 2 0.75\n1 2 0\n", "13/16"),
        ("p cnf 2 1\nw 1 0.25\nw 2 -1\n1 2 0\n", "5/4"),
        ("p cnf 2 1\nw 1 0.25\n1 2 0\n", "5/8"),
        ("p wcnf 2 1\nw 1 0.25 0\nw -1 0.5 0\n1 2 0\n", "1"),
        ("p pcnf 2 1 1\nvp 1 0\n1 2 0\n", "2"),
        ("c MUST MUTIPLY BY 2**3\n" + TWO, "24"),
        ("c DIVIDE BY 2**2\n" + TWO, "3/4"),
        ("c MUST MULTIPLY BY 3/10 0\n" + TWO, "9/10"),
        ("c MUST MULTIPLY BY 0.5\n" + TWO, "3/2"),
        ("* w 1 0.25\n+1 x1 +1 x2 >= 1 ;\n", "5/4"),
        ("+1e+06 x1 +250000 x2 >= 1000000 ;\n", "2"),
        ("+2.0 x1 +1 x2 >= 2.5e1 ;\n", "0"),
        ("* xor x1 x2 1\n+1 x1 +1 x2 >= 2 ;\n", "0"),
        ("* xor x1 x2 0\n+1 x1 +1 x2 >= 1 ;\n", "1"),
        ('+1 "on[0]" +1 "on[1]" >= 1 ;\n', "3"),
        ("preserved: x1 ;\n+1 x1 +1 x2 >= 1 ;\n", "2"),
        ("cover: +1 x1 +1 x2 >= 1 ;\n", "3"),
        ("+ -1 x1 + -1 x2 >= -1 ;\n", "3"),
        ("min: +1 x1 -2 x3 ;\n+1 x1 +1 x2 >= 1 ;\n", "6"),
        ("max: +1 x1 ;\n+1 x1 +1 x2 >= 1 ;\n", "3"),
    ],
)
def test_counts(text, models, saved):
    assert count(read(io.BytesIO(saved(text))), exact=True) == Fraction(models)


@pytest.mark.parametrize("saved", WAYS_TO_SAVE)
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p cnf 23 3\n1 0\n2 0\n-1 -2", "cut off"),
        ("p cnf+ 14 1\n1 2 3 <= 1", "cut off"),
        ("p cnf 2 1\n1 2 0\n-1 0\n0\n", "lone 0"),
        ("+1.000 x1 >= 1 ;\n", "1.000"),
        ("+1e-1 x1 >= 1 ;\n", "whole number"),
        ("p cnf 2 1\nw 1\n1 2 0\n", "a literal and a weight"),
    ],
)
def test_what_is_ambiguous_is_refused(text, cause, saved):
    with pytest.raises(DimacsError, match=cause):
        read(io.BytesIO(saved(text)))


def test_force_reads_a_last_line_that_may_be_cut_off():
    assert read(io.StringIO("p cnf 2 2\n1 0\n-1 -2"), force=True).clauses == [[1], [-1, -2]]


@pytest.mark.parametrize("name", ["wishes.wcnf", "wishes.WCNF.gz"])
def test_a_name_that_says_wcnf_is_never_read_as_clauses(tmp_path, name):
    text = b"3 1 2 0\n5 -1 0\n5 -2 0\n"
    (tmp_path / name).write_bytes(gzip.compress(text) if name.endswith("gz") else text)
    wishes = read(tmp_path / name)
    assert (wishes.soft, wishes.wght) == ([[1, 2], [-1], [-2]], [3, 5, 5])
    with pytest.raises(DimacsError, match="WCNF"):
        read_dimacs(tmp_path / name)


def test_solve_does_not_ignore_an_objective():
    with pytest.raises(InputError, match="objective"):
        solve(read(io.StringIO("min: +1 x1 ;\n+1 x1 +1 x2 >= 1 ;\n")))


@pytest.mark.parametrize("comment", ["c 3 variables, 2 clauses", "c 3 pigeons", "c 1 2 3"])
def test_a_tally_names_no_variable(cli, comment):
    assert cli("enumerate -", f"{comment}\np cnf 3 3\n1 0\n2 0\n-3 0\n")[1] == "1 2 -3 0\n"


def test_numbers_never_mean_another_variable_than_their_name(cli):
    text = "+1 x2 >= 1 ;\n+1 x0 +1 x1 <= 0 ;\n"
    answer = json.loads(cli("solve - --json", text)[1])
    assert [answer["names"][str(x)] for x in answer["model"] if x > 0] == ["x2"]
    assert cli("solve - --assumptions x2", text)[0] == 10
    code, _, err = cli("solve - --assumptions 2", text)
    assert code == 2 and "ambiguous" in err


def test_names_with_commas_are_quoted(cli):
    text = "c 1 edge(a,b)\nc 2 Disk 1,5 TB\nc 3 plain\np cnf 3 3\n1 0\n-2 0\n3 0\n"
    assert cli("sample -", text)[1] == '"edge(a,b)","-Disk 1,5 TB",plain\n'
    assert cli('enumerate - --project "edge(a,b)",plain', text)[1] == '"edge(a,b)",plain\n'
    assert cli("count - --assumptions -edge(a,b)", text)[1] == "0\n"
