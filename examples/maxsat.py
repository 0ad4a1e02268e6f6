"""Preprocess the hard part of a MaxSAT problem. Freezing the soft variables keeps the optimum."""

from pysat.card import CardEnc
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from pysat_zdd import eliminate

# Pack at most 4 of 12 items, no two neighbours together, for the greatest value.
problem = WCNF()
problem.extend(CardEnc.atmost(list(range(1, 13)), bound=4).clauses)
problem.extend([[-item, -item - 1] for item in range(1, 12)])
for item in range(1, 13):
    problem.append([item], weight=item * 7 % 11 + 1)

residual = eliminate(problem.hard, freeze={abs(x) for clause in problem.soft for x in clause})
smaller = WCNF()
smaller.extend(residual.clauses)
smaller.extend(problem.soft, weights=problem.wght)
print(f"{len(problem.hard)} hard clauses became {len(smaller.hard)}")

with RC2(problem) as plain, RC2(smaller) as preprocessed:
    plain.compute()
    model = residual.restore(preprocessed.compute())
    print("items:", [literal for literal in model[:12] if literal > 0])
    print("same optimum:", plain.cost == preprocessed.cost)
