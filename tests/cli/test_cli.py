import contextlib
import itertools
import json
import os
import pty
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import CHAIN, DATA, assert_model, dimacs, out_of_reach, run_python
from pysat.solvers import Solver

from pysat_zdd import read_dimacs
from pysat_zdd._binding.jobs import HAS_OPENMP


def model_in(output):
    return [int(x) for line in output.splitlines() if line[0] == "v" for x in line.split()[1:]][:-1]


def without_notes(text):
    return "".join(it for it in text.splitlines(True) if not it.startswith("c pysat-zdd "))


def test_solve(cli):
    code, out, err = cli("solve - --assumptions -1,-5", CHAIN)
    assert (code, err, model_in(out)) == (10, "", [-1, 2, 3, 4, -5]) and "s SATISFIABLE\n" in out
    assert {line[0] for line in out.splitlines()} == {"c", "s", "v"}
    code, out, _ = cli("solve holes.cnf --engine zdd --json")
    assert (code, json.loads(out)["stats"]["plan"]) == (20, "zdd: columns across rows")
    code, out, _ = cli("solve holes.cnf --time-limit 0")
    assert (code, out.splitlines()[-1]) == (0, "s UNKNOWN")


def test_solve_and_check(cli, tmp_path):
    assert cli("solve holes.cnf --engine bdd --proof p.lrat --binary")[0] == 20
    assert cli("check holes.cnf p.lrat") == (0, "s VERIFIED\n", "")
    (tmp_path / "p.lrat").write_text("4 0 1 0\n")
    code, out, _ = cli("check chain.cnf p.lrat")
    assert (code, out) == (1, "c clause 4 fails: hint 1 is not a unit clause\ns NOT VERIFIED\n")


@pytest.mark.parametrize("which", ["--variables 2-3", "--keep 1,4-5", "--freeze 1,4"])
@pytest.mark.parametrize("answer", ["c x\ns SATISFIABLE\nv -1\nv 4 0\n", "SAT\n-1 4 0\n", "-1 4"])
def test_eliminate_and_restore(cli, tmp_path, which, answer):
    assert cli(f"eliminate chain.cnf -o out.cnf --map map --proof p.lrat {which}")[0] == 0
    shown = "" if "freeze" in which else "c p show 1 4 5 0\n"
    written = without_notes((tmp_path / "out.cnf").read_text())
    assert written == f"c names\n{shown}p cnf 5 1\n1 4 0\n"
    assert cli("check chain.cnf p.lrat --derives out.cnf")[0] == 0
    code, out, _ = cli("restore map -", answer)
    assert (code, model_in(out)) == (10, [-1, 2, 3, 4, -5])
    assert cli("restore map -", "s UNSATISFIABLE\n")[:2] == (20, "s UNSATISFIABLE\n")


def test_eliminate_to_standard_output():
    done = run_python("-m", "pysat_zdd", "eliminate", "-", "-o", "-", "--keep", "1,4", input=CHAIN)
    assert (done.returncode, without_notes(done.stdout), done.stderr) == (
        0,
        "c names\nc p show 1 4 0\np cnf 5 1\n1 4 0\n",
        "",
    )


def test_a_limit_shows_when_the_residual_goes_to_standard_output():
    done = run_python(
        "-m", "pysat_zdd", "eliminate", "-", "-o", "-", "--time-limit", 0, input=CHAIN
    )
    assert (done.returncode, done.stdout) == (0, CHAIN) and "time limit" in done.stderr


def test_the_map_keeps_frozen_variables_that_no_clause_has(cli):
    assert cli("eliminate - -o out.cnf --map map --freeze 1-3", "1 2 0")[0] == 0
    assert model_in(cli("restore map -", "1 -2 3 4")[1]) == [1, -2, 3]


@pytest.mark.parametrize("format_", ["lrat", "drat"])
def test_a_proof_of_any_name(cli, tmp_path, format_):
    code, _, err = cli("solve holes.cnf --proof proof.out")
    assert code == 1 and "proof.out" in err and "--proof-format" in err
    assert cli(f"solve holes.cnf --proof proof.out --proof-format {format_}")[0] == 20
    assert cli(f"solve holes.cnf --engine zdd --proof p.{format_}")[0] == 20
    assert cli(f"solve holes.cnf --engine zdd --proof proof.out --proof-format {format_}")[0] == 20
    assert (tmp_path / "proof.out").read_text() == (tmp_path / f"p.{format_}").read_text()


@pytest.mark.parametrize("version", ["version-1", "version-2"])
def test_a_stored_map_with_every_kind_of_step(cli, version):
    clauses = read_dimacs(DATA / f"{version}.cnf").clauses
    stored = json.loads((DATA / f"{version}.map").read_text())
    literals = iter(stored["literals"])
    with Solver(
        bootstrap_with=[[next(literals) for _ in range(n)] for n in stored["sizes"]]
    ) as solver:
        for _, model in zip(range(20), solver.enum_models(), strict=False):
            code, out, _ = cli(f"restore {DATA / version}.map -", " ".join(map(str, model)))
            assert code == 10
            assert_model(model_in(out), clauses, stored["variables"])


@pytest.mark.parametrize("version", ["version-1", "version-2"])
@given(st.data())
def test_a_damaged_map_gives_an_answer_or_one_line(cli, tmp_path, version, data):
    stored = json.loads((DATA / f"{version}.map").read_text())
    field = data.draw(st.sampled_from(sorted(stored)))
    junk = data.draw(
        st.one_of(st.integers(-3, 40), st.integers(), st.none(), st.text(), st.floats())
    )
    if isinstance(stored[field], list) and data.draw(st.booleans()):
        stored[field][data.draw(st.integers(0, len(stored[field]) - 1))] = junk
    else:
        stored[field] = junk if not isinstance(junk, int) else junk % 100
    (tmp_path / "map").write_text(json.dumps(stored))
    code, _, err = cli("restore map -", (DATA / f"{version}.solution").read_text())
    assert (code, err.count("\n")) in ((10, 0), (1, 1))


def test_count(cli):
    assert cli("count chain.cnf")[:2] == (0, "10\n")
    assert cli("count -", "c p show 1 0\nc p show 4 0\n" + CHAIN)[1] == "3\n"
    assert cli("count -", "c ind 1 4 5 0\nc ind is not a list here\n" + CHAIN)[1] == "6\n"
    assert json.loads(cli("count - --json", "p cnf 20000 0\n")[1])["count"] == 2**20000


def test_stats(cli):
    figures = json.loads(cli("stats holes.cnf --json")[1])
    assert (figures["clauses"], figures["edges"], figures["components"]) == (133, 231, 1)
    assert figures["grid"] == "7 rows by 6 columns"
    assert "compression ratio: " in cli("stats -", "p cnf 0 0")[1]


def test_version(cli):
    assert ("single-threaded" in cli("--version")[1]) is not HAS_OPENMP


@pytest.mark.parametrize(
    ("command", "stdin", "code", "cause"),
    [
        ("solve none.cnf", "", 1, "none.cnf: No such file"),
        ("solve .", "", 1, "Is a directory"),
        ("solve -", "p wcnf 1 1", 1, "line 1"),
        ("solve chain.cnf --engine x", "", 2, "invalid choice"),
        ("solve chain.cnf --memory-limit lots", "", 2, "such as 500M"),
        ("solve chain.cnf --trace chain.cnf", "", 1, "both as the file and as the trace"),
        ("eliminate chain.cnf -o o --freeze 5-2", "", 2, "1-20,35"),
        ("eliminate chain.cnf -o o --freeze 2 --variables 2", "", 1, "frozen"),
        ("eliminate chain.cnf -o o --map no/m", "", 1, "no/m: No such file"),
        ("count holes.cnf --time-limit 0", "", 1, "time limit"),
        ("count -", "c p weight 1 half 0\n1 0", 1, "c p weight 1 half 0"),
        ("restore chain.cnf -", "", 1, "not a reconstruction map"),
        ("restore - chain.cnf", '{"format": "pysat-zdd map", "version": 9}', 1, "version 9"),
        (f"restore {DATA / 'version-1.map'} -", "", 1, "no answer"),
        (f"restore {DATA / 'version-1.map'} -", "what", 1, "line 1"),
        ("", "", 2, "COMMAND"),
    ],
    ids=itertools.count(),
)
def test_an_error_is_one_line(cli, tmp_path, command, stdin, code, cause):
    actual, out, err = cli(command, stdin)
    assert (actual, out, err.count("\n")) == (code, "", 1) and cause in err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["chain.cnf", "holes.cnf"]


def test_progress_shows_on_a_terminal_only(tmp_path):
    (tmp_path / "f.cnf").write_text(dimacs(out_of_reach()))
    arguments = [
        "-m",
        "pysat_zdd",
        "solve",
        tmp_path / "f.cnf",
        "--engine",
        "zdd",
        "--time-limit",
        "2",
    ]
    assert run_python(*arguments).stderr == ""
    screen, terminal = pty.openpty()
    subprocess.run(
        [sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=terminal, check=True
    )
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert b" s: " in shown and shown.endswith(b"\r\x1b[K")
