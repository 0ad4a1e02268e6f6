"""Find the roster that grants a ward's nurses the most wishes, and prove that none grants more.

With a file name as its argument, this also plots both bounds over time; that needs matplotlib.
"""

import random
import sys
from itertools import product

from pysat.card import CardEnc
from pysat.formula import WCNF, IDPool

from pysat_zdd import Best, minimize

NURSES, DAYS, NEEDED = range(24), range(28), {"early": 6, "late": 6, "night": 3}
pool, ward = IDPool(), WCNF()
works = {key: pool.id(key) for key in product(NURSES, DAYS, NEEDED)}
rests = {key: pool.id(key) for key in product(NURSES, DAYS)}

for nurse in NURSES:
    for day in DAYS:
        choices = [*(works[nurse, day, shift] for shift in NEEDED), rests[nurse, day]]
        ward.extend(CardEnc.equals(choices, 1, vpool=pool))
    for day in DAYS[1:]:  # after a night, only another night or a rest
        ward.append(
            [-works[nurse, day - 1, "night"], works[nurse, day, "night"], rests[nurse, day]]
        )
    for day in DAYS[:-5]:  # at most five days in a row
        ward.append([rests[nurse, day + later] for later in range(6)])
    ward.extend(CardEnc.atleast([rests[nurse, day] for day in DAYS], 10, vpool=pool))
    ward.extend(CardEnc.atmost([works[nurse, day, "night"] for day in DAYS], 4, vpool=pool))
for day, (shift, needed) in product(DAYS, NEEDED.items()):
    ward.extend(CardEnc.atleast([works[nurse, day, shift] for nurse in NURSES], needed, vpool=pool))

# Each nurse gives points to some days off, mostly at weekends, and to some early shifts.
dice, weekends = random.Random(1), [day for day in DAYS if day % 7 >= 5]
for nurse in NURSES:
    for day in {*dice.sample(weekends, 5), *dice.sample(DAYS, 4)}:
        ward.append([rests[nurse, day]], weight=dice.randint(1, 5))
    for day in dice.sample(DAYS, 6):
        ward.append([works[nurse, day, "early"]], weight=dice.randint(1, 3))

history: list[Best] = []
best = minimize(ward, callback=history.append, time_limit=60)
print(f"{best.cost} of {sum(ward.wght)} points are not granted; optimal: {best.is_optimal}")
true = set(best.model or ())
for nurse in NURSES:
    print(*(next((s[0] for s in NEEDED if works[nurse, d, s] in true), ".") for d in DAYS))

if len(sys.argv) > 1:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 3), layout="constrained")
    axes, seconds = figure.subplots(), [it.stats.seconds for it in history]
    costs = [float("nan" if it.cost is None else it.cost) for it in history]
    bounds = [float(it.lower_bound or 0) for it in history]
    axes.step(seconds, costs, where="post", label="the best roster so far")
    axes.step(seconds, bounds, "--", where="post", label="the lower bound")
    axes.set(xlabel="seconds", ylabel="points not granted", ylim=(0, 2 * float(best.cost or 1)))
    axes.legend()
    figure.savefig(sys.argv[1], dpi=100)
