"""Each operation of the algebra against plain sets of clauses."""

import pickle
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import formulas, pigeonhole, untidy_clauses

from pysat_zdd import ClauseSet, InputError, InputTypeError, LimitExceeded

sets = st.one_of(untidy_clauses(6), formulas(9))


def plain(clauses):
    """Without tautologies, and without clauses that extend another by higher variables only."""
    ordered = {tuple(sorted(set(c), key=abs)) for c in clauses if not any(-x in c for x in c)}
    return {frozenset(c) for c in ordered if not any(c[:n] in ordered for n in range(len(c)))}


def minimal(clauses):
    clauses = plain(clauses)
    return {c for c in clauses if not any(other < c for other in clauses)}


def listed(clause_set):
    clauses = list(map(frozenset, clause_set))
    assert len(clauses) == len(set(clauses)) == clause_set.clause_count == len(clause_set)
    assert sum(map(len, clauses)) == clause_set.literal_count
    return set(clauses)


def two_child_nodes(clauses):
    """The distinct sub-families of a textbook ZDD over literals, and the 1 sink."""
    seen = set()

    def visit(family):
        if not family or family in seen:
            return
        seen.add(family)
        if literals := [x for clause in family for x in clause]:
            first = min(literals, key=lambda x: (abs(x), x < 0))
            visit(frozenset(c - {first} for c in family if first in c))
            visit(frozenset(c for c in family if first not in c))

    visit(frozenset(clauses))
    return len(seen)


@given(sets)
def test_construction(any_tables, clauses):
    built = ClauseSet(clauses)
    assert listed(built) == plain(clauses)
    assert built.node_count == two_child_nodes(plain(clauses))
    assert listed(built.remove_subsumed()) == minimal(clauses)
    assert built == ClauseSet.from_cnf(built.to_cnf()) == pickle.loads(pickle.dumps(built))
    assert hash(built) == hash(ClauseSet(reversed(clauses)))
    for clause in [*clauses, [], [1, 2]]:
        assert (clause in built) == (frozenset(clause) in plain(clauses))


@given(sets, sets)
def test_binary_operations(any_tables, first, second):
    a, b, x, y = ClauseSet(first), ClauseSet(second), plain(first), plain(second)
    assert listed(a | b) == plain(x | y)
    assert listed(a.subsumption_free_union(b)) == minimal(x | y)
    assert listed(a - b) == {c for c in x if not any(d <= c for d in y)}
    assert listed(a * b) == minimal([c | d for c in x for d in y])


@given(sets, st.integers(1, 7))
def test_operations_on_a_variable(any_tables, clauses, v):
    a, x = ClauseSet(clauses), plain(clauses)
    pos, neg = [c - {v} for c in x if v in c], [c - {-v} for c in x if -v in c]
    rest = {c for c in x if v not in c and -v not in c}
    assert list(map(listed, a.cofactors(v))) == [plain(pos), plain(neg), rest]
    assert listed(a.extract(v)) == x - rest
    assert listed(a.eliminate(v)) == minimal([c | d for c in pos for d in neg] + list(rest))


def test_size_of_the_papers_example():
    ten_holes = ClauseSet(pigeonhole(10))
    assert (ten_holes.clause_count, ten_holes.node_count) == (561, 311)


def test_counts_are_exact_however_large():
    product = ClauseSet([[]])
    for i in range(100):
        product *= ClauseSet([[2 * i + 1], [2 * i + 2]])
    assert (product.clause_count, product.literal_count) == (2**100, 100 * 2**100)
    assert next(iter(product)) == list(range(1, 200, 2))
    with pytest.raises(LimitExceeded, match=str(2**100)):
        product.to_cnf()


def test_drawings():
    clauses = ClauseSet([[1, 2], [-1, 3]])
    assert clauses.to_dot().count("->") == 4
    texts = ElementTree.fromstring(clauses._repr_svg_()).iter("{http://www.w3.org/2000/svg}text")
    assert [text.text for text in texts] == ["1", "2", "3", "1"]
    assert ClauseSet(pigeonhole(20))._repr_svg_() is None


def test_bad_operands():
    with pytest.raises(InputTypeError, match="expected a ClauseSet"):
        ClauseSet([[1]]) | [[2]]
    with pytest.raises(InputError, match="variable must be from 1"):
        ClauseSet([[1]]).cofactors(-1)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("length", [126, 127, 128, 255, 256, 32767, 32768])
def test_subsumption_where_the_bounds_on_lengths_overflow(length, sign):
    clause = [sign * v for v in range(2, length + 2)]
    longer = [[1, *clause], [-1, *clause], [*clause[1:], length + 2, -length - 3]]
    assert listed(ClauseSet(longer) - ClauseSet([clause])) == {frozenset(longer[2])}
