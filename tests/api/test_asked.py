"""A formula keeps what is asked of it, from the file to every call."""

import io
import json
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import dimacs, pigeonhole, random_clauses, weight_of
from pysat.card import CardEnc
from pysat.formula import CNF, Atom, Formula

from pysat_zdd import (
    InputError,
    ModelSet,
    Processor,
    Solver,
    count,
    eliminate,
    encode,
    read,
    solve,
    write_dimacs,
)

TWO = "p cnf 2 1\n1 2 0\n"
CHAIN = [[1, 2], [-2, 3]]


def parsed(text):
    return read(io.StringIO(text))


@pytest.mark.parametrize(
    ("line", "total"),
    [("c p weight 1 0.3 0", Decimal("1.3")), ("c MUST MULTIPLY BY 8", 24), ("c p show 1 0", 2)],
)
def test_the_calls_count_as_the_command_does(cli, line, total):
    text = f"{line}\n{TWO}"
    assert count(parsed(text)) == ModelSet(parsed(text)).count() == total
    assert count(CNF(from_string=text)) == total
    assert pickle.loads(pickle.dumps(ModelSet(parsed(text)))).count() == total
    assert cli("count -", text)[1] == f"{total}\n"


def test_options_override_the_file():
    cnf = parsed("c p weight 1 0.3 0\nc p show 1 0\n" + TWO)
    assert count(cnf, weights={}) == 2 and count(cnf, weights={1: 5}, project=[1, 2]) == 11


def test_a_projection_is_counted_over_what_it_keeps():
    residual = eliminate(CHAIN, variables=[2])
    assert count(residual) == 3 and ModelSet(residual).variables == [1, 3]
    assert eliminate(CHAIN, keep=[1, 3]).clauses == residual.clauses
    cnf = CardEnc.atmost(list(range(1, 13)), 6)
    assert count(eliminate(cnf, variables=range(13, cnf.nv + 1), reencode=True)) == 2510


def test_a_count_that_preprocessing_has_lost_is_refused():
    clauses = [*CHAIN, [3, 4, 5]]
    with pytest.raises(InputError, match="freeze"):
        count(eliminate(clauses))
    assert count(eliminate(clauses, freeze=range(1, 6))) == 15


@pytest.mark.parametrize(
    "ask",
    [
        lambda it: solve(it, assumptions=[2, -3]),
        lambda it: count(it, project=[2, 3]),
        lambda it: ModelSet(it, [2]),
        lambda it: Solver(bootstrap_with=it).solve([2, -3]),
        lambda it: Solver(bootstrap_with=it).copy().propagate([2]),
        lambda it: eliminate(it, keep=[2]),
    ],
)
def test_an_eliminated_variable_means_nothing(ask):
    with pytest.raises(InputError, match="variable 2, which is eliminated"):
        ask(eliminate(CHAIN, variables=[2]))


def test_a_variable_that_symmetry_has_ordered_means_nothing():
    with pytest.raises(InputError, match="freeze"):
        count(eliminate(pigeonhole(8, 8), symmetry=True, effort=0), project=[1])


@pytest.mark.parametrize(
    ("head", "total"),
    [
        ("c t wmc\nc p weight 1 0.3 0\nc p weight 2 0.4 0\nc p weight 3 0.1 0\n", "0.22"),
        ("c t mc\n", "4"),
    ],
)
def test_a_file_that_asks_for_a_count_shows_all(cli, head, total):
    assert cli("eliminate - -o out.cnf", head + dimacs(CHAIN))[0] == 0
    assert cli("count out.cnf")[1] == f"{total}\n"


def test_an_encoding_shows_the_formulas_own_variables(cli):
    text = "+1 x1 +1 x2 +1 x3 +1 x4 +1 x5 <= 2 ;"
    assert cli("encode - -o out.cnf", text)[0] == 0
    assert cli("count out.cnf")[1] == "16\n" and count(encode(parsed(text))) == 16


def test_the_variables_of_xor_lines_stay_inside(cli):
    assert cli("eliminate - -o out.cnf --variables 1,8", "p cnf 8 1\nx1 2 3 4 5 6 7 8 0\n")[0] == 0
    assert cli("count out.cnf")[1] == "64\n"
    text = "p cnf 7 1\nx1 2 3 4 5 6 7 0\n"
    assert cli("eliminate - -o out.cnf --map map", text)[0] == 0
    assert len(json.loads(cli("restore map - --json", cli("solve out.cnf")[1])[1])["model"]) == 7
    cnf = parsed(text)
    residual, models = eliminate(cnf), ModelSet(cnf)
    restored = residual.restore(solve(residual).model)
    answers = solve(cnf).model, models.sample()[0], restored
    assert [len(it) for it in answers] == [7, 7, 7] and len(models.marginals()) == 7
    assert all(sum(x > 0 for x in it) % 2 for it in answers)


def test_a_formula_is_counted_over_its_atoms():
    Formula.cleanup()  # other tests have reserved every number
    for first, second in ("ab", "cd"):
        formula = Atom(first) | Atom(second)
        assert count(formula) == 3 and len(ModelSet(formula).variables) == 2


def test_a_processor_keeps_what_is_shown():
    residual = Processor(parsed("c p show 1 3 0\n" + dimacs(CHAIN))).process()
    assert "c p show 1 3 0" in residual.comments and count(residual) == 3


def test_assumptions_in_a_count(cli):
    assert count(CHAIN, assumptions=[-1]) == 1
    assert cli("count - --assumptions -1", dimacs(CHAIN))[1] == "1\n"


def test_the_lines_of_the_counting_competition(cli):
    def lines(text, options=""):
        return cli(f"count - --competition {options}", text)[1].splitlines()

    assert lines("c t pmc\n" + TWO)[1::2] == ["c s type pmc", "c s exact arb int 3"]
    weighted = "c p weight 1 0.3 0\n" + TWO
    assert lines(weighted)[-1] == "c s exact double prec-sci 1.30000000000000e+0"
    assert lines(weighted, "--exact")[-1] == "c s exact arb frac 13/10"
    assert lines("c p weight 1 0 0\np cnf 1 1\n1 0\n")[0] == "s SATISFIABLE"
    assert lines(TWO, "--time-limit 0") == ["s UNKNOWN"]


def test_enumerate_streams_and_keeps_its_limit(cli):
    code, out, err = cli("enumerate - --json --time-limit 0.3", "p cnf 40 1\n1 2 0\n")
    assert code == 1 and "time limit" in err and json.loads(out)["limit"] == "time"


class Written:
    """A random file, with its models found by brute force."""

    def __init__(self, rng):
        self.nv = nv = rng.randint(6, 8)
        clauses = random_clauses(rng, nv, rng.randint(1, 7), (2, 3))
        parity = rng.sample(range(1, nv + 1), 6) if rng.random() < 0.3 else []
        few = rng.sample(range(1, nv + 1), 5) if rng.random() < 0.4 else []
        self.shown = set(range(1, nv + 1))
        self.multiplier = rng.choice([1, 1, 8])
        lines = [f"c MUST MULTIPLY BY {self.multiplier}"] * (self.multiplier > 1)
        if rng.random() < 0.4:
            self.shown = set(rng.sample(range(1, nv + 1), rng.randint(0, nv)))
            lines.append(f"c p show {' '.join(map(str, self.shown))} 0")
        weighted = rng.sample(sorted(self.shown), min(len(self.shown), rng.choice([0, 0, 3])))
        self.weights = {x: Fraction(rng.randint(0, 9), 4) for v in weighted for x in (v, -v)}
        lines += (f"c p weight {x} {weight} 0" for x, weight in self.weights.items())
        lines.append(f"p cnf{'+' * bool(few)} {nv} {len(clauses) + bool(parity) + bool(few)}")
        lines += (" ".join(map(str, [*it, 0])) for it in clauses)
        lines += [f"x{' '.join(map(str, parity))} 0"] * bool(parity)
        lines += [f"{' '.join(map(str, few))} <= 2"] * bool(few)
        self.text = "\n".join([*lines, ""])
        self.models = [
            model
            for model in map(set, product(*((v, -v) for v in range(1, nv + 1))))
            if all(map(model.intersection, clauses))
            and (not parity or len(model.intersection(parity)) % 2)
            and len(model.intersection(few)) <= 2
        ]

    def project_away(self, variables):
        if not self.shown.isdisjoint(variables):
            self.multiplier = 1  # it belongs to the whole count
        self.shown -= set(variables)

    def count(self):
        slices = {frozenset(x for x in model if abs(x) in self.shown) for model in self.models}
        return self.multiplier * sum(weight_of(it, self.weights) for it in slices)


@settings(max_examples=8 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_any_chain_keeps_the_count_or_is_refused(tmp_path, seed):
    rng = random.Random(seed)
    written, path = Written(rng), tmp_path / "step.cnf"
    formula, may_refuse = parsed(written.text), False
    for step in rng.choices(["encode", "project", "keep", "freeze", "free", "write", "copy"], k=5):
        if step == "copy":
            formula = rng.choice([formula.copy(), pickle.loads(pickle.dumps(formula))])
            continue
        if step == "encode" or getattr(formula, "atmosts", None):
            formula = encode(formula)
        some = [v for v in sorted(written.shown) if rng.random() < 0.3]
        reencode = rng.random() < 0.5
        if step == "project":
            formula = eliminate(formula, variables=some, reencode=reencode)
            written.project_away(some)
        elif step == "keep" and not may_refuse:
            formula = eliminate(formula, keep=written.shown.difference(some), reencode=reencode)
            written.project_away(some)
        elif step == "freeze":
            formula = eliminate(formula, freeze=written.shown, reencode=reencode)
        elif step == "free":
            formula, may_refuse = Processor(formula).process(), True
        elif step == "write":
            write_dimacs(formula, path)
            formula = read(path)
    try:
        assert count(formula, exact=True) == written.count()
        assert ModelSet(formula, exact=True).count() == written.count()
    except InputError as error:
        assert may_refuse and "freeze" in str(error)
