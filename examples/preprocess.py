"""Preprocess, solve the residual with CDCL, and restore a model of the input."""

from pysat.card import CardEnc
from pysat.formula import CNF
from pysat.solvers import Solver

from pysat_zdd import eliminate

# Choose exactly 7 of 30 places, no two of them adjacent.
cnf = CNF(from_clauses=CardEnc.equals(list(range(1, 31)), bound=7).clauses)
cnf.extend([-place, -place - 1] for place in range(1, 30))

residual = eliminate(cnf, freeze=[1, 2])  # frozen variables can be assumed later
print(f"{len(cnf.clauses)} clauses became {len(residual.clauses)}")

with Solver(name="cadical195", bootstrap_with=residual) as solver:
    solver.solve(assumptions=[2])
    model = residual.restore(solver.get_model())

print("places:", [literal for literal in model[:30] if literal > 0])
print("satisfies the input:", all(set(model) & set(clause) for clause in cnf.clauses))
