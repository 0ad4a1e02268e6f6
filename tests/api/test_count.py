import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import Table, corpus, formulas, pigeonhole, top
from pysat.formula import CNF

from pysat_zdd import count, read_dimacs

REACHABLE = ("berkeleydb", "busybox", "uclibc", "financial", "ais6", "medium", "par8-1", "s400")


@pytest.mark.filterwarnings("ignore:the projection has variable")
@given(formulas(19), st.one_of(st.none(), st.sets(st.integers(1, 19))))
def test_against_brute_force(any_tables, clauses, shown):
    nv = max([top(clauses), *(shown or ())])
    hidden = [] if shown is None else [v for v in range(1, nv + 1) if v not in shown]
    table = Table(nv)
    expected = table.exists(table.of(clauses), hidden).bit_count() >> len(hidden)
    assert count(clauses, project=shown) == expected


def test_large_counts_are_exact():
    unused = CNF(from_clauses=[[1, 2]])
    unused.nv = 5000
    assert count(unused) == 3 << 4998
    assert count([list(range(1, 301))]) == 2**300 - 1
    assert count([[3 * i + 1, 3 * i + 2, 3 * i + 3] for i in range(500)]) == 7**500


def test_permutations():
    assert count(pigeonhole(8, 8)) == math.factorial(8)
    assert count(pigeonhole(8, 8), project=range(1, 17)) == 8 * 7


def test_edge_cases():
    assert (count([]), count([[]]), count([[1]], project=[]), count([[1], [-1]], project=[])) == (
        1,
        0,
        1,
        0,
    )


@pytest.mark.parametrize(
    ("path", "row"),
    corpus("", where=lambda row: row["models"] and any(name in row["file"] for name in REACHABLE)),
)
def test_known_counts(path, row):
    assert count(read_dimacs(path), time_limit=120) == int(row["models"])
