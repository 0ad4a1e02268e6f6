"""An argument in words, for `stats.plan` and the trace."""

from __future__ import annotations

from collections.abc import Iterator

from .._base.flat import Ints, ints
from .._binding.arguments import Argument, Relation


def name_of(argument: Argument) -> str:
    constraints = argument.constraints
    if argument.has_model:
        return "model from parity constraints"
    if argument.cubes:
        return "counting argument over cubes"
    if not argument.modulus:
        return "counting argument"
    if Relation.PARITY in constraints.relations:
        return "parity argument"
    return f"counting argument modulo {argument.modulus}"


def lines_of(argument: Argument) -> Iterator[str]:
    atoms: dict[int, list[str]] = {}
    for atom, cube in zip(argument.atom_of_cube, argument.cubes, strict=True):
        atoms.setdefault(atom, []).append(f"({' and '.join(map(str, cube))})")
    for atom, cubes in atoms.items():
        yield f"let y{atom} = {' or '.join(cubes)}"
    constraints = argument.constraints
    described = [
        _described(*constraint, prefix="y" if atoms else "")
        for constraint in zip(
            constraints.literals, constraints.relations, constraints.bounds, strict=True
        )
    ]
    factors = iter(argument.factors)
    for members in argument.sums:
        modulo = f" modulo {argument.modulus}" if argument.modulus else ""
        yield f"add up {len(members)} constraints{modulo}"
        yield from (f"  {next(factors)} * {described[member]}" for member in members)


def _described(literals: Ints, relation: int, bound: int, prefix: str) -> str:
    quantity = f"{'exactly' if relation == Relation.EXACTLY else 'at least'} {bound}"
    if relation == Relation.PARITY:
        quantity = f"an {'odd' if bound else 'even'} number"
    elif relation == Relation.AT_LEAST and (2 * bound > len(literals) or max(literals) < 0):
        quantity, literals = f"at most {len(literals) - bound}", ints(-x for x in literals)
    return f"{quantity} of {' '.join(f'{prefix}{literal}' for literal in literals)}"
