"""The LRAT checker on proofs that are written out by hand, and on damaged ones."""

import random

import pytest
from oracles import pigeonhole

from pysat_zdd import FileError, check_proof, solve

SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
GOOD = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"


@pytest.fixture
def check(tmp_path):
    def run(text, clauses=SQUARE, **options):
        (tmp_path / "p.lrat").write_bytes(text if isinstance(text, bytes) else text.encode())
        return check_proof(clauses, tmp_path / "p.lrat", **options)

    return run


@pytest.mark.parametrize(
    "text",
    [
        GOOD,
        "c a comment\r\n" + GOOD.replace("\n", "\r\n"),
        bytes([97, 10, 2, 0, 2, 4, 0, 100, 2, 4, 0, 97, 12, 0, 10, 6, 8, 0]),
        "5 1 1 0 1 2 0\n900000 0 5 3 4 0",
        # RAT: a definition, and a clause whose resolvents need hints.
        "5 -3 1 0 0\n6 3 -1 0 -5 0\n7 1 0 1 2 0\n8 0 7 3 4 0\n",
        "5 -3 1 0 0\n6 3 -1 0 0\n7 1 0 1 2 0\n8 0 7 3 4 0\n",
        "5 1 0 -3 1 -4 2 0\n6 0 5 3 4 0\n",
        f"{2**30} -3 1 0 0\n{2**31} 3 -1 0 0\n{2**35} 1 0 1 2 0\n{2**36 - 1} 0 {2**35} 3 4 0",
        "5 2000000000 0 0\n6 1 0 1 2 0\n7 0 6 3 4 0\n",
    ],
)
def test_accepts(check, text):
    verdict = check(text)
    assert verdict.ok and verdict and verdict.failed_step is None


@pytest.mark.parametrize(
    ("text", "step", "reason"),
    [
        ("", None, "without the empty clause"),
        ("5 1 0 1 2 0\n", None, "without the empty clause"),
        ("5 0 0\n", 5, "no conflict"),
        ("5 0 1 0\n", 5, "not a unit"),
        ("5 1 0 0\n", 5, "no RAT case for clause 3"),
        ("5 1 0 -3 1 0\n", 5, "no RAT case for clause 4"),
        ("5 1 0 -3 1 -3 1 0\n", 5, "no RAT case for clause 4"),
        ("5 1 0 -3 -4 2 0\n", 5, "resolvent with 3"),
        ("5 1 0 -1 2 0\n", 5, "does not resolve"),
        ("4 d 1 0\n5 1 0 1 2 0\n", 5, "deleted"),
        ("5 1 0 1 5 0\n", 5, "does not exist"),
        ("4 1 0 1 2 0\n", 4, "must rise"),
        ("5 3 0 0\n6 -3 0 0\n7 0 5 6 0\n", 6, "no RAT case for clause 5"),
        ("5 1 0 1 2", 5, "ends inside"),
        ("5 1 0 1 x 0", 5, "expected a number"),
        ("5 3000000000 0 0", 5, "too large"),
        ("9" * 30, None, "too large"),
        (b"a\x0a\x02", 5, "ends inside"),
    ],
)
def test_rejects(check, text, step, reason):
    verdict = check(text)
    assert not verdict and verdict.failed_step == step and reason in verdict.reason


def test_an_empty_clause_in_the_input_needs_no_step(check):
    assert check("", [[1, 2], [], [-1]]) and not check("4 0 1 0\n", [[1, 2], [], [-1]])


def test_a_derivation_must_keep_its_target(check):
    assert check("5 1 0 1 2 0\n", derives=[[1], [-2, -1]])
    assert not check("5 1 0 1 2 0\n5 d 4 0\n", derives=[[1], [-2, -1]])


def test_a_derivation_must_not_lose_models(check):
    verdict = check("2 1 0 0\n3 -2 0 -1 2 0\n", [[1, 2]], derives=[[1], [-2]])
    assert not verdict and verdict.failed_step == 2
    assert check("2 3 0 0\n", [[1, 2]], derives=[[3], [1, 2]])


def test_damage_is_noticed(check, tmp_path):
    clauses = pigeonhole(4)
    solve(clauses, engine="bdd", proof=tmp_path / "whole.lrat")
    lines = (tmp_path / "whole.lrat").read_text().splitlines()
    assert check("\n".join(lines), clauses)
    rng = random.Random(0)
    derived = [i for i, line in enumerate(lines) if " d " not in line and " 0 -" not in line]
    with_hints = [i for i in derived if len(lines[i].split(" 0 ")[-1].split()) > 2]
    for index in rng.sample(with_hints, 40):
        words = lines[index].split()
        without_conflict = " ".join([*words[:-2], "0"])
        assert not check(
            "\n".join([*lines[:index], without_conflict, *lines[index + 1 :]]), clauses
        )
        assert not check("\n".join(lines[:index]), clauses)


def test_a_missing_proof(tmp_path):
    with pytest.raises(FileError, match=r"none\.lrat: No such file"):
        check_proof(SQUARE, tmp_path / "none.lrat")
