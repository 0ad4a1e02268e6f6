"""Helper variables, gates, integers and tasks, in whatever habit they are written."""

import random
from collections import Counter

import pytest
from generators import integer_sums, packed_boxes
from hypothesis import given, settings
from hypothesis import strategies as st
from insides import meaning_of
from oracles import assert_model, pigeonhole, random_clauses, satisfiable, top
from pysat.card import CardEnc
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF, And, Atom, CNFPlus, Formula, IDPool, Implies, Neg

from benchmarks.habits import roster
from pysat_zdd import InputError, InputTypeError, LimitExceeded, describe, minimize, solve
from pysat_zdd._schedule.loop import complete
from pysat_zdd._schedule.run import Run


@pytest.mark.parametrize("seed", range(40))
def test_every_habit_gives_the_same_constraints_and_the_same_answer(seed):
    short = seed % 2
    program = roster(seed, 10, 10, (3, 2, 2), short)
    read = {
        (frozenset(-x for x in it.literals), sum(it.weights) - it.bound)
        for it in meaning_of(program.cnf.clauses).constraints
    }
    assert read >= set(program.bounds), program.habits
    result = solve(program.cnf, techniques=["sums", "local-search"], time_limit=60)
    assert result.status is (not short), program.habits


def implies_inequality(clauses, constraint):
    """By RC2: the least weight that a model gives its literals."""
    wcnf = WCNF()
    wcnf.extend(clauses)
    wcnf.extend([[-x] for x in constraint.literals], list(constraint.weights))
    with RC2(wcnf) as rc2:
        return rc2.compute() is None or rc2.cost >= constraint.bound


def test_sums_of_integers_and_cliques_follow_from_their_clauses():
    found = Counter()
    for seed in range(30):
        clauses = integer_sums(random.Random(seed))
        related = complete(Run(), "reading", meaning_of(clauses).relate).related
        found.update(sums=len(related.sums), cliques=len(related.cliques))
        for constraint in [*related.sums, *list(related.cliques)[:5]]:
            assert implies_inequality(clauses, constraint), seed
        status = solve(clauses, techniques=["sums"], time_limit=2).status
        assert status in (None, satisfiable(clauses)), seed
        found[status] += 1
    assert min(found["sums"], found["cliques"], found[True], found[False]) >= 2, found


@settings(max_examples=4 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_loads_never_refute_what_fits_nor_overstate_a_cost(seed):
    clauses, early = packed_boxes(random.Random(seed))
    assert solve(clauses, techniques=["loads"]).status is None or not satisfiable(clauses)
    wcnf = WCNF()
    wcnf.extend(clauses)
    wcnf.extend([[x] for x in early], [1] * len(early))
    best = minimize(wcnf, techniques=["loads"])
    with RC2(wcnf) as rc2:
        assert rc2.compute() is None or best.lower_bound <= rc2.cost


def test_the_local_search_extends_its_model_to_the_encodings():
    cnf = roster(3, 16, 14, (3, 3, 2), 0).cnf
    result = solve(cnf, techniques=["local-search"], time_limit=60)
    assert result.stats.plan == "model by local search"
    assert_model(result.model, cnf.clauses, cnf.nv)


def test_a_formula_object_is_as_good_as_its_clauses():
    Formula.cleanup()
    slot = {(talk, room): Atom((talk, room)) for talk in range(13) for room in range(12)}
    apart = (
        Implies(slot[a, room], Neg(slot[b, room]))
        for room in range(12)
        for a in range(13)
        for b in range(a)
    )
    clauses = list(And(*apart))
    clauses += (Formula.literals([slot[talk, room] for room in range(12)]) for talk in range(13))
    assert "counting argument" in solve(clauses, techniques=["sums"]).stats.plan


def test_describe_counts_what_is_read():
    program = roster(0, 10, 10, (3, 2, 2), 0)
    described = describe(program.cnf)
    assert described.constraints["cardinality, from an encoding"] == len(program.bounds)
    assert described.clauses == len(program.cnf.clauses) and described.coverage > 0.8
    assert describe(pigeonhole(12)).constraints == {"at most one, from pairs or gates": 12}
    assert describe(pigeonhole(6)).symmetry > 10 > describe([[1, 2], [-1, 3], [3]]).symmetry
    plus = CNFPlus()
    plus.append([[1, 2, 3, 4], 5, [2, 3, 4, 1]], is_atmost=True)
    assert describe(plus).constraints["weighted, stated"] == 1
    assert describe(integer_sums(random.Random(1), 0)).integers
    assert any("overlap" in it for it in describe(packed_boxes(random.Random(1), 0)[0]).integers)


def test_describe_shows_what_is_left_as_clauses():
    pool, rng = IDPool(), random.Random(1)
    literals = [pool.id(f"<b>{i}</b>") for i in range(20)]
    tidy = CardEnc.atmost(literals, 5, vpool=pool).clauses
    other = random_clauses(rng, 20, 30)
    described = describe([[1, -1], *tidy, [-1, 2, 3, 4, 5, 6, 7], *other], names=pool)
    assert described.stretches[0][:2] == (len(tidy) + 2, 31) and 0.8 < described.coverage < 0.9
    listed = describe([[1, -1], [-1, 2, 3]], names=pool)
    assert listed.stretches == [(2, 1, "not <b>0</b> or <b>1</b> or <b>2</b>")]
    assert "<b>" in str(listed) and "<b>" not in listed._repr_html_()


def test_describe_keeps_its_limit_and_takes_any_formula():
    with pytest.raises(LimitExceeded):
        describe(pigeonhole(8), time_limit=0)
    assert describe([]).clauses == 0 and describe([[]]).stretches[0].clause == "the empty clause"
    wcnf = WCNF()
    wcnf.extend([[1, 2], [-1]], [None, 3])
    assert describe(wcnf).clauses == 1


@pytest.mark.parametrize("kind", ["pool", "to names", "to variables"])
def test_names_in_the_trace(tmp_path, kind):
    pool, clauses = IDPool(), pigeonhole(3)
    for variable in range(top(clauses)):
        pool.id(("in", variable // 3, "abc"[variable % 3]))
    names = {"pool": pool, "to names": pool.id2obj, "to variables": pool.obj2id}[kind]
    solve(pigeonhole(3), techniques=["sums", "buckets"], trace=tmp_path / "t", names=names)
    assert "in(0, a)" in (tmp_path / "t").read_text()
    with pytest.raises(InputError, match="pass trace="):
        solve(clauses, names=names)
    with pytest.raises(InputTypeError, match="names must"):
        solve(clauses, trace=tmp_path / "t", names={"a": "b"})


def test_the_oracle_for_inequalities_can_fail():
    (constraint,) = meaning_of(CardEnc.atmost(list(range(1, 9)), 3).clauses).constraints
    assert not implies_inequality([[1, 2]], constraint)
