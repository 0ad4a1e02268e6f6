"""Refute a formula that CDCL solvers can't, and check the proof."""

import tempfile
from itertools import combinations
from pathlib import Path

from pysat_zdd import check_proof, solve

HOLES = 20


def sits(pigeon: int, hole: int) -> int:
    return pigeon * HOLES + hole + 1


pigeons, holes = range(HOLES + 1), range(HOLES)
clauses = [[sits(pigeon, hole) for hole in holes] for pigeon in pigeons]
clauses += [[-sits(a, hole), -sits(b, hole)] for hole in holes for a, b in combinations(pigeons, 2)]

with tempfile.TemporaryDirectory() as folder:
    proof = Path(folder, "pigeonhole.lrat")
    result = solve(clauses, proof=proof)
    print(f"satisfiable: {result.status}, by {result.stats.plan} in {result.stats.seconds:.2f} s")
    verdict = check_proof(clauses, proof)
    print(f"proof verified: {verdict.ok}, {verdict.steps} steps")

raise SystemExit(0 if verdict else 1)
