"""Shown variables, multipliers and names in comments."""

import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import FAULTS, Table, dimacs, formulas, top
from pysat.formula import CNF

from pysat_zdd import InputError, count, eliminate, read_dimacs, write_dimacs

SMALL = "p cnf 3 2\n1 2 0\n-2 3 0\n"
subsets = st.sets(st.integers(1, 9))


def projected_count(clauses, shown):
    table = Table(top(clauses))
    hidden = set(range(1, table.nv + 1)) - set(shown)
    return table.exists(table.of(clauses), hidden).bit_count() >> len(hidden)


@pytest.mark.parametrize(
    ("name", "models", "warning"),
    [
        ("multiplier.cnf", 32, ""),
        ("glued-comment.cnf", 3, ""),
        ("four-field-header.cnf", 3, ""),
        ("old-style.cnf.lzma", 4, ""),
        ("shown-past-header.cnf", 4, "variable 9"),
        ("surplus-zero.cnf", 3, "line 3"),
        ("shown.cnf --project 1,7", 4, "variable 7"),
    ],
)
def test_counts(cli, name, models, warning):
    code, out, err = cli(f"count {FAULTS / name}")
    assert (code, out, bool(err)) == (0, f"{models}\n", bool(warning)) and warning in err


@pytest.mark.parametrize(
    ("options", "total"),
    [("", "1.3"), ("--project 1,2", "1.3"), ("--project 2", "2"), ("--exact", "13/10")],
)
def test_weights_are_honoured(cli, options, total):
    assert cli(f"count {FAULTS / 'weighted.cnf'} {options}")[:2] == (0, f"{total}\n")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("shown-malformed.cnf", "c ind 1,3 0"),
        ("number-table.txt", "not DIMACS"),
    ],
)
def test_refusals(cli, name, cause):
    code, out, err = cli(f"count {FAULTS / name}")
    assert (code, out) == (1, "") and cause in err


@pytest.mark.parametrize(
    "line",
    [
        *("c ind 1 -3 0", "c ind 1 3 0 and more", "c ind x y 0", "c ind: 1 0", "c p show one"),
        *("c p show 1 99999999999 0", "c MUST MULTIPLY BY lots", "c MUST MULTIPLY BY -2"),
        "c MUST MULTIPLY BY 2**999999999",
    ],
)
def test_an_annotation_that_cannot_be_read_is_named(cli, line):
    code, out, err = cli("count -", f"{line}\n{SMALL}")
    assert (code, out) == (1, "") and line in err


@pytest.mark.parametrize(("factor", "value"), [("2**70", 2**70), ("2^3 0", 8), ("0", 0), ("5", 5)])
def test_multipliers(cli, factor, value):
    assert cli("count -", f"{SMALL}c MUST MULTIPLY BY {factor}\n") == (0, f"{4 * value}\n", "")


@pytest.mark.parametrize(
    ("name", "options", "models"),
    [
        ("shown.cnf", "", 3),
        ("shown.cnf", "--keep 1,2", 2),
        ("slice.cnf", "--keep 1,3", 2),
        ("slice.cnf", "--keep Root,B", 2),
        ("slice.cnf", "--variables A", 2),
        ("multiplier.cnf", "--variables 2", 3),
        ("multiplier.cnf", "--keep 1-3", 32),
    ],
)
def test_eliminate_then_count(cli, name, options, models):
    assert cli(f"eliminate {FAULTS / name} -o out.cnf {options}")[0] == 0
    assert cli("count out.cnf") == (0, f"{models}\n", "")


@given(formulas(9), st.one_of(st.none(), subsets), subsets, st.booleans())
def test_a_written_projection_counts_as_the_slice(cli, clauses, shown, listed, keeps):
    every = set(range(1, top(clauses) + 1))
    counted, listed = every if shown is None else shown & every, listed & every | {1}
    head = "" if shown is None else f"c ind {' '.join(map(str, counted))} 0\n"
    option = f"--{'keep' if keeps else 'variables'} {','.join(map(str, listed))} --reencode"
    assert cli(f"eliminate - -o out.cnf {option}", head + dimacs(clauses))[0] == 0
    expected = projected_count(clauses, counted & listed if keeps else counted - listed)
    assert cli("count out.cnf") == (0, f"{expected}\n", "")


@given(formulas(9), subsets, st.booleans())
def test_preprocessing_keeps_the_projected_count(cli, clauses, shown, reencode):
    shown = [variable for variable in shown if variable <= top(clauses)]
    cnf = CNF(from_clauses=clauses)
    cnf.comments = [f"c p show {' '.join(map(str, shown))} 0", "c MUST MULTIPLY BY 3"]
    write_dimacs(eliminate(cnf, reencode=reencode), "out.cnf")
    assert cli("count out.cnf") == (0, f"{3 * projected_count(clauses, shown)}\n", "")


def test_lines_that_stop_being_true_are_dropped():
    assert eliminate(read_dimacs(FAULTS / "multiplier.cnf"), variables=[2]).comments == []


def test_elimination_never_guesses_what_a_malformed_line_shows():
    with pytest.raises(InputError, match="c ind 1,3 0"):
        eliminate(read_dimacs(FAULTS / "shown-malformed.cnf"))


@pytest.mark.parametrize("write", [write_dimacs, CNF.to_file])
def test_projections_of_projections(tmp_path, write):
    first = eliminate([[1, 2], [-2, 3], [-3, 4], [-4, 5]], variables=[2])
    second = pickle.loads(pickle.dumps(eliminate(first, variables=[4]))).copy()
    write(second, str(tmp_path / "out.cnf"))
    assert "c p show 1 3 5 0" in read_dimacs(tmp_path / "out.cnf").comments
    assert second.comments == [] and eliminate(second).clauses == []


def test_count_goes_by_the_shown_variables():
    assert count(read_dimacs(FAULTS / "shown.cnf")) == 3
    assert count(read_dimacs(FAULTS / "shown.cnf"), project=[1, 2, 3]) == 4


def test_names_in_lists(cli):
    text = "c 1 Root\nc 2$ Abstract\nc 3 Twice\nc 4 Twice\np cnf 4 2\n1 2 0\n-2 3 0\n"
    assert cli("count - --project Root,3", text)[1] == "3\n"
    assert json.loads(cli("solve - --json --assumptions -Root,4", text)[1])["model"] == [
        -1,
        2,
        3,
        4,
    ]
    assert cli("count - --project Abstract --diagram-order Abstract,Root", text)[1] == "2\n"
    for name, cause in (("Nobody", "'Nobody'"), ("Twice", "both 3 and 4")):
        code, _, err = cli(f"count - --project {name}", text)
        assert code == 2 and "--project" in err and cause in err
