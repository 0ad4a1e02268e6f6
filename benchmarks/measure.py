"""One measurement: takes a request as JSON, prints the figures as JSON, or dies at the limit.

The clock runs from a formula in memory to the answer. Some tools read the file themselves.
"""

import gc
import json
import math
import os
import random
import resource
import signal
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from decimal import Decimal
from importlib import import_module
from pathlib import Path
from typing import Any

import pysat.process
from pysat.formula import CNF, WCNF, CNFPlus
from pysat.solvers import Solver

import pysat_zdd
from pysat_zdd import eliminate as reduce
from pysat_zdd import read_dimacs
from pysat_zdd._formats.asked import Asked

Figures = dict[str, Any]


class Clock:
    def __init__(self, limit: float) -> None:
        self.limit, self.figures = limit, dict[str, Any]()

    def __enter__(self) -> None:
        gc.collect()  # else the first call to allocate pays for a pass over the new formula
        signal.setitimer(signal.ITIMER_REAL, self.limit)
        self.started = time.perf_counter()

    def __exit__(self, *_: object) -> None:
        elapsed = time.perf_counter() - self.started
        signal.setitimer(signal.ITIMER_REAL, 0)
        # getrusage would give this process the peak of the one that started it.
        own = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
        peaks = own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
        self.figures = {"seconds": elapsed, "megabytes": max(peaks) // 1024}


def cdcl(cnf: CNF, clock: Clock, name: str) -> Figures:
    with clock, Solver(name=name, bootstrap_with=cnf) as solver:
        status = solver.solve()
        solver.get_model()
    return {"status": status}


def loosen(plus: CNFPlus) -> None:
    """By one: the longest bounds, but of several over the same variables only the last."""
    longest = max(len(atmost[0]) for atmost in plus.atmosts)
    last = {frozenset(map(abs, it[0])): it for it in plus.atmosts if len(it[0]) == longest}
    for atmost in last.values():
        atmost[1] += 1


def solve(
    cnf: CNF, clock: Clock, one_core: bool = False, is_loosened: bool = False, **options: Any
) -> Figures:
    if is_loosened:
        loosen(cnf)
    if one_core:
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    if "proof" in options:  # replacing the last run's proof would be charged to this one
        Path(options["proof"]).unlink(missing_ok=True)
    with clock:
        result = pysat_zdd.solve(cnf, **options)
    figures = {**result.stats, "status": result.status}
    if "proof" in options:
        figures["proof_bytes"] = os.path.getsize(options["proof"])
    return figures


def incremental(cnf: CNF, clock: Clock) -> Figures:
    with pysat_zdd.Solver(bootstrap_with=cnf) as solver, clock:
        return {"status": solver.solve(), "plan": solver.get_plan()}


def from_file(_: CNF, clock: Clock, path: str, name: str | None = None) -> Figures:
    with clock:
        if name:
            return {"status": Solver(name=name, bootstrap_with=CNF(from_file=path)).solve()}
        result = pysat_zdd.solve(read_dimacs(path))
    return {"status": result.status, "plan": result.stats.plan}


def then_solve(cnf: CNF, clock: Clock, first: str, name: str) -> Figures:
    with clock:
        owner = pysat.process.Processor(bootstrap_with=cnf) if first == "processor" else None
        residual = owner.process() if owner else reduce(cnf, reencode=first == "reencode")
        if not residual.status:
            return {"status": False}
        with Solver(name=name, bootstrap_with=residual.clauses) as solver:
            if status := solver.solve():
                (owner or residual).restore(solver.get_model())
    return {"status": status}


def conjoin(cnf: CNF, clock: Clock, package: str) -> Figures:
    """As `bdd-direct` does: clause by clause, with the levels in the order of the numbers."""
    if package == "dd":
        manager = import_module("dd.cudd").BDD()
        manager.configure(reordering=False)
        manager.declare(*map(str, range(cnf.nv)))
        levels = [manager.var(str(level)) for level in range(cnf.nv)]
        true, false = manager.true, manager.false
    else:
        manager = import_module("oxidd.bdd").BDDManager(2**26, 2**22, 1)
        levels = [manager.var(level) for level in manager.add_vars(cnf.nv)]
        true, false = manager.true(), manager.false()
    with clock:
        for clause in cnf.clauses:
            either = false
            for literal in clause:
                either |= levels[literal - 1] if literal > 0 else ~levels[-literal - 1]
            true &= either
    return {"status": true != false}


def check(cnf: CNF, clock: Clock, proof: str) -> Figures:
    with clock:
        return {"verified": pysat_zdd.check_proof(cnf, proof).ok}


def program(_: CNF, clock: Clock, command: list[str]) -> Figures:
    with clock:
        # An alarm that is set before exec ends the program too.
        output = subprocess.run(
            command,
            capture_output=True,
            text=True,
            check=False,
            preexec_fn=lambda: signal.setitimer(signal.ITIMER_REAL, clock.limit + 0.1),
        ).stdout
    verified = "VERIFIED" in output and "NOT VERIFIED" not in output
    if not verified and "UNSATISFIABLE" not in output:
        clock.figures["seconds"] = float("inf")
    return {"verified": verified}


def sizes(cnf: CNF) -> Figures:
    variables = {abs(literal) for clause in cnf.clauses for literal in clause}
    return {"variables": len(variables), "clauses": len(cnf.clauses), "refuted": not cnf.status}


def processor(cnf: CNF, clock: Clock) -> Figures:
    with clock, pysat.process.Processor(bootstrap_with=cnf) as cadical:
        residual = cadical.process()
    return sizes(residual)


def eliminate(cnf: CNF, clock: Clock, restore: bool = False) -> Figures:
    with clock:
        residual = reduce(cnf)
    figures = sizes(residual)
    if restore:
        figures["status"] = False
    if restore and residual.status:
        with Solver(name="cadical195", bootstrap_with=residual) as solver:
            if solver.solve():
                model = set(residual.restore(solver.get_model()))
                figures["status"] = all(model.intersection(clause) for clause in cnf.clauses)
    return figures


def implies(premises: CNF, conclusions: CNF) -> bool:
    with Solver(name="cadical195", bootstrap_with=premises) as solver:
        return not any(solver.solve(assumptions=[-x for x in c]) for c in conclusions.clauses)


def project(cnf: CNF, clock: Clock, original: str) -> Figures:
    wanted = read_dimacs(original)
    with clock:
        residual = reduce(cnf, variables=range(wanted.nv + 1, cnf.nv + 1))
    agrees = implies(wanted, residual) and implies(residual, wanted)
    return {**sizes(residual), "before": len(cnf.clauses), "agrees": agrees}


def slice_in_half(cnf: CNF, clock: Clock) -> Figures:
    rng = random.Random(1)
    shuffled = rng.sample(range(1, cnf.nv + 1), cnf.nv)
    gone, kept = shuffled[: cnf.nv // 2], shuffled[cnf.nv // 2 :]
    with clock:
        residual = reduce(cnf, variables=gone)
    with Solver(bootstrap_with=cnf) as whole, Solver(bootstrap_with=residual) as sliced:
        questions = [
            [rng.choice((-1, 1)) * v for v in rng.sample(kept, rng.randint(1, 12))]
            for _ in range(1000)
        ]
        agrees = all(whole.solve(assumptions=q) == sliced.solve(assumptions=q) for q in questions)
    return {**sizes(residual), "before": len(cnf.clauses), "agrees": agrees}


def count(cnf: CNF, clock: Clock) -> Figures:
    with clock:
        models = pysat_zdd.count(cnf)
    return {"models": str(models)}


def cp_sat(plus: CNFPlus, clock: Clock) -> Figures:
    """Building its model is not timed."""
    cp_model = import_module("ortools.sat.python.cp_model")
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    values = [model.new_bool_var("") for _ in range(plus.nv)]

    def terms(literals: list[int]) -> list[Any]:
        return [values[x - 1] if x > 0 else ~values[-x - 1] for x in literals]

    for clause in plus.clauses:
        model.add_bool_or(terms(clause))
    for literals, bound, *given in getattr(plus, "atmosts", ()):
        weights = given[0] if given else [1] * len(literals)
        if sum(map(abs, [bound, *weights])) >= 2**62:
            return {"seconds": math.inf}
        model.add(cp_model.LinearExpr.weighted_sum(terms(literals), weights) <= bound)
    solver.parameters.num_workers = max(8, os.cpu_count() or 1)
    with clock:
        code = solver.solve(model)
    if code in (cp_model.UNKNOWN, cp_model.MODEL_INVALID):
        clock.figures["seconds"] = math.inf
        return {}
    return {"status": code != cp_model.INFEASIBLE}


def count_as_annotated(cnf: CNF, clock: Clock, is_ours: bool, **options: Any) -> Figures:
    asked = Asked(cnf.comments, cnf.nv)
    shown, weights = asked.shown, {x: float(it) for x, it in asked.weights.items()} or None
    ganak: Any = None if is_ours else import_module("pyganak")
    with clock:
        if is_ours:
            total: Any = pysat_zdd.count(cnf, **options)
        else:
            counter = ganak.WeightedCounter() if weights else ganak.Counter()
            counter.new_vars(cnf.nv)
            counter.add_clauses(cnf.clauses)
            if shown is not None:
                counter.set_sampling_set(sorted(shown))
            for literal, weight in (weights or {}).items():
                counter.set_lit_weight(literal, weight)
            total = counter.count()
    return {"log10": float(Decimal(total).log10())}


def read(_: CNF, clock: Clock, path: str, ours: bool) -> Figures:
    with clock:
        cnf = read_dimacs(path) if ours else CNF(from_file=path)
    return {"clauses": len(cnf.clauses)}


def loop(cnf: CNF, _: Clock) -> Figures:
    def with_solver(name: str) -> None:
        with Solver(name=name, bootstrap_with=cnf) as solver:
            solver.solve()
            solver.get_model()

    def with_processor() -> None:
        with pysat.process.Processor(bootstrap_with=cnf) as cadical:
            cadical.process()

    calls: dict[str, Callable[[], object]] = {
        "solve": lambda: pysat_zdd.solve(cnf),
        "cadical195": lambda: with_solver("cadical195"),
        "eliminate": lambda: reduce(cnf),
        "Processor": with_processor,
    }
    turns = [
        {name: timeit.timeit(call, number=50) / 50 for name, call in calls.items()}
        for _ in range(21)
    ]
    return {"seconds": 0, **{name: sorted(turn[name] for turn in turns)[10] for name in calls}}


def rc2(_: CNF, clock: Clock, path: str, name: str) -> Figures:
    from pysat.examples.rc2 import RC2, RC2Stratified

    pysat_zdd.register()
    problem = WCNF(from_file=path)
    kind = RC2Stratified if max(problem.wght) > min(problem.wght) else RC2
    with kind(problem, solver=name, adapt=True, exhaust=True, minz=True) as maxsat, clock:
        maxsat.compute()
    return {"cost": maxsat.cost}


TOOLS: list[Callable[..., Figures]] = [
    *(cdcl, solve, incremental, from_file, then_solve, conjoin, check, program, processor),
    *(eliminate, project, slice_in_half, count, count_as_annotated, cp_sat, read, loop, rc2),
]


def main() -> None:
    request = json.loads(sys.argv[1])
    tool = next(tool for tool in TOOLS if tool.__name__ == request["tool"])
    if tool in (from_file, rc2):
        request["options"]["path"] = request["file"]
    cnf = CNF() if tool in (program, read, from_file, rc2) else pysat_zdd.read(request["file"])
    clock = Clock(request["limit"])
    try:
        figures = tool(cnf, clock, **request["options"])
    except pysat_zdd.LimitExceeded:
        figures = clock.figures = {"seconds": math.inf}
    print(json.dumps({**figures, **clock.figures}))


if __name__ == "__main__":
    main()
