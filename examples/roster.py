"""Staff a ward for two weeks with as many nurses each day as the rules allow.

The last call has to prove that one more won't do, which a CDCL solver alone does not finish.

With a file name as its argument, this also draws the roster; that needs matplotlib.
"""

import sys

from pysat.card import CardEnc
from pysat.formula import CNF

from pysat_zdd import Solver  # was: from pysat.solvers import Solver

NURSES, DAYS, MOST_DAYS, MOST_IN_A_ROW = 16, 14, 9, 4
works = [[DAYS * nurse + day + 1 for day in range(DAYS)] for nurse in range(NURSES)]


def rules(needed: int) -> CNF:
    cnf = CNF()
    cnf.nv = NURSES * DAYS
    for days in works:
        cnf.extend(CardEnc.atmost(days, MOST_DAYS, top_id=cnf.nv))
        for first in range(DAYS - MOST_IN_A_ROW):
            cnf.append([-it for it in days[first : first + MOST_IN_A_ROW + 1]])
    for nurses in zip(*works, strict=True):
        cnf.extend(CardEnc.atleast(list(nurses), needed, top_id=cnf.nv))
    return cnf


for needed in range(8, NURSES + 1):
    with Solver(bootstrap_with=rules(needed)) as solver:
        if not solver.solve():
            print(f"{needed - 1} nurses a day, and no more ({solver.get_plan()})")
            break
        true = set(solver.get_model() or ())
        roster = [[it in true for it in days] for days in works]
for row in roster:
    print(*("#" if is_on else "." for is_on in row))

if len(sys.argv) > 1:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 2.6), layout="constrained")
    axes = figure.subplots()
    axes.pcolormesh(roster, cmap="Blues", vmin=-0.1, vmax=1.4, edgecolors="white")
    axes.set(xlabel=f"{DAYS} days", ylabel=f"{NURSES} nurses", xticks=[], yticks=[])
    axes.set_frame_on(False)
    figure.savefig(sys.argv[1], dpi=100)
