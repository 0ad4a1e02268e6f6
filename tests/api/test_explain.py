"""Conflicts and relaxations, against brute force."""

import json
import random
from itertools import combinations

import pytest
from generators import oracle_for, random_row, short_clauses, written
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import Table, out_of_reach, pigeonhole, random_clauses, satisfiable, untidy_clauses
from pysat.card import CardEnc
from pysat.formula import CNF, Atom, CNFPlus, Formula, IDPool, Implies, Neg

from pysat_zdd import InputError, InputTypeError, LimitExceeded, explain
from pysat_zdd._incremental import conflicts, effort


def assert_right(rules, hard, holds):
    """`holds` says whether some labels have a model together with the hard part."""
    why = explain(rules, hard=hard)
    if holds(list(rules)):
        assert why.conflict is None and why.relaxation().dropped == []
        return why
    assert why.is_minimal and not holds(why.conflict)
    assert all(holds([it for it in why.conflict if it != out]) for out in why.conflict)
    relaxation = why.relaxation()
    if not holds([]):
        assert why.conflict == [] and relaxation is None
        return why
    dropped, model = relaxation
    assert relaxation.is_smallest and holds([it for it in rules if it not in dropped], model)
    assert not any(map(holds, combinations(rules, len(rules) - len(dropped) + 1)))
    assert str(why) and why._repr_html_()
    return why


@settings(max_examples=4 * settings().max_examples)
@given(st.lists(untidy_clauses(5, 4), max_size=9), untidy_clauses(5, 2))
def test_groups_of_clauses(groups, hard):
    rules, table = dict(enumerate(groups)), Table(5)

    def holds(labels, model=()):
        return bool(
            table.of([*hard, *([x] for x in model), *(c for it in labels for c in rules[it])])
        )

    assert_right(rules, hard, holds)


@pytest.fixture
def every_call_is_hard(monkeypatch):
    """The partner never answers, unless the other techniques name no group."""

    def race(search, slices, others):
        given = search._groups.stated(sorted([*search._needed, *others]))
        techniques = ["sums", "arguments", "buckets"]
        question = conflicts.Question(
            search._run, given, conflicts.ints(), techniques, engine="bdd"
        )
        return decide(question, Record.none())

    from pysat_zdd._calls.solving import decide
    from pysat_zdd._schedule.record import Record

    class Silent(conflicts.Cdcl):
        def search(self, assumed, budget, propagations=0, *rest):
            is_first_try = propagations == effort.INLINE_PROPAGATIONS
            return None if is_first_try else super().search(assumed, budget, propagations, *rest)

    monkeypatch.setattr(conflicts, "Cdcl", Silent)
    monkeypatch.setattr(conflicts.Shrinking, "_race", race)


def random_rules(rng):
    nv, rules, variables = 9, {}, list(range(1, 10))
    for label in range(rng.randint(3, 7)):
        rows = [random_row(rng, variables, rng.randint(4, 9))] * (rng.random() < 0.8)
        clauses = short_clauses(rng, 9, rng.randint(0, 3)) + [[rng.choice(variables)]] * (not rows)
        rules[label], _ = written(rng, nv, rows, clauses, faults=0, stated=0.4)
        nv = rules[label].nv
    return rules, short_clauses(rng, 9, rng.randint(0, 4))


def check_random_rules(seed):
    rules, hard = random_rules(random.Random(seed))

    def holds(labels, model=()):
        plus = CNFPlus()
        plus.nv = max(it.nv for it in rules.values())
        plus.clauses = hard + [c for it in labels for c in rules[it].clauses]
        plus.atmosts = [c for it in labels for c in rules[it].atmosts]
        with oracle_for(plus) as oracle:
            return oracle.solve(model)

    assert_right(rules, hard, holds)


@given(st.integers(0, 2**32))
def test_groups_of_constraints(seed):
    check_random_rules(seed)


@pytest.mark.parametrize("seed", range(25))
def test_the_same_where_arguments_name_the_groups(every_call_is_hard, seed):
    check_random_rules(seed)


def ward(nurses=12, days=10, most=7, needed=9):
    pool, rules = IDPool(), {}
    works = [[pool.id(("works", nurse, day)) for day in range(days)] for nurse in range(nurses)]
    for nurse, own in enumerate(works):
        rules[f"contract {nurse}"] = CardEnc.atmost(own, most, vpool=pool)
    for day, staff in enumerate(zip(*works, strict=True)):
        rules[f"<i>day {day}</i> $x$"] = CardEnc.atleast(list(staff), needed, vpool=pool)
    return rules, pool


@pytest.mark.parametrize("threads", [1, 4])
def test_a_roster_that_cdcl_does_not_finish(threads):
    rules, pool = ward()
    why = explain(rules | {"spare": [[pool.id("other")]]}, names=pool, threads=threads)
    # Each contract that is dropped frees three days, and six are missing.
    contracts = [it for it in why.conflict if "contract" in it]
    assert why.is_minimal and (len(contracts), len(why.conflict)) == (11, 21)
    assert "at most 7 of works(" in str(why)
    assert "need 90, and allow at most 87" in str(why)
    assert "<i>" in str(why) and "<i>" not in why._repr_html_()
    assert len(why.relaxation().dropped) == 1


def test_a_single_formula_has_its_constraints_for_rules():
    rules, pool = ward(6, 6, 3, 4)
    cnf = CNF(from_clauses=[[1, -1], *(c for it in rules.values() for c in it), [1, 2]])
    why = explain(cnf, names=pool)
    assert why.is_minimal and all(it.startswith("clauses ") for it in why.conflict)
    assert explain([[1], [2, -2], [-1, 2], [3], [-2]], names={1: "a", 2: "b"}).conflict == [
        "clause 1: a",
        "clause 3: not a or b",
        "clause 5: not b",
    ]


def test_formula_objects_bring_their_names():
    Formula.cleanup()
    rain, wet = Atom("rain"), Atom("wet")
    why = explain({"it rains": rain, "law": Implies(rain, wet), "dry": Neg(wet), "again": rain})
    assert len(why.conflict) == 3 and {"law", "dry"} < set(why.conflict)
    assert explain(rain & Neg(rain)).conflict


def test_a_clause_for_each_group_is_a_minimal_unsatisfiable_subset():
    clauses = random_clauses(random.Random(1), 60, 330)
    why = explain({i: [clause] for i, clause in enumerate(clauses)})
    assert not satisfiable([clauses[i] for i in why.conflict])
    assert all(satisfiable([clauses[i] for i in why.conflict if i != out]) for out in why.conflict)


@pytest.mark.parametrize("seed", range(30))
def test_rotation_through_needed_rules_keeps_the_conflict_minimal(monkeypatch, seed):
    monkeypatch.setattr(effort, "PROPAGATIONS_PER_DETOUR", 1)
    rng = random.Random(seed)
    clauses = random_clauses(rng, 20, 160) if seed % 3 else pigeonhole(4) + pigeonhole(4)[::3]
    rng.shuffle(clauses)
    hard, size = clauses[:5], 1 + seed % 2
    rules = {it: clauses[it : it + size] for it in range(5, len(clauses), size)}
    conflict = explain(rules, hard=hard).conflict
    for out in None, *conflict:
        rest = [clause for it in conflict if it != out for clause in rules[it]]
        assert satisfiable(hard + rest) == (out is not None)


def test_at_a_limit_it_has_a_conflict_or_raises(monkeypatch):
    with pytest.raises(LimitExceeded):
        explain({"all": out_of_reach()}, time_limit=0.3)
    rules = {"yes": [[1000]], "hard": out_of_reach(), "no": [[-1000, 1001]], "never": [[-1001]]}
    monkeypatch.setattr(conflicts.Switchboard, "core", lambda _: {1, 2, 3, 4})
    why = explain(rules, time_limit=1)
    assert why.conflict == list(rules) and not why.is_minimal and "may not matter" in str(why)


def test_an_error_names_the_group():
    with pytest.raises(InputError, match=r"the rule 'b'.*contains 0"):
        explain({"a": [[1]], "b": [[0]]})
    with pytest.raises(InputTypeError, match="the rule 'b'"):
        explain({"a": [[1]], "b": [1, 2]})


def test_the_command(cli, tmp_path):
    lines = [
        "+1 tea +1 milk +1 jam +1 egg +1 ham >= 3;",
        "-1 tea -1 milk -1 jam -1 egg -1 ham >= -2;",
    ]
    (tmp_path / "f.opb").write_text("\n".join([*lines, "+1 jam +1 tea >= 1;"]))
    code, out, _ = cli("explain f.opb --relax")
    assert code == 20 and "tea" in out and "need 3, and allow at most 2" in out
    assert len(json.loads(cli("explain holes.cnf --json")[1])["conflict"]) == len(pigeonhole(6))
    assert cli("explain chain.cnf")[:2] == (10, "All the rules can hold together.\n")
    assert json.loads(cli("stats holes.cnf --json")[1])["understood"]["coverage"] > 0.9


def test_a_short_rule_is_shown_as_it_was_written():
    power = CNFPlus()
    power.append([[1, 2, 3], 300, [250, 20, 60]], is_atmost=True)
    names = {1: "gpu", 2: "ssd", 3: "raid"}
    why = explain({"power": power, "either": [[1, 2], [1, -2]], "safe": [[3]]}, names=names)
    assert "either: gpu or ssd; gpu or not ssd" in str(why)
    power.extend([[1], [3]])
    assert (
        "constraint 1: at most 300 of 250*gpu, 20*ssd, 60*raid"
        in explain(power, names=names).conflict
    )


@pytest.mark.parametrize(("weights", "cause"), [({"c": 1}, "no rule's"), ({"a": 0}, "positive")])
def test_bad_weights_of_rules(weights, cause):
    with pytest.raises(InputError, match=cause):
        explain({"a": [[1]], "b": [[-1]]}).relaxation(weights=weights)


def test_a_label_tells_of_gaps_among_its_clauses_and_of_weights_that_it_hides():
    plus = CNFPlus()
    counter = CardEnc.atleast(list(range(1, 11)), 8, top_id=12).clauses
    plus.extend([*counter[:9], [11, 12], *counter[9:]])
    plus.append([list(range(1, 11)), 7, [1] * 9 + [7]], is_atmost=True)
    plus.append([[11, 12], 1], is_atmost=True)
    encoded, stated = explain(plus).conflict
    assert encoded.startswith(f"{len(counter)} of the clauses 1 to {len(counter) + 1}: ")
    assert stated == "constraint 1: at most 7 of 1 2 and 8 more with weights"
