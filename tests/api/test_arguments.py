import itertools

import numpy
import pytest
from pysat.formula import CNF, WCNF, CNFPlus

from pysat_zdd import ClauseSet, Error, Processor, count, eliminate, solve


def with_cardinality():
    formula = CNFPlus()
    formula.append([[1, 2], 1], is_atmost=True)
    return formula


@pytest.mark.parametrize("function", [solve, eliminate, count, ClauseSet, Processor])
@pytest.mark.parametrize(
    ("formula", "kind", "cause"),
    [
        ([[1], [2, 0]], ValueError, "clause 2 contains 0"),
        ([[1, 2.0]], TypeError, "clause 1: expected an integer, got float"),
        ([["1"]], TypeError, "expected an integer"),
        ([b"12"], TypeError, "clause 1 must be an iterable of integers"),
        ([1, 2], TypeError, "clause 1 must be an iterable"),
        ([[1], None], TypeError, "clause 2 must be an iterable"),
        ([[2**31]], ValueError, "highest variable"),
        ([[-(2**31)]], ValueError, "highest variable"),
        ("problem.cnf", TypeError, "read_dimacs"),
        (7, TypeError, "expected a CNF"),
        (WCNF(), TypeError, "wcnf.hard"),
    ],
    ids=itertools.count(),
)
def test_bad_formulas(function, formula, kind, cause):
    with pytest.raises(kind, match=cause) as caught:
        function(formula)
    assert isinstance(caught.value, Error)


@pytest.mark.parametrize("function", [eliminate, ClauseSet, Processor])
def test_constraints_where_only_clauses_will_do(function):
    with pytest.raises(TypeError, match=r"encode\(formula\)"):
        function(with_cardinality())


@pytest.mark.parametrize(
    ("function", "options", "cause"),
    [
        (solve, {"engine": "fast"}, "unknown engine 'fast': choose from auto, zdd"),
        (solve, {"strategy": None}, "unknown strategy"),
        (solve, {"cdcl": "nobody"}, "unknown cdcl solver"),
        (solve, {"assumptions": [0]}, "assumptions contains 0"),
        (solve, {"assumptions": 3}, "assumptions must be an iterable"),
        (solve, {"threads": 0}, "threads must be from 1"),
        (solve, {"time_limit": -1}, "time_limit must not be negative"),
        (solve, {"time_limit": float("nan")}, "time_limit"),
        (solve, {"memory_limit": "1G"}, "memory_limit must be a number"),
        (solve, {"progress": True}, "progress must be callable"),
        (solve, {"executor": "cluster"}, "executor must be"),
        (solve, {"proof": "proof.txt"}, "must end in .lrat or .drat"),
        (solve, {"proof": "/no/such/folder/p.lrat"}, "No such file"),
        (solve, {"binary": True}, "pass proof="),
        (solve, {"diagram_order": [1, 2, 1]}, "variable 1 twice"),
        (eliminate, {"freeze": [2], "variables": [1, 2]}, "variable 2 is both frozen"),
        (eliminate, {"variables": [-1]}, "not the literal -1"),
        (eliminate, {"bound": -1}, "bound must be from 0"),
        (count, {"project": [0]}, "project contains 0"),
    ],
    ids=itertools.count(),
)
def test_bad_options(function, options, cause):
    with pytest.raises(Error, match=cause):
        function([[1, 2]], **options)


@pytest.mark.parametrize(
    "make",
    [
        lambda: numpy.array([[1, 2], [-1, 3]]),
        lambda: [[numpy.int8(1), numpy.uint64(2)], [-1, 3]],
        lambda: (iter(clause) for clause in [[1, 2], [-1, 3]]),
        lambda: {frozenset([1, 2]), frozenset([-1, 3])},
        lambda: ((1, 2), range(-1, 4, 4)),
        lambda: CNF(from_clauses=[[1, 2], [-1, 3]]),
        lambda: CNFPlus(from_string="p cnf+ 3 2\n1 2 0\n-1 3 0\n"),
        lambda: ClauseSet([[1, 2], [-1, 3]]),
    ],
)
def test_any_iterable_of_clauses(make):
    assert eliminate(make(), variables=numpy.array([1])).clauses == [[2, 3]]
    assert solve(make(), assumptions=numpy.array([-2])).model == [1, -2, 3]
    assert count(make()) == 4
