"""Constraints as input: their encoding, and branch and cut on them."""

import hashlib
import random
import subprocess
from array import array
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import combinations, product
from multiprocessing import get_context

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from insides import rest_the_partner
from oracles import CORPUS, dimacs, linux_only, outside_tool, satisfiable, script
from pysat.formula import CNFPlus
from pysat.solvers import Solver as Theirs

from pysat_zdd import InputError, InputTypeError, Solver, check_proof, count, encode, read, solve
from pysat_zdd._base.flat import Flat, ints, longs
from pysat_zdd._binding.arguments import Argument, Prove, Rule
from pysat_zdd._binding.constraint import Constraint
from pysat_zdd._binding.constraints import Constraints
from pysat_zdd._binding.jobs import Status
from pysat_zdd._binding.sums import Relaxation
from pysat_zdd._formats.instance import Instance
from pysat_zdd._problem.stated import stated
from pysat_zdd._schedule.record import Record
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques import effort
from pysat_zdd._techniques.sums import subtrees
from pysat_zdd._techniques.sums.linear_program import LinearProgram
from pysat_zdd._techniques.sums.search import Subtree, explore

NV = 9
ASSIGNMENTS = [set(it) for it in product(*((-v, v) for v in range(1, NV + 1)))]


def plus_of(clauses, atmosts, nv=0):
    plus = CNFPlus()
    plus.extend(clauses)
    plus.atmosts, plus.nv = atmosts, max(plus.nv, nv)
    return plus


def weight(atmost, true):
    weights = atmost[2] if atmost[2:] else [1] * len(atmost[0])
    return sum(w for x, w in zip(atmost[0], weights, strict=True) if x in true)


def holds(plus, true):
    return all(map(true.intersection, plus.clauses)) and all(
        weight(it, true) <= it[1] for it in plus.atmosts
    )


def untidy_atmost(rng):
    size, top = rng.randint(0, 12), rng.choice([1, 1, 9, 1000, 2**45, 2**70, 2**200])
    literals = [rng.choice((-1, 1)) * rng.randint(1, NV) for _ in range(size)]
    entry = [literals, 0, [rng.randint(-top, top) for _ in literals]][: rng.choice([2, 3, 3])]
    entry[1] = max(weight(entry, it) for it in rng.sample(ASSIGNMENTS, 2)) - rng.randrange(2)
    return entry


def at_the_optimum(rng):
    """A satisfiable formula whose last bound is as tight as can be."""
    while True:
        clauses = [
            [rng.choice((-v, v)) for v in rng.choices(range(1, NV + 1), k=3)] for _ in range(6)
        ]
        plus = plus_of(clauses, [untidy_atmost(rng) for _ in range(rng.randint(0, 4))], NV)
        if models := [it for it in ASSIGNMENTS if holds(plus, it)]:
            cost = untidy_atmost(rng)
            cost[1] = min(weight(cost, it) for it in models)
            plus.atmosts.append(cost)
            return plus


@settings(max_examples=4 * settings().max_examples)
@given(st.integers(0, 2**32), st.sampled_from(["auto", "bdd", "bdd", "hybrid"]))
def test_both_sides_of_the_optimum(tmp_path_factory, seed, engine):
    rng = random.Random(seed)
    plus, proof = at_the_optimum(rng), tmp_path_factory.mktemp("optimum") / "p.lrat"
    model = solve(plus, engine=engine).model
    assert len(model) == NV and holds(plus, set(model))
    assumed = [rng.choice((-v, v)) for v in rng.sample(range(1, NV + 2), 4)]
    result = solve(plus, engine=engine, assumptions=assumed, proof=proof)
    against = {-x for x in (assumed if result else result.core)}
    assert result.status == any(holds(plus, it) and not it & against for it in ASSIGNMENTS)
    assert result or check_proof(plus, proof, assumptions=assumed)
    plus.atmosts[-1][1] -= 1
    assert solve(plus, engine=engine).status is False
    assert solve(plus, engine=engine, proof=proof).status is False
    assert check_proof(encode(plus), proof)


@settings(max_examples=4 * settings().max_examples)
@given(st.integers(0, 2**32))
def test_the_encoding_has_the_constraints_models(seed):
    rng = random.Random(seed)
    plus = plus_of([], [untidy_atmost(rng) for _ in range(2)], NV)
    clauses = encode(plus).clauses
    assert count(plus) == sum(holds(plus, it) for it in ASSIGNMENTS)
    if all(clauses):
        with Theirs(bootstrap_with=clauses) as solver:
            assert all(solver.solve(list(it)) == holds(plus, it) for it in ASSIGNMENTS)


@pytest.mark.parametrize("bits", [30, 100, 5000])
def test_adders_are_right_on_both_sides_of_the_bound(bits):
    rng = random.Random(bits)
    size = 40 if bits < 5000 else 3
    weights = [rng.getrandbits(bits) for _ in range(size)]
    true = [x if x % 2 else -x for x in range(1, size + 1)]
    for spare in (0, -1):
        atmost = [list(range(1, size + 1)), sum(weights[::2]) + spare, weights]
        clauses = encode(plus_of([], [atmost])).clauses
        assert max(map(len, clauses)) > 3 or size == 3
        assert satisfiable(clauses, true) == (not spare)


def test_the_encoding_never_changes():
    weights = [pow(7, i, 10**9 + 7) for i in range(1, 41)]
    literals = [(-1) ** i * i for i in range(1, 41)]
    kinds = [[it % 9 for it in weights], weights, [2 ** (3 * i) for i in range(40)]]
    atmosts = [[literals, 5], *([literals, sum(it) // 3, it] for it in kinds)]
    text = dimacs(encode(plus_of([[1, -1]], atmosts)).clauses)
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "9a7b4deee26ca15b"


@pytest.mark.parametrize(
    ("entry", "error", "cause"),
    [
        ([[1, 0], 1], InputError, "constraint 1 contains 0"),
        ([[1, 2], 1, [1]], InputError, "2 literals, but 1 weights"),
        ([[1, 2], 1, [1, 0.5]], InputTypeError, "the weights: expected an integer"),
        ([[1, 2], "1"], InputTypeError, "the bound: expected an integer"),
        ([[1, 2]], InputTypeError, r"must be \[literals, bound\]"),
        ([[1, 2, 2**31 - 1], 1], InputError, "needs variables above"),
    ],
)
def test_a_bad_constraint_is_named(entry, error, cause):
    for call in solve, count, encode:
        with pytest.raises(error, match=cause):
            call(plus_of([], [entry]))


def roster(nurses=16, days=14, most=9, needed=11):
    rows = [list(range(nurse * days + 1, (nurse + 1) * days + 1)) for nurse in range(nurses)]
    demands = [[[-x for x in column], nurses - needed] for column in zip(*rows, strict=True)]
    return plus_of([], [[row, most] for row in rows] + demands)


def round_robin(teams=7):
    games, days = list(combinations(range(teams), 2)), teams - 1
    rows = [list(range(i * days + 1, (i + 1) * days + 1)) for i in range(len(games))]
    own = [
        [row for row, game in zip(rows, games, strict=True) if team in game]
        for team in range(teams)
    ]
    return plus_of(rows, [[list(day), 1] for its in own for day in zip(*its, strict=True)])


def packing(sizes, bins, capacity, most_used):
    """Only clauses tie a bin's items to the variable that says that it is used."""
    used = list(range(1, bins + 1))
    rows = [[bins * item + it for it in used] for item in range(1, len(sizes) + 1)]
    opening = [[-x, it] for row in rows for x, it in zip(row, used, strict=True)]
    loads = [[list(column), capacity, sizes] for column in zip(*rows, strict=True)]
    return plus_of(rows + opening, [*loads, [used, most_used]])


def random_packing(rng):
    """With any signs, and with some implications missing or within at-most-one constraints."""
    sizes = [rng.randint(1, rng.choice([1, 6])) for _ in range(rng.randint(5, 7))]
    plus = packing(sizes, 4, max(2, sum(sizes) // 3 + rng.randint(-1, 2)), rng.randint(2, 3))
    plus.clauses = [it for it in plus.clauses if len(it) > 2 or rng.random() < 0.93]
    if len(plus.clauses[-1]) == 2:
        x, used = plus.clauses.pop()
        plus.atmosts.append([[-x, -used, rng.randint(5, 12)], 1])
    signs = [0, *(rng.choice((-1, 1)) for _ in range(plus.nv))]
    for literals in [*plus.clauses, *(it[0] for it in plus.atmosts)]:
        literals[:] = [x * signs[abs(x)] for x in literals]
    return plus


def random_problem(rng, size=26):
    """Covers, packings and knapsacks that take some cuts and branches."""
    every = list(range(1, size + 1))
    clauses = [rng.sample(every, rng.randint(3, 5)) for _ in range(rng.randrange(size))]
    clauses += [[-a, -b] for a, b in combinations(every, 2) if rng.random() < 0.12]
    atmosts = [[rng.sample(every, 5), rng.randint(1, 2)] for _ in range(rng.randrange(5))]
    loads = [rng.randint(1, 9) for _ in every]
    atmosts.append([every, sum(loads) // 2, loads])
    gains = [rng.randint(1, 6) for _ in every]
    atmosts.append([[-x for x in every], int(sum(gains) * rng.uniform(0.45, 0.65)), gains])
    return plus_of(clauses, atmosts)


def searched(plus, is_frugal, assumed=None):
    given = stated(Run(), Instance.of(plus, takes_atmosts=True), assumed)
    found = explore(Subtree(given.formula, given.constraints, is_frugal), 10**12, 2**32, Run())
    return given, found.argument


def test_each_rule_is_used_and_proved(tmp_path):
    rules, statuses = Counter(), Counter()
    for seed in range(60):
        plus = random_problem(random.Random(seed))
        given, argument = searched(plus, seed % 4 > 0)
        expected = satisfiable(encode(plus).clauses)
        statuses[expected] += 1
        assert argument.has_model == expected
        task = Prove(given.formula, argument, stated=given.constraints if seed % 2 else None)
        assert Run().execute(task).status == (Status.DONE if expected else Status.REFUTED)
        if not expected and seed % 4:
            rules.update(argument.rules)
            with Record(
                given.formula, given.variables, tmp_path / "p.lrat", None, True, None
            ) as record:
                Run().execute(task, record)
                record.commit(with_proof=True)
            assert check_proof(plus, tmp_path / "p.lrat")
    assert min(statuses.values()) > 5 and {Rule.ROUNDING, Rule.CLIQUE, Rule.PROPAGATION} <= set(
        rules
    )


def test_capacities_are_lifted_and_proved(tmp_path):
    lifted, statuses = 0, Counter()
    for seed in range(200):
        plus = random_packing(random.Random(seed))
        given, argument = searched(plus, True)
        expected = satisfiable(encode(plus).clauses)
        statuses[expected] += 1
        assert argument.has_model == expected
        if Rule.LIFTING in argument.rules:
            lifted += 1
            with Record(
                given.formula, given.variables, tmp_path / "p.lrat", None, True, None
            ) as record:
                outcome = Run().execute(Prove(given.formula, argument), record)
                record.commit(with_proof=True)
            assert outcome.status == Status.REFUTED and check_proof(plus, tmp_path / "p.lrat")
    assert lifted > 15 and min(statuses.values()) > 15


@pytest.mark.parametrize(
    ("weights", "bound", "witnesses", "is_right"),
    [
        ([2, 3, 4, 5], 9, [1, 2, 3], True),
        ([2, 3, 4, 3], 7, [2, 3], True),
        ([2, 3, 4, 6], 9, [1, 2, 3], True),
        ([2, 3, 4, 5], 9, [2, 3], False),  # too little is forced
        ([2, 3, 4, 4], 9, [1, 2, 3], False),  # it asks for more where the literal is true
        ([2, 3, 3, 4], 8, [1, 2, 3], False),  # another weight has changed
        ([2, 3, 4, 5], 9, [4, 2, 3], False),  # a witness lacks the literal
        ([2, 3, 4, 5], 9, [5, 2, 3], False),  # a witness lets two be false
    ],
)
def test_a_lifting_is_checked(weights, bound, witnesses, is_right):
    """The premises are taken on trust, and the last alone can't hold."""
    clauses = [[1, 4], [2, 4], [3, 4], [1, 5], [1, 4, 5], []]
    premises = [
        Constraint([1, 2, 3], [2, 3, 4], 4, support=[0]),
        *(Constraint(it, [1] * len(it), 1, support=[i]) for i, it in enumerate(clauses, 1)),
    ]
    argument = Argument(
        Constraints.of(premises),
        0,
        Flat.of([[0, *witnesses], [6]]),
        longs([1] * (len(witnesses) + 2)),
        derived=Constraints.of(
            [Constraint([1, 2, 3, 4], weights, bound), premises[-1]._replace(support=())]
        ),
        rules=ints([Rule.LIFTING, Rule.PROPAGATION]),
        divisors=longs([0, 0]),
    )
    formula, stated = Flat.of([[1, 2, 3, 4, 5]] * 7), argument.constraints
    outcome = Run().execute(Prove(formula, argument, stated=stated))
    assert outcome.status == (Status.REFUTED if is_right else Status.GAVE_UP)
    weaker = Constraints.of([premises[0]._replace(bound=3), *premises[1:]])
    assert Run().execute(Prove(formula, argument, stated=weaker)).status == Status.GAVE_UP


def test_bins_that_are_used_hold_too_little(tmp_path):
    sizes = [15 + 7 * item % 31 for item in range(24)]
    plus = packing(sizes, 12, 100, (sum(sizes) - 1) // 100)
    result = solve(plus, engine="bdd", symmetry=False, trace=tmp_path / "trace", time_limit=100)
    assert result.status is False and result.stats.plan.endswith("with rounding")
    assert ", by cases from 25 constraints" in (tmp_path / "trace").read_text()
    plus.atmosts[-1][1] += 1
    assert holds(plus, set(solve(plus).model))


def test_precise_sums_have_proofs_too(tmp_path):
    proved = 0
    for seed in range(60):
        plus = random_problem(random.Random(seed), 14)
        given, argument = searched(plus, False)
        if Rule.SUM in argument.rules:
            with Record(
                given.formula, given.variables, tmp_path / "p.lrat", None, True, None
            ) as record:
                Run().execute(Prove(given.formula, argument), record)
                record.commit(with_proof=True)
            proved += 1
            assert check_proof(plus, tmp_path / "p.lrat")
    assert proved


@given(st.integers(0, 2**32))
def test_a_derivation_refutes_nothing_that_has_a_model(seed):
    """It is changed at random, and loses what makes its premises contradict each other."""
    rng = random.Random(seed)
    while (found := searched(random_problem(rng), rng.random() < 0.5))[1].has_model:
        pass
    given, argument = found
    premises = list(argument.constraints)
    with Theirs() as solver:
        solver.add_clause([given.own_variables, -given.own_variables])
        solver.set_phases([rng.choice((-v, v)) for v in range(1, given.own_variables + 1)])
        solver.solve()
        true = set(solver.get_model())
    for i, it in enumerate(premises):
        reached = weight([it.literals, 0, it.weights], true)
        argument.constraints.bounds[i] = min(it.bound, reached)
    for _ in range(30):
        task = Prove(given.formula, argument, stated=given.constraints)
        assert Run().execute(task).status == Status.GAVE_UP
        numbers = rng.choice(
            [argument.factors, argument.divisors, argument.derived.bounds, argument.rules]
        )
        numbers[rng.randrange(len(numbers))] = rng.choice([0, 1, 2, 3, -1, 2**30])


@pytest.mark.parametrize("seed", range(8))
def test_a_linear_program_that_lies_changes_no_answer(monkeypatch, seed):
    rng, truthful = random.Random(seed), LinearProgram.solve_a_little

    def lying(program):
        _, values, duals = truthful(program)
        wrong = [rng.choice([it, -it, 1e29, 0.5, rng.random()]) for it in duals or ()]
        return rng.choice(list(Relaxation)), values, array("d", wrong)

    monkeypatch.setattr(LinearProgram, "solve_a_little", lying)
    plus = random_problem(rng)
    result = solve(plus, engine="bdd", techniques=["sums"])
    assert result.status == satisfiable(encode(plus).clauses)


@pytest.mark.parametrize(("checker", "name"), [("cake_lpr", "p.lrat"), ("drat-trim", "p.drat")])
@pytest.mark.parametrize(
    ("plus", "plan"),
    [
        (roster(6, 5, 3, 4), "argument"),
        (round_robin(5), "with rounding"),
        (packing([2, 3, 4, 3, 2, 4, 3, 2, 5], 5, 9, 3), "with rounding"),
    ],
)
def test_outside_checkers_take_the_proof(tmp_path, plus, plan, checker, name):
    tool = outside_tool(checker)
    assert solve(plus, techniques="sums", proof=tmp_path / name).stats.plan.endswith(plan)
    (tmp_path / "f.cnf").write_text(dimacs(encode(plus).clauses))
    done = subprocess.run([tool, "f.cnf", name], cwd=tmp_path, capture_output=True, text=True)
    assert "s VERIFIED" in done.stdout


def test_the_trace_shows_demand_and_supply(tmp_path):
    assert solve(roster(), trace=tmp_path / "trace").status is False
    lines = (tmp_path / "trace").read_text().splitlines()
    assert "  1 * at most 9 of 1 2 3 4 5 6 7 8 9 10 11 12 13 14" in lines
    assert "  together they need 154, and allow at most 144" in lines


def test_the_core_leaves_out_what_the_sum_does():
    plus = roster(needed=10)
    off, others = [-x for x in range(1, 11)], list(range(300, 310))
    plus.extend([[-x, x + 10] for x in others])
    result = solve(plus, assumptions=others + off, engine="bdd")
    assert result.status is False and set(result.core) <= set(off)
    assert solve(plus, assumptions=result.core).status is False


@pytest.mark.parametrize("workers", [None, ThreadPoolExecutor, ProcessPoolExecutor])
def test_subtrees(monkeypatch, tmp_path, workers):
    pieces = []
    monkeypatch.setattr(effort, "FIRST_SUM_WORK", 20_000)
    monkeypatch.setattr(effort, "PIECE_WORK", 150_000)
    piece = subtrees._piece
    monkeypatch.setattr(subtrees, "_piece", lambda *a: pieces.append(a[2][0]) or piece(*a))
    options = {"mp_context": get_context("spawn")} if workers is ProcessPoolExecutor else {}
    executor = workers and workers(2, **options)
    triangles = [
        [-(a * 9 + b), -(a * 9 + c), -(b * 9 + c)] for a, b, c in combinations(range(9), 3)
    ]
    edges = [-(a * 9 + b) for a, b in combinations(range(9), 2)]
    for missing in (15, 16):  # Mantel's theorem: 20 of the 36 edges at most
        plus = plus_of(triangles, [[edges, missing]])
        result = solve(
            plus, techniques="sums", threads=3, executor=executor, proof=tmp_path / "p.lrat"
        )
        assert result.status is (missing == 16)
    assert check_proof(plus_of(triangles, [[edges, 15]]), tmp_path / "p.lrat")
    assert any(pieces)
    if executor:
        executor.shutdown()


def market_split():
    rng, every = random.Random(1), list(range(1, 51))
    rows = [[rng.randrange(100) for _ in every] for _ in range(6)]
    return plus_of(
        [], [[[s * x for x in every], (sum(it) + (s < 0)) // 2, it] for it in rows for s in (1, -1)]
    )


@pytest.mark.parametrize(("limit", "value"), [("time", 1), ("time", 0), ("memory", 100_000)])
def test_limits_hold(limit, value):
    result = solve(market_split(), engine="bdd", **{f"{limit}_limit": value})
    assert result.status is None and result.stats.limit == limit


@linux_only
def test_the_programs_own_highs_is_as_without_our_call():
    printed = script("""
import highspy, threading, time
from pysat.formula import CNFPlus
plus = CNFPlus()
plus.extend(pigeonhole(9)[:10] + [[list(range(hole, 91, 9)), 1] for hole in range(1, 10)])
plus.append([[1, 2, 3], 4, [2, 3, 4]], is_atmost=True)
def threads():
    return time.sleep(0.2) or len(os.listdir("/proc/self/task"))
before = threads()
print(solve(plus, techniques="sums", threads=1).stats.plan, threads() - before)
highs = highspy.Highs()
highs.silent(), highs.setOptionValue("threads", 3), highs.addVar(0, 1)
print(highs.run() == highspy.HighsStatus.kOk)
""")
    assert printed == ["bdd:", "counting", "argument", "0", "True"]


@pytest.mark.parametrize("name", [None, "minicard"])
def test_a_solvers_constraints_reach_the_arguments(name):
    plus = roster(needed=10)
    with Solver(name, symmetry=False) as solver:
        if not name:
            solver.activate_atmost()
        solver.append_formula(plus)
        off = [-x for x in range(1, 11)]
        assert solver.solve([500, *off]) is False and "counting" in solver.get_plan()
        assert set(solver.get_core()) <= set(off)
        assert solver.solve(off[:9]) and holds(plus, set(solver.get_model()))


def test_a_solvers_xors_reach_the_arguments(monkeypatch):
    rest_the_partner(monkeypatch)
    with Solver("cms") as solver:
        solver.add_xor_clause(list(range(1, 30)), True)
        solver.add_xor_clause(list(range(1, 31)), True)
        assert solver.solve([40, 30]) is False and solver.get_core() == [30]
        assert solver.get_plan().startswith("bdd")


def everyday(*kinds):
    if not CORPUS.is_dir():
        return [pytest.param(None, marks=pytest.mark.skip("../shared/corpus is absent"))]
    rows = [line.split("\t") for line in (CORPUS / "everyday/results.tsv").read_text().splitlines()]
    paths = [CORPUS / f"everyday/{row[0]}.opb.xz" for row in rows if row[1] in kinds]
    return [pytest.param(path, id=path.name) for path in paths if path.exists()]


@pytest.mark.parametrize("path", everyday("sum", "rounding", "branching"))
def test_the_everyday_models(path):
    result = solve(read(path), techniques=["sums"], time_limit=120)
    assert result.status is False and "counting argument" in result.stats.plan


def test_a_constraint_that_always_holds_still_has_its_variables():
    assert count(plus_of([], [[range(1, 4), 3]])) == 8
