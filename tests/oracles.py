"""Ways to the right answer that use none of the product's code, and formulas to ask about."""

import csv
import itertools
import math
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import strategies as st
from pysat.card import CardEnc
from pysat.engines import Propagator
from pysat.solvers import Solver

ROOT = Path(__file__).resolve().parents[1]
CORPUS = ROOT.parent / "shared" / "corpus"
DATA = ROOT / "tests" / "data"
FAULTS = DATA / "faults"

CHAIN = "c names\np cnf 5 3\n1 2 0\n-2 3 0\n-3 4 0\n"
ENGINES = ["auto", "zdd", "bdd", "bdd-direct", "bdd-from-zdd", "hybrid"]
FOR_ANY_BOUND = ["seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer"]
FOR_ONE = ["pairwise", "bitwise", "ladder"]
ENCODINGS = FOR_ONE + FOR_ANY_BOUND
STRATEGIES = ["auto", "graph", "original", "node", "clause"]


def corpus(*folders, where=lambda row: True):
    """Test parameters (path, manifest row), or one that skips where there is no corpus."""
    if not CORPUS.is_dir():
        return [pytest.param(None, None, marks=pytest.mark.skip("../shared/corpus is absent"))]
    with open(CORPUS / "manifest.tsv") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    return [
        pytest.param(CORPUS / row["file"], row, id=row["file"])
        for row in rows
        if row["file"].startswith(folders) and where(row)
    ]


def easy_for_cdcl(row):
    return "hole10" not in row["file"]  # it takes CaDiCaL over a minute


def top(clauses):
    return max((abs(literal) for clause in clauses for literal in clause), default=0)


class Table:
    """A Boolean function of 1..nv as an integer, with a bit for each assignment."""

    def __init__(self, nv):
        self.nv, self.all = nv, (1 << (1 << nv)) - 1
        self.columns = {}
        false = self.all
        for variable in range(nv, 0, -1):
            false = (false ^ false << (1 << (variable - 1))) & self.all
            self.columns[-variable], self.columns[variable] = false, self.all ^ false

    def of(self, clauses):
        function = self.all
        for clause in clauses:
            satisfied = 0
            for literal in clause:
                satisfied |= self.columns[literal]
            function &= satisfied
        return function

    def exists(self, function, variables):
        for variable in variables:
            half = 1 << (variable - 1)
            either = (function | function >> half) & self.columns[-variable]
            function = either | either << half
        return function


def satisfiable(clauses, assumptions=()):
    if not all(clauses):
        return False
    with Solver(name="minisat22", bootstrap_with=clauses) as solver:
        return solver.solve(assumptions=list(assumptions))


def assert_model(model, clauses, nv):
    assert [abs(literal) for literal in model] == list(range(1, nv + 1))
    true = set(model)
    assert all(true.intersection(clause) for clause in clauses)


def implies(premises, conclusions):
    with Solver(name="cadical195", bootstrap_with=premises) as solver:
        return not any(solver.solve(assumptions=[-x for x in clause]) for clause in conclusions)


def random_clauses(rng, nv, count, lengths=(3,)):
    return [
        [
            rng.choice((-1, 1)) * v
            for v in rng.sample(range(1, nv + 1), min(nv, rng.choice(lengths)))
        ]
        for _ in range(count)
    ]


def random_circuit(rng, inputs, gates):
    clauses = []
    for out in range(inputs + 1, inputs + gates + 1):
        a, b, c = (rng.choice((-1, 1)) * rng.randrange(1, out) for _ in range(3))
        clauses += rng.choice(
            [
                [[-out, a], [out, -a]],
                [[-out, a], [-out, b], [out, -a, -b]],
                [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]],
                [[-out, -a, b], [-out, a, c], [out, -a, -b], [out, a, -c]],
            ]
        )
    return clauses


def untidy_clauses(nv, max_size=12):
    """With repeated literals, tautologies, units and now and then the empty clause."""
    literal = st.integers(1, nv).flatmap(lambda v: st.sampled_from([v, -v]))
    clause = st.lists(literal, min_size=1, max_size=4)
    return st.lists(st.one_of(*[clause] * 19, st.lists(literal, max_size=6)), max_size=max_size)


@st.composite
def formulas(draw, max_variables=14):
    """Random clauses near the threshold or a circuit, and a few untidy clauses among them."""
    rng = random.Random(draw(st.integers(0, 2**32)))
    nv = rng.randint(3, max_variables)
    if rng.random() < 0.35:
        inputs = rng.randint(2, max(2, nv // 2))
        clauses = random_circuit(rng, inputs, nv - inputs) + random_clauses(rng, nv, nv // 2)
    else:
        lengths = rng.choice([(2,), (3,), (2, 3, 3), (3, 4, 5)])
        clauses = random_clauses(
            rng, nv, int(nv * rng.uniform(0.2, 1.6) * min(lengths) ** 1.5), lengths
        )
    clauses += draw(untidy_clauses(nv, 3))
    clauses += rng.sample(clauses, min(len(clauses), rng.randrange(3)))
    rng.shuffle(clauses)
    return clauses


@st.composite
def unsatisfiable_formulas(draw, max_variables=20):
    clauses = draw(formulas(max_variables))
    rng = random.Random(draw(st.integers(0, 2**32)))
    while satisfiable(clauses):
        clauses += random_clauses(rng, max(top(clauses), 3), 4)
    return clauses


def pigeonhole(holes, pigeons=None, encoding=None):
    pigeons = pigeons or holes + 1
    clauses = [[p * holes + h + 1 for h in range(holes)] for p in range(pigeons)]
    nv = pigeons * holes
    for hole in range(holes):
        column = [p * holes + hole + 1 for p in range(pigeons)]
        if encoding is None:
            clauses += [[-a, -b] for a, b in itertools.combinations(column, 2)]
        else:
            at_most_one = CardEnc.atmost(column, 1, top_id=nv, encoding=encoding)
            clauses += at_most_one.clauses
            nv = max(nv, at_most_one.nv)
    return clauses


def parity_chain(inputs):
    """The XOR of 1..inputs is true, by way of auxiliary variables above them."""
    clauses, a = [], 1
    for b in range(2, inputs + 1):
        out = inputs + b - 1
        clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        a = out
    return [*clauses, [a]]


def shuffled(clauses, seed=0):
    rng = random.Random(seed)
    names = [rng.choice((-1, 1)) * v for v in rng.sample(range(1, top(clauses) + 1), top(clauses))]
    renamed = [[names[abs(x) - 1] * (1 if x > 0 else -1) for x in clause] for clause in clauses]
    return [rng.sample(clause, len(clause)) for clause in rng.sample(renamed, len(renamed))]


def long_clause_and_chain(n):
    return [list(range(1, n + 1)), *([-v, v + 1] for v in range(1, n))]


def out_of_reach():
    """Too hard for diagrams and for CDCL alike."""
    return random_clauses(random.Random(1), 600, 2600)


def dimacs(clauses):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {top(clauses)} {len(clauses)}", *lines, ""])


def outside_tool(name):
    return shutil.which(name) or pytest.skip(f"{name} is not on PATH")


def run_python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)


linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
PRELUDE = f"""
import os, resource, sys
sys.path.insert(0, {str(ROOT / "tests")!r})
from oracles import *
from pysat_zdd import *
import networkx, pysat_zdd._calls.deciding
def status(field):
    return 1024 * int(open("/proc/self/status").read().split(field + ":")[1].split()[0])
"""


def script(body, **options):
    done = run_python("-c", PRELUDE + body, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def jobs_on_machines(machines, capacity, encoding, jobs=None):
    jobs = jobs or machines * capacity + 1
    clauses = [[j * machines + m + 1 for m in range(machines)] for j in range(jobs)]
    nv = jobs * machines
    for column in list(zip(*clauses, strict=True)):
        bound = CardEnc.atmost(list(column), capacity, top_id=nv, encoding=encoding)
        clauses, nv = clauses + bound.clauses, max(nv, bound.nv)
    return clauses


def parity_clauses(variables, is_odd):
    return [
        [sign * v for sign, v in zip(signs, variables, strict=True)]
        for signs in itertools.product((1, -1), repeat=len(variables))
        if signs.count(-1) % 2 != is_odd
    ]


def among_others(clauses, count, seed=0):
    noise = random_clauses(random.Random(seed), top(clauses) + count // 3, count)
    return shuffled(clauses + noise, seed)


class LazyClause(Propagator):
    def __init__(self, clause):
        super().__init__()
        self.clause, self.pending = clause, []

    def check_model(self, model):
        self.pending = [] if set(model).intersection(self.clause) else self.clause
        return not self.pending

    def add_clause(self):
        pending, self.pending = self.pending, []
        return pending

    on_assignment = on_new_level = on_backtrack = lambda *_, **__: None
    decide, propagate = lambda _: 0, lambda _: []


def all_models(clauses, nv, shown, assumed=()):
    choices = map(set, itertools.product(*((-v, v) for v in range(1, nv + 1))))
    models = (it for it in choices if it.issuperset(assumed) and all(map(it.intersection, clauses)))
    return sorted({tuple(v if v in it else -v for v in shown) for it in models})


def weight_of(model, weights):
    return math.prod(Fraction(weights.get(x, 1)) for x in model)
