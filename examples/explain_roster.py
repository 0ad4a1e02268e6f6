"""A roster that can't be staffed: find out which rules collide, and the fewest to give up."""

from pysat.card import CardEnc
from pysat.formula import IDPool

from pysat_zdd import explain

CONTRACTS = {"Ada": 4, "Ben": 4, "Cleo": 3, "Dev": 2}  # the most days that each works
NEEDED = {"Mon": 3, "Tue": 3, "Wed": 2, "Thu": 3, "Fri": 3}
pool = IDPool()
works = {(who, day): pool.id(f"{who} on {day}") for who in CONTRACTS for day in NEEDED}

rules = {}
for who, most in CONTRACTS.items():
    days = [works[who, day] for day in NEEDED]
    rules[f"{who}'s contract"] = CardEnc.atmost(days, most, vpool=pool)
for day, least in NEEDED.items():
    staff = [works[who, day] for who in CONTRACTS]
    rules[f"{day}'s cover"] = CardEnc.atleast(staff, least, vpool=pool)
rules["Ada's holiday"] = [[-works["Ada", "Wed"]]]

why = explain(rules, names=pool)
print(why)

if relaxation := why.relaxation():
    print("\nIt is enough to give up:", *relaxation.dropped)
    for who in CONTRACTS:
        print(
            f"{who:5}", *(day if works[who, day] in relaxation.model else " - " for day in NEEDED)
        )
