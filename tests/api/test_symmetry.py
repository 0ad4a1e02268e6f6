"""Ordering loses only models that are like one that stays."""

import pickle
import random
import subprocess
from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from insides import meaning_of, rest_the_partner
from oracles import CORPUS, assert_model, dimacs, outside_tool, pigeonhole, satisfiable, top
from pysat.card import CardEnc, EncType
from pysat.formula import CNFPlus
from pysat.pb import PBEnc
from pysat.solvers import Solver as Theirs

from pysat_zdd import Glucose3, InputError, Solver, check_proof, count, eliminate, read, solve
from pysat_zdd._base.flat import Flat, ints
from pysat_zdd._binding.constraint import Constraint
from pysat_zdd._binding.constraints import Constraints
from pysat_zdd._binding.symmetry import OrderModels
from pysat_zdd._schedule.loop import complete
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques.symmetry import best_order

BROKEN = "with symmetry broken"
seeds = st.integers(0, 2**32)


def ordering(clauses, frozen=(), **options):
    meaning = meaning_of(clauses)
    task = OrderModels(Flat.of(clauses), None, ints(frozen), top(clauses), 10**8, **options)
    return complete(Run(), "symmetry", lambda: best_order(task, meaning))


def models(clauses, variables):
    with Theirs(bootstrap_with=[list(it) for it in clauses]) as solver:
        choices = product(*((-v, v) for v in variables))
        return {frozenset(it) for it in choices if solver.solve(it)}


def as_mapping(moves):
    pairs = list(zip(moves[::2], moves[1::2], strict=True))
    return {sign * a: sign * b for a, b in pairs for sign in (1, -1)}


def closure(sets, mappings):
    reached, fresh = set(sets), list(sets)
    while fresh:
        each = fresh.pop()
        images = {frozenset(it.get(x, x) for x in each) for it in mappings}
        fresh += images - reached
        reached |= images
    return reached


def symmetric_clauses(rng, nv):
    """Closed under the swaps of some values, or under any signed permutations."""
    if rng.random() < 0.5:
        width = rng.choice([it for it in (2, 3, 4, 5) if 2 * it <= nv])
        cells = rng.sample(range(1, nv + 1), nv // width * width)
        cells = [rng.choice((-v, v)) for v in cells]
        columns = [cells[i::width] for i in range(width)]
        moves = [
            [x for a, b in zip(columns[0], other, strict=True) for x in (a, b, b, a)]
            for other in columns[1:]
        ]
    else:
        moves = []
        for _ in range(rng.randint(1, 2)):
            some = rng.sample(range(1, nv + 1), rng.randint(1, nv))
            images = [rng.choice((v, v, -v)) for v in rng.sample(some, len(some))]
            moves.append([x for pair in zip(some, images, strict=True) for x in pair])
    first = [
        frozenset(rng.choice((-v, v)) for v in rng.sample(range(1, nv + 1), rng.randint(2, 4)))
        for _ in range(rng.randint(1, 5))
    ]
    clauses = sorted(map(sorted, closure(first, list(map(as_mapping, moves)))))
    if rng.random() < 0.3:  # but for one clause
        clauses.append(
            [rng.choice((-v, v)) for v in rng.sample(range(1, nv + 1), rng.randint(1, 3))]
        )
    return clauses


def encoded_matrix(rng):
    """Bounds on the rows and columns of 2 by 5. Now and then one weight or clause is odd."""
    rows = [list(range(1, 6)), list(range(6, 11))]
    flaw = rng.choice([None, None, "weight", "bound", "stray", "missing"])
    sign = rng.choice((-1, -1, 1))
    clauses = [[sign * x for x in it] for it in zip(*rows, strict=True)]
    weights, bound = rng.choice([[1] * 5, [2, 2, 3, 3, 3], [3, 1, 3, 1, 3]]), rng.randint(1, 4)
    name, kind = (
        rng.choice(["seqcounter", "totalizer", "cardnetwrk", "mtotalizer"]),
        rng.randrange(3),
    )
    for row in rows:
        highest = max(10, top(clauses))
        if max(weights) == 1:
            encode = [CardEnc.atmost, CardEnc.atleast, CardEnc.equals][kind]
            clauses += encode(row, bound, highest, encoding=getattr(EncType, name)).clauses
        else:
            encode = [PBEnc.leq, PBEnc.geq, PBEnc.equals][kind]
            clauses += encode(row, weights, bound + 3, highest).clauses
        weights = [weights[0] + (flaw == "weight"), *weights[1:]]
        bound -= flaw == "bound" and bound > 1
    if flaw == "stray" and top(clauses) > 10:
        stray = [rng.randint(11, top(clauses)), rng.randint(1, 10)]
        clauses.append([rng.choice((-v, v)) for v in stray[: rng.randint(1, 2)]])
    if flaw == "missing":
        clauses.remove(rng.choice(clauses))
    return [it for it in clauses if it and not any(-x in it for x in it)]


def any_formula(rng):
    if rng.random() < 0.5:
        return encoded_matrix(rng), 10
    clauses = symmetric_clauses(rng, rng.randint(4, 10))
    return clauses, top(clauses)


@settings(max_examples=8 * settings().max_examples)
@given(seeds, st.booleans())
def test_the_models_that_stay_generate_all(seed, is_provable):
    rng = random.Random(seed)
    clauses, nv = any_formula(rng)
    frozen = rng.sample(range(1, nv + 1), rng.choice([0, 0, 1, 3]))
    task, found = ordering(clauses, frozen, is_provable=is_provable)
    mappings = [as_mapping(it) for it in found.permutations]
    assert not any(v in it for it in mappings for v in frozen)
    shown = set(range(1, nv + 1)).union(*({abs(x) for x in it} for it in mappings))
    for each in task.constraints or ():  # a small formula can read like an encoding
        inside = {abs(x) for i in each.support for x in clauses[i]}
        shown -= inside.difference(map(abs, each.literals), frozen, *mappings)
    if found.formula and len(shown) <= 12:
        before, after = models(clauses, shown), models(found.formula, shown)
        assert after <= before and closure(after, mappings) == before


def test_those_formulas_do_lose_models():
    lost = {False: 0, True: 0}
    for seed, is_provable in product(range(60), lost):
        clauses, nv = any_formula(random.Random(seed))
        if kept := ordering(clauses, is_provable=is_provable)[1].formula:
            lost[is_provable] += models(kept, range(1, nv + 1)) < models(clauses, range(1, nv + 1))
    assert lost[False] >= 25 and lost[True] >= 5


@settings(max_examples=4 * settings().max_examples)
@given(seeds, st.booleans())
@example(9046, True)  # deletions must be written before a variable is defined anew
def test_models_cores_and_proofs_are_the_inputs(tmp_path_factory, seed, with_proof):
    rng = random.Random(seed)
    clauses, nv = any_formula(rng)
    assumed = [rng.choice((-v, v)) for v in rng.sample(range(1, nv + 1), rng.choice([0, 1, 2]))]
    proof = tmp_path_factory.mktemp("ordered") / "p.lrat" if with_proof else None
    result = solve(clauses, assumptions=assumed, proof=proof, techniques=["symmetry"])
    if result.status is None:
        assert result.stats.limit == "techniques"
        return
    assert result.status == satisfiable(clauses, assumed) and result.stats.plan.endswith(BROKEN)
    if result.status:
        assert_model(result.model, clauses + [[x] for x in assumed], len(result.model))
    else:
        assert set(result.core) <= set(assumed) and not satisfiable(clauses, result.core)
        assert not proof or check_proof(clauses, proof, assumptions=assumed)


@settings(max_examples=4 * settings().max_examples)
@given(seeds, st.booleans())
def test_eliminate_keeps_each_assignment_to_the_frozen_variables(seed, reencode):
    rng = random.Random(seed)
    clauses, _ = any_formula(rng)
    frozen = rng.sample(range(1, top(clauses) + 2), rng.choice([0, 1, 3]))
    residual = eliminate(clauses, freeze=frozen, symmetry=True, reencode=reencode)
    if not residual.status:
        assert not satisfiable(clauses)
        return
    assert models(residual.clauses, frozen) == models(clauses, frozen)
    with Theirs(bootstrap_with=residual.clauses) as solver:
        if solver.solve():
            model = pickle.loads(pickle.dumps(residual)).restore(solver.get_model())
            assert_model(model[: top(clauses)], clauses, top(clauses))


def test_eliminate_with_a_proof_keeps_all_models(tmp_path):
    with pytest.warns(RuntimeWarning, match="no symmetry is broken"):
        residual = eliminate(ramsey(6), symmetry=True, proof=tmp_path / "p.lrat")
    assert check_proof(ramsey(6), tmp_path / "p.lrat", derives=residual)


def test_a_claim_to_be_exact_is_not_enough():
    """The counter's variable 7 is used elsewhere, and makes 1 true."""
    clauses = [*CardEnc.atmost([1, 2, 3, 4, 5, 6], 1, 6).clauses, [1, 2, 3, 4, 5, 6]]
    claim = Constraint([-1, -2, -3, -4, -5, -6], [1] * 6, 5, 0, range(len(clauses) - 1), True)
    for more, frozen, is_taken in ([], [], True), ([[7, 20]], [], False), ([], [7], False):
        task = OrderModels(
            Flat.of(clauses + more), Constraints.of([claim]), ints(frozen), 20, 10**8
        )
        assert (Run().execute(task).bits > 9) == is_taken


def colouring(graph, colours, encoding=None):
    rows = {v: list(range(colours * i + 1, colours * i + colours + 1)) for i, v in enumerate(graph)}
    clauses = [[-x, -y] for a, b in graph.edges for x, y in zip(rows[a], rows[b], strict=True)]
    for row in rows.values():
        highest = max(colours * len(graph), top(clauses[-99:]))
        clauses += CardEnc.equals(row, 1, highest, encoding=encoding).clauses if encoding else [row]
    return clauses


def ramsey(vertices):
    edges = {it: i for i, it in enumerate(combinations(range(vertices), 2), 1)}
    cliques = [
        [edges[it] for it in combinations(four, 2)] for four in combinations(range(vertices), 4)
    ]
    return cliques + [[-x for x in it] for it in cliques]


@pytest.mark.parametrize(
    ("clauses", "permutations"),
    [
        (pigeonhole(5), 720 * 120),
        (ramsey(7), 2 * 5040),
        (colouring(nx.petersen_graph(), 4), 120 * 24),
        (colouring(nx.petersen_graph(), 5, EncType.seqcounter), 120 * 120),
        (colouring(nx.frucht_graph(), 6, EncType.totalizer), 720),
    ],
    ids=["holes", "ramsey", "petersen", "counters", "totalizers"],
)
def test_the_whole_group_is_found(clauses, permutations):
    assert round(2 ** ordering(clauses)[1].bits) == permutations


def test_a_shuffled_table_gets_the_same_short_swaps():
    rng, clauses = random.Random(1), pigeonhole(6)
    names = [0, *(rng.choice((-v, v)) for v in rng.sample(range(1, 43), 42))]
    clauses = [
        [names[abs(x)] * (x // abs(x)) for x in it] for it in rng.sample(clauses, len(clauses))
    ]
    assert sorted(ordering(clauses)[1].permutations.sizes) == [24] * 6 + [28] * 5


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_the_race_takes_the_ordered_solvers_answer(tmp_path, threads):
    result = solve(ramsey(18), threads=threads, trace=tmp_path / "t", time_limit=120)
    assert result.status is False and result.stats.plan.endswith(BROKEN)
    assert "symmetry: about 2^54 permutations" in (tmp_path / "t").read_text()


def test_the_ordered_solver_goes_on_when_the_diagrams_give_up(monkeypatch):
    monkeypatch.setattr("pysat_zdd._techniques.effort.MAX_BUDGET", 2**20)
    assert solve(ramsey(18), time_limit=120).stats.plan.endswith(BROKEN)


def test_it_can_be_turned_off(tmp_path, cli):
    assert solve(ramsey(18), symmetry=False, time_limit=2, trace=tmp_path / "t").status is None
    assert "symmetry" not in (tmp_path / "t").read_text()
    (tmp_path / "r.cnf").write_text(dimacs(ramsey(18)))
    assert cli("solve r.cnf --no-symmetry --time-limit 2")[0] == 0
    assert BROKEN in cli("solve r.cnf")[1]
    with Glucose3(ramsey(18), symmetry=False) as solver:
        assert pickle.loads(pickle.dumps(solver)).solve(time_limit=2) is None
    with pytest.raises(TypeError, match="symmetry must be True or False"):
        solve([[1]], symmetry="no")


def test_the_diagrams_get_the_ordered_formula():
    result = solve(colouring(nx.complete_graph(9), 8), engine="bdd", techniques=["symmetry"])
    assert result.status is False and result.stats.plan.startswith("bdd")
    assert result.stats.plan.endswith(BROKEN)


@pytest.mark.parametrize("encoding", [None, EncType.seqcounter])
@pytest.mark.parametrize(
    ("tool", "form"), [(None, "lrat"), ("cake_lpr", "lrat"), ("drat-trim", "drat")]
)
def test_colours_have_a_proof(tmp_path, encoding, tool, form):
    program = tool and outside_tool(tool)
    clauses, proof = colouring(nx.mycielski_graph(6), 5, encoding), tmp_path / f"p.{form}"
    result = solve(clauses, proof=proof, time_limit=120)
    assert result.status is False and result.stats.plan.endswith(BROKEN)
    if program:
        (tmp_path / "f.cnf").write_text(dimacs(clauses))
        checked = subprocess.run([program, "f.cnf", proof], cwd=tmp_path, capture_output=True)
        assert b"s VERIFIED" in checked.stdout
    else:
        assert check_proof(clauses, proof)


def test_stated_constraints_are_symmetric_too():
    plus = CNFPlus()
    clauses = colouring(nx.mycielski_graph(6), 5)
    plus.extend(clauses)
    for row in clauses[-47:]:
        plus.append([row, 1], is_atmost=True)
    assert solve(plus, time_limit=120).stats.plan.endswith(BROKEN)


@pytest.mark.parametrize("threads", [1, 2])
def test_nothing_leaks_from_a_solvers_call(threads):
    clauses = colouring(nx.mycielski_graph(6), 6)
    switch, unused = top(clauses) + 1, top(clauses) + 2
    clauses += [[-switch, -x] for x in range(6, switch, 6)]
    with Solver(bootstrap_with=clauses, threads=threads) as solver:
        assert solver.solve([unused, switch]) is False and solver.get_plan().endswith(BROKEN)
        assert solver.get_core() == [switch] and solver.nof_vars() == unused
        for first in range(1, switch, 6 * 23):
            for colour in range(6):
                assert solver.solve(
                    [first + colour, *(-first - c for c in range(6) if c != colour)]
                )
                assert_model(solver.get_model(), clauses, unused)


def test_a_solvers_model_has_no_variable_of_an_encoding(monkeypatch):
    clauses = colouring(nx.mycielski_graph(5), 5)
    rest_the_partner(monkeypatch)
    with Solver("minicard", clauses, threads=2, techniques=["symmetry"]) as solver:
        solver.add_atmost(list(range(1, 116)), 100)
        assert solver.solve(time_limit=60) and solver.get_plan().endswith(BROKEN)
        assert_model(solver.get_model(), clauses, 115)


def test_eliminate_gives_up_on_an_encoding_that_it_cannot_read():
    weights = [16, 15, 18, 16, 15, 18, 18]
    clauses = PBEnc.equals(list(range(1, 8)), weights, 68, encoding=3).clauses
    residual = eliminate(clauses, symmetry=True, memory_limit=400 * 2**20)
    assert residual.eliminated and residual.stats.limit is None


def test_counts_and_projections_keep_all_models(cli):
    clauses = colouring(nx.cycle_graph(5), 3)
    assert count(clauses) == len(models(clauses, range(1, 16)))
    with pytest.raises(InputError, match="a projection keeps all models"):
        eliminate(clauses, variables=[1], symmetry=True)
    assert cli("eliminate holes.cnf -o out.cnf --symmetry --effort 0")[0] == 0
    assert read("out.cnf").nv > 42 and not satisfiable(read("out.cnf").clauses)


@pytest.mark.skipif(not CORPUS.is_dir(), reason="../shared/corpus is absent")
@pytest.mark.parametrize("name", ["colouring", "covering_array", "golfers"])
def test_what_cpmpy_writes(name):
    result = solve(read(CORPUS / f"everyday/{name}.cnf.xz"), time_limit=120)
    assert result.status is False and result.stats.plan.endswith(BROKEN)
