"""Strip the auxiliary variables from a cardinality encoding, to see what it says."""

from pysat.card import CardEnc, EncType

from pysat_zdd import eliminate

encoding = CardEnc.atmost(list(range(1, 7)), bound=2, encoding=EncType.totalizer)
direct = eliminate(encoding, variables=range(7, encoding.nv + 1))

print(
    f"at most 2 of 6, without {encoding.nv - 6} auxiliary variables: {len(direct.clauses)} clauses"
)
print(sorted(direct.clauses)[:3], "and so on")
