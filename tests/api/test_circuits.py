import random
import subprocess
from itertools import product

import dratify
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from miters import Netlist, commuted_product, regrouped_sum
from oracles import (
    CORPUS,
    Table,
    assert_model,
    dimacs,
    implies,
    outside_tool,
    parity_chain,
    pigeonhole,
    random_clauses,
    satisfiable,
    shuffled,
    top,
)
from pysat.solvers import Solver

from pysat_zdd import check_proof, count, eliminate, read_dimacs, solve
from pysat_zdd._base.fields import replace
from pysat_zdd._base.flat import ints
from pysat_zdd._binding.circuits import CircuitMethod, DecideCircuit, InputOrder, SurveyCircuit
from pysat_zdd._binding.jobs import Status
from pysat_zdd._calls import deciding
from pysat_zdd._formats.clauses import flatten
from pysat_zdd._problem.part import Plan
from pysat_zdd._schedule.run import Run
from pysat_zdd._techniques.contest import by_contests

more = settings(max_examples=6 * settings().max_examples)
seeds = st.integers(0, 2**32).map(random.Random)
METHODS = [CircuitMethod.TRUTH_TABLES, CircuitMethod.FUNCTIONS]


def gate_clauses(rng, out, arguments):
    a, b, c = arguments[:3]
    kind = rng.randrange(6)
    if kind < 2:
        some = arguments[: rng.choice((1, 2, 2, 2, 3, 4))]
        return [[out, *(-x for x in some)], *([-out, x] for x in some)]
    if kind == 2:
        return [[-a, -b, out], [-a, b, -out], [a, -c, out], [a, c, -out]]
    if kind == 3:
        return [[s * out, -s * x, -s * y] for s in (1, -1) for x, y in ((a, b), (a, c), (b, c))]
    some = arguments[: rng.choice((2, 2, 3))]
    rows = product((1, -1), repeat=len(some))
    return [
        [
            out * ((-1) ** row.count(1) if kind == 4 else rng.choice((1, -1))),
            *(s * x for s, x in zip(row, some, strict=True)),
        ]
        for row in rows
    ]


def rough_circuit(rng, nv):
    """With twin gates, gates in one direction, cycles, double definitions and other clauses."""
    one_sided, cyclic, twice = (rng.choice((0, 0, 0.2, 0.6)) for _ in range(3))
    clauses, recipes = [], []
    for out in range(rng.randint(2, max(2, nv // 3)) + 1, nv + 1):
        for _ in range(1 + (rng.random() < twice / 3)):
            reach = nv + 1 if rng.random() < cyclic else out
            arguments = [rng.choice((-1, 1)) * rng.randrange(1, reach) for _ in range(4)]
            recipes.append((rng.random(), arguments))
            seed, arguments = rng.choice(recipes) if rng.random() < 0.3 else recipes[-1]
            gate = gate_clauses(random.Random(seed), rng.choice((out, -out)), arguments)
            clauses += [it for it in gate if -out in it] if rng.random() < one_sided else gate
    clauses += random_clauses(rng, nv, rng.randint(1, nv), (2, 2, 3))
    return shuffled(clauses, rng.random())


def brute_force_count(clauses, shown):
    table = Table(top(clauses))
    hidden = set(range(1, table.nv + 1)).difference(shown)
    return table.exists(table.of(clauses), hidden).bit_count() >> len(hidden)


def execute(task):
    outcome = Run(threads=1).execute(task)
    outcome.raise_errors()
    return outcome


def survey(clauses, depth=0):
    return execute(SurveyCircuit(flatten(clauses)[0], depth))


def solve_as_circuit(clauses, rng, method, **options):
    """With no other plan to fall back on."""
    task = DecideCircuit(None, method, rng.choice(list(InputOrder)), depth=rng.randrange(2))

    async def only(contest):
        await contest.enter(Plan("bdd", "circuit", replace(task, formula=contest.part.formula)))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(deciding, "circuits", by_contests(only))
        return solve(clauses, engine="bdd", techniques=["circuits"], **options)


def assert_proof_holds(clauses, path):
    if path.suffix == ".lrat":
        assert check_proof(clauses, path).ok
    else:
        assert dratify.check_proof(dratify.parse_dimacs(dimacs(clauses)), path.read_text()).ok


@pytest.mark.parametrize("method", METHODS)
@more
@given(seeds)
def test_verdicts_agree_with_brute_force(any_tables, method, rng):
    clauses = rough_circuit(rng, rng.randint(4, 18))
    result = solve_as_circuit(clauses, rng, method)
    assert result.status is bool(brute_force_count(clauses, []))
    if result.status:
        assert_model(result.model, clauses, top(clauses))


@pytest.mark.parametrize("method", METHODS)
@more
@given(seeds, st.booleans())
def test_counts_agree_with_brute_force(method, rng, projects):
    clauses = rough_circuit(rng, rng.randint(4, 18))
    occurring = {abs(x) for clause in clauses for x in clause}
    shown = [v for v in occurring if not projects or rng.random() < 0.7]
    task = DecideCircuit(flatten(clauses)[0], method, depth=1, counts=True, shown=ints(shown))
    outcome = execute(task)
    if projects and outcome.status == Status.GAVE_UP:
        return
    assert outcome.finished
    assert outcome.models == brute_force_count(clauses, shown)


@pytest.mark.parametrize("suffix", ["lrat", "drat"])
@more
@given(seeds)
def test_larger_circuits_get_a_model_or_a_proof(any_tables, tmp_path, suffix, rng):
    clauses, path = rough_circuit(rng, rng.randint(10, 45)), tmp_path / f"proof.{suffix}"
    result = solve_as_circuit(clauses, rng, rng.choice(METHODS), proof=path)
    assert result.status is satisfiable(clauses)
    if result.status:
        assert_model(result.model, clauses, top(clauses))
    else:
        assert_proof_holds(clauses, path)


@pytest.mark.parametrize("method", METHODS)
@given(seeds)
def test_a_model_that_random_inputs_miss(method, rng):
    net = Netlist()
    first, second = net.inputs(12), net.inputs(12)
    hidden = [net.differ(a, b) for a, b in zip(net.add(first, second), first * 2, strict=False)]
    pinned = [net.differ(a, b) for a, b in zip(first, hidden[1:], strict=True)]
    with Solver(bootstrap_with=net.clauses) as solver:
        solver.solve([rng.choice((v, -v)) for v in first + second])
        model = solver.get_model()
    wanted = [model[abs(x) - 1] for x in hidden + pinned]
    pairs = [[x, sign * y] for x, y in zip(wanted, wanted[::-1], strict=True) for sign in (1, -1)]
    clauses = shuffled(net.clauses + pairs, rng.random())
    assert_model(solve_as_circuit(clauses, rng, method).model, clauses, top(clauses))


@more
@given(seeds)
def test_elimination_keeps_the_frozen_variables_and_derives_its_residual(tmp_path, rng):
    clauses, path = rough_circuit(rng, rng.randint(6, 40)), tmp_path / "steps.lrat"
    frozen = rng.sample(range(1, top(clauses) + 1), rng.randint(0, 5))
    residual = eliminate(clauses, freeze=frozen, proof=path)
    assert check_proof(clauses, path, derives=residual.clauses).ok
    assert residual.clauses == eliminate(clauses, freeze=frozen).clauses
    for row in product(*((v, -v) for v in frozen)):
        assert satisfiable(residual.clauses, row) is satisfiable(clauses, row)


def twin_products(bits):
    """The same multiplier twice, whose outputs are left free."""
    net = Netlist()
    a, b = net.inputs(bits), net.inputs(bits)
    return net, net.multiply(a, b), net.multiply(a, b)


class AndInverter(Netlist):
    def differ(self, a, b):
        return self.both(-self.both(a, b), self.either(a, b))


def restructured_product(bits):
    """No XOR of the second multiplier is congruent to the first one's."""
    net, other = Netlist(), AndInverter()
    a, b = net.inputs(bits), net.inputs(bits)
    first = net.multiply(a, b)
    other.nv, other.clauses = net.nv, net.clauses
    return other.miter(first, other.multiply(a, b))


def test_elimination_refutes_miters_by_merging(tmp_path):
    net, first, second = twin_products(12)
    for clauses in map(shuffled, (net.miter(first, second), restructured_product(12))):
        assert eliminate(clauses, proof=tmp_path / "proof.lrat").clauses == [[]]
        assert_proof_holds(clauses, tmp_path / "proof.lrat")


def test_frozen_outputs_stay_equal():
    net, first, second = twin_products(6)
    residual = eliminate(net.clauses, freeze=[abs(x) for x in first + second])
    equal = [[s * x, -s * y] for x, y in zip(first, second, strict=True) for s in (1, -1)]
    assert implies(residual.clauses, equal)
    assert len(residual.clauses) < 0.6 * len(net.clauses)


@pytest.mark.parametrize("seed", range(3))
def test_the_inputs_are_found_whatever_the_numbering(seed):
    assert survey(shuffled(commuted_product(9), seed)).inputs == 18
    assert survey(shuffled(regrouped_sum(20), seed)).inputs == 60


def test_what_is_no_circuit_gets_no_plan():
    for clauses in pigeonhole(8), parity_chain(50), random_clauses(random.Random(1), 100, 420):
        assert survey(shuffled(clauses)).gates == 0


def test_commuted_products_at_nine_bits():
    result = solve(shuffled(commuted_product(9)), engine="bdd")
    assert result.status is False
    assert "18 inputs" in result.stats.plan
    for faulty in (3, 400, 800):
        clauses = shuffled(commuted_product(9, faulty))
        assert_model(solve(clauses, engine="bdd").model, clauses, top(clauses))


def test_a_miter_among_other_clauses():
    clauses = commuted_product(9)
    clauses += random_clauses(random.Random(1), top(clauses) + 300, 400)
    assert solve(shuffled(clauses), engine="bdd", time_limit=60).status is False


def test_differences_that_are_defined_in_one_direction():
    *gates, differences = commuted_product(9)
    clauses = [clause for clause in gates if not set(clause) & set(differences)] + [differences]
    assert survey(shuffled(clauses)).inputs == 18


def test_a_wide_circuit_is_refuted_by_its_functions(tmp_path):
    clauses = shuffled(regrouped_sum(24))
    assert (
        "as functions"
        in solve(clauses, techniques="circuits", proof=tmp_path / "p.lrat").stats.plan
    )
    assert_proof_holds(clauses, tmp_path / "p.lrat")


@pytest.mark.parametrize("seed", range(3))
def test_three_operands_are_interleaved_from_a_single_output(seed):
    net = Netlist()
    a, b, c = (net.inputs(48) for _ in range(3))
    clauses = net.miter(net.add(net.add(a, b), c)[47:48], net.add(a, net.add(b, c))[47:48])
    formula = flatten(shuffled(clauses, seed))[0]
    task = DecideCircuit(formula, CircuitMethod.FUNCTIONS, total_budget=300_000)
    assert execute(task).status == Status.REFUTED


def test_counting_factorisations():
    net = Netlist()
    a, b = net.inputs(10), net.inputs(10)
    bits = net.multiply(a, b)
    clauses = [*net.clauses, [bits[9], bits[12]], [-bits[15]]]
    pairs = [
        (x, y) for x in range(1024) for y in range(1024) if x * y & 0x1200 and not x * y & 0x8000
    ]
    assert count(shuffled(clauses), time_limit=60) == len(pairs)
    assert count(clauses, project=a + b + [abs(bits[3])], time_limit=60) == len(pairs)
    odd = sum(x % 2 for x, _ in pairs)
    assert count([*clauses, [a[0]], [net.nv + 3]], time_limit=60) == 4 * odd


def test_budgets_and_memory_limits_end_a_job():
    task = DecideCircuit(flatten(commuted_product(16))[0], total_budget=10_000)
    for method in METHODS:
        assert execute(replace(task, method=method)).status == Status.OUT_OF_WORK
    assert execute(replace(task, memory_limit=50_000)).status == Status.OUT_OF_MEMORY
    assert solve(commuted_product(18), engine="bdd", time_limit=0.3).status is None


@pytest.mark.parametrize(
    "name", ["mult-miter/u-c6288.shuffled-5008", "hwmc/6s166", "adder-miter/add64", None]
)
def test_cake_lpr_verifies(tmp_path, name):
    if name and not CORPUS.is_dir():
        pytest.skip("../shared/corpus is absent")
    file = CORPUS / "competition" / f"{name}.cnf.xz"
    clauses = shuffled(read_dimacs(file).clauses if name else commuted_product(5))
    (tmp_path / "in.cnf").write_text(dimacs(clauses))
    result = solve(clauses, techniques="circuits", proof=tmp_path / "proof.lrat", time_limit=60)
    assert "circuit" in result.stats.plan
    command = [outside_tool("cake_lpr"), tmp_path / "in.cnf", tmp_path / "proof.lrat"]
    assert "s VERIFIED UNSAT" in subprocess.run(command, capture_output=True, text=True).stdout
