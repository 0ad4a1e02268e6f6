"""OPB, CNF+, KNF and XOR lines, as people save them."""

import gzip
import io
import json
import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.formula import CNF, CNFPlus

from pysat_zdd import DimacsError, DimacsWarning, count, eliminate, encode, read, read_dimacs, solve

OPB = "* #variable= 4 #constraint= 2\n* a comment\n+1 x1 +1 ~x2 >= 1 ;\n+2 x1 -3 x3 = -1 ;\n"
KNF = "c a comment\np knf 4 2\n1 -2 0\nk 2 1 2 -3 0\n"
PLUS = "c a comment\np cnf+ 4 3\n1 -2 0\n1 2 -3 >= 2\nw 2*1 3*-4 <= 4\n"
XOR = "c a comment\np cnf 9 2\n1 -2 0\nx1 2 -3 4 5 6 7 8 0\n"


def parsed(text, **options):
    cnf = read(io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options)
    return type(cnf), cnf.nv, cnf.clauses, getattr(cnf, "atmosts", None)


def test_each_format():
    assert parsed(OPB) == (CNFPlus, 4, [[1, -2]], [[[-1, 3], 3, [2, 3]], [[1, -3], 2, [2, 3]]])
    assert parsed(KNF) == (CNFPlus, 4, [[1, -2]], [[[-1, -2, 3], 1]])
    assert parsed(PLUS)[2:] == (
        CNFPlus(from_string=PLUS).clauses,
        CNFPlus(from_string=PLUS).atmosts,
    )
    assert parsed("p cnf 2 1\n1 2 0\n") == (CNF, 2, [[1, 2]], None)
    assert parsed(XOR)[0] is CNF and count(read(io.StringIO(XOR))) == 2**9 * 3 // 8


@pytest.mark.parametrize("text", [OPB, KNF, PLUS, XOR], ids=["opb", "knf", "cnf+", "xor"])
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", " \n\n\t").encode("utf-16"),
        lambda text: text.replace(" ", "\t").encode(),
        lambda text: gzip.compress(text.replace("a comment", "café").encode("latin-1")),
    ],
)
def test_as_people_save_them(text, saved):
    assert parsed(saved(text)) == parsed(text)


@pytest.mark.parametrize(
    "text",
    [
        "+2 x1 -3 x2 >= -1 ;",
        "+2*x1 -3*x2 >= -1;",
        "2 v1 - 3 v2>=-1;",
        "min: ;\n@label 2 x1\n* between\n-3 x2\n>=\n-1\n;;",
        "-2 x1 +3 x2 ≤ 1 ;",
        "2 x1 +3 ~x2 > 1 ;",
        "2*cat -3*dog[2] >= -1;",
    ],
)
def test_spellings_of_opb(text):
    assert parsed(text)[1:] == (2, [], [[[-1, 2], 3, [2, 3]]])


@given(st.integers(0, 2**32))
def test_what_is_read_has_the_models_of_what_is_written(seed):
    rng, top = random.Random(seed), random.Random(seed).choice([2, 10**19])
    terms = [(rng.randint(-top, top), rng.choice(["", "~"]), rng.randint(1, 5)) for _ in range(6)]

    def value(bits):
        return sum(weight * (bits[variable - 1] != bool(sign)) for weight, sign, variable in terms)

    values = list(map(value, product((False, True), repeat=5)))
    relation, bound = rng.choice([">=", "<=", "==", ">", "<"]), rng.choice(values)
    written = " ".join(f"{weight:+} {sign}x{variable}" for weight, sign, variable in terms)
    plus = read(io.StringIO(f"* #variable= 5 #constraint= 1\n{written} {relation} {bound} ;"))
    assert count(plus) == sum(eval(f"{it} {relation} {bound}") for it in values)


def test_a_coefficient_past_pythons_limit_on_digits():
    (atmost,) = parsed(f"+1{'0' * 5000} x1 +1 x2 <= 5 ;")[3]
    assert atmost[2][0] - 10**5000 == 0


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("p cnf+ 14 1\n1 2 3 <= 1", 2, "may be cut off"),
        ("* c\n[2] +1 x1 >= 1 ;", 2, "a soft constraint"),
        ("* c\n+1.5 x1 >= 1 ;", 2, "a coefficient that is a whole number, found '1.5'"),
        ("+1 x1 >= 1\n+1 x2 >= 1 ;", 1, "';' after the bound"),
        ("+1 x1 >= 1 ;\n+1 x2 >= 1", 2, "lacks its ';'"),
        ("+1 x1 >= 1 ;\n+1 x2 +1", 2, "cut off"),
        ("* #variable= 2 #constraint= 2\n+1 x1 >= 1 ;\n", 2, "says 2 constraints"),
        ("* #variable= 99999999999 #constraint= 2\n", 1, "past the limit"),
        (f"* c\n{'9' * 100_001} x1 >= 1 ;", 2, "over 100,000 digits"),
        ("* only a comment\n", None, "no constraint"),
        ("p knf 3 1\nk 2 1 2\n", 2, "lacks its 0"),
        ("p knf 3 2\nk 2 1 2 0\n", 2, "says 2 clauses"),
        ("p cnf+ 3 1\n1 2 <= x\n", 2, "a bound"),
        ("p cnf+ 3 1\nw 2*1 3 <= 1\n", 2, r"'\*' and a literal"),
        ("p cnf+ 3 1\n1 2 <= 1 2\n", 2, "the end of the line"),
    ],
    ids=lambda it: str(it)[:30],
)
def test_errors_name_the_line_and_the_cause(text, line, cause):
    with pytest.raises(DimacsError, match=cause) as caught:
        parsed(text)
    assert caught.value.line == line


@pytest.mark.parametrize("text", ["* c\n\n+1 x1 x2 >= 1 ;", "+1*x1*x2 >= 1 ;"])
def test_a_product_is_read_in_either_spelling(text):
    assert solve(read(io.BytesIO(text.encode()))).model[:2] == [1, 2]


def test_a_header_that_says_too_little_is_a_warning_and_force_reads_on():
    with pytest.warns(DimacsWarning, match="says 1 constraints, but the file has 2"):
        assert parsed(OPB.replace("#constraint= 2", "#constraint= 1")) == parsed(OPB)
    assert parsed(OPB.rstrip(" ;\n"), force=True) == parsed(OPB)
    assert parsed(XOR.replace("9 2", "9 1")) == parsed(XOR)


def test_what_takes_only_clauses_says_so():
    with pytest.raises(DimacsError, match="cardinality"):
        read_dimacs(io.StringIO(KNF))
    with pytest.raises(TypeError, match=r"encode\(formula\)"):
        eliminate(read(io.StringIO(KNF)))


def test_answers_are_in_the_formats_own_words(cli):
    def answer(text):
        code, out, _ = cli("solve -", text)
        return code, [line for line in out.splitlines() if line[0] != "c"]

    assert answer("+2 x1 -3 x2 = 2 ;") == (10, ["s SATISFIABLE", "v x1 -x2"])
    assert answer("+2*cat -3*dog = 2 ;") == (10, ["s SATISFIABLE", "v cat -dog"])
    assert answer("+2 x1 -3 x2 = 1 ;") == (20, ["s UNSATISFIABLE"])
    assert answer("p knf 3 1\nk 3 1 -2 3 0\n") == (10, ["s SATISFIABLE", "v 1 -2 3 0"])
    assert len(json.loads(cli("solve - --json", XOR)[1])["model"]) == 9
    assert cli("count -", KNF)[1] == "6\n"


def test_a_proof_is_about_the_encoding(cli, tmp_path):
    (tmp_path / "f.opb").write_text("2 x1 +3 x2 +4 x3 +5 x4 = 13 ;")
    assert cli("solve f.opb --proof p.lrat")[0] == 20
    assert cli("encode f.opb -o f.cnf")[0] == cli("stats f.opb")[0] == 0
    assert read_dimacs(tmp_path / "f.cnf").clauses == encode(read(tmp_path / "f.opb")).clauses
    assert cli("check f.opb p.lrat")[0] == cli("check f.cnf p.lrat")[0] == 0
    assert "pysat-zdd encode" in cli("eliminate f.opb -o -")[2]


def test_fresh_variables_are_never_taken_for_the_users(cli):
    text = "p cnf 6 1\nx1 2 3 4 5 6 0\n"
    assert "raise the number" in cli("solve - --assumptions 1,2,3,4,7", text)[2]
    assert cli("count -", "c p show 1 2 3 4 7 0\n" + text)[1] == "32\n"


def test_an_empty_clause_after_an_xor_line():
    assert [] in parsed("p cnf 2 2\nx1 2 0\n1 0\n0\n")[2]


def test_a_first_line_that_misleads():
    assert parsed("1 2 0 c x = 3;\n-1 0\n")[2] == [[1, 2], [-1]]
    assert parsed("+1 a +1 b\n≥ 1 ;")[2] == [[1, 2]]
