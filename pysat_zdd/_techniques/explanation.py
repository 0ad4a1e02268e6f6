"""An argument in words, for `stats.plan` and the trace."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from .._base.naming import Naming
from .._binding.arguments import Argument, Rule
from .._binding.constraint import Constraint, Relation

Summands: TypeAlias = list[tuple[int, Constraint]]  # each with its factor

_BRIEF_TERMS = 6
_WITHOUT_ADDING: dict[int, str] = {
    Rule.PROPAGATION: "propagation",
    Rule.CLIQUE: "pairs",
    Rule.LIFTING: "cases",
}


def name_of(argument: Argument, by_branching: bool = False) -> str:
    constraints = argument.constraints
    if argument.has_model:
        return "model by branching" if by_branching else "model from parity constraints"
    if argument.derived:
        rounds = any(map(_is_cut, argument.rules, argument.derived))
        branches = any(
            rule == Rule.PROPAGATION and len(it.literals) > 1
            for rule, it in zip(argument.rules, argument.derived, strict=True)
        )
        return "counting argument" + (" with branching" if branches else " with rounding" * rounds)
    if argument.cubes:
        return "counting argument over cubes"
    if not argument.modulus:
        return "counting argument"
    if Relation.PARITY in constraints.relations:
        return "parity argument"
    return f"counting argument modulo {argument.modulus}"


def _is_cut(rule: int, result: Constraint) -> bool:
    return rule in (Rule.CLIQUE, Rule.LIFTING) or (rule == Rule.ROUNDING and result.bound > 1)


def lines_of(argument: Argument, naming: Naming) -> Iterator[str]:
    atoms: dict[int, list[str]] = {}
    for atom, cube in zip(argument.atom_of_cube, argument.cubes, strict=True):
        atoms.setdefault(atom, []).append(f"({' and '.join(map(naming.of, cube))})")
    for atom, cubes in atoms.items():
        yield f"let y{atom} = {' or '.join(cubes)}"
    known: list[Constraint] = list(argument.constraints)
    premises, derived, factors = len(known), iter(argument.derived), iter(argument.factors)
    if atoms:
        naming = Naming({atom: f"y{atom}" for atom in atoms})

    def named(member: int) -> str:
        return (
            in_words(known[member], naming) if member < premises else f"({member - premises + 1})"
        )

    for step, members in enumerate(argument.sums):
        summands = [(next(factors), member) for member in members]
        total = _total([(factor, known[member]) for factor, member in summands])
        result = next(derived, None)
        rule, label = (argument.rules[step], f"({step + 1}) ") if result else (Rule.SUM, "")
        known.append(result if result and rule != Rule.SUM else total)
        if how := _WITHOUT_ADDING.get(rule):
            steps = [named(member) for member in members if member >= premises]
            given = [f"{len(members) - len(steps)} constraints"] * (len(steps) < len(members))
            yield f"{label}{in_words(known[-1], naming)}, by {how} from {', '.join(given + steps)}"
            continue
        modulo = f" modulo {argument.modulus}" if argument.modulus else ""
        yield f"{label}add up {len(members)} constraints{modulo}"
        yield from (f"  {factor} * {named(member)}" for factor, member in summands)
        if not argument.modulus and sum(total.weights) < total.bound:
            needed, allowed = totals([(factor, known[member]) for factor, member in summands])
            yield f"  together they need {needed}, and allow at most {allowed}"
        elif result and rule == Rule.ROUNDING:
            yield f"  divided by {argument.divisors[step]} and rounded: {in_words(result, naming)}"
        elif result:
            yield f"  that is {in_words(total, naming)}"


def totals(summands: Summands) -> tuple[int, int]:
    """What the demands among them need, and what the others allow."""
    total = _total(summands)
    needed = sum(factor * max(0, _bound(it)) for factor, it in summands)
    return needed, needed - total.bound + sum(total.weights)


def single_sum(argument: Argument) -> Summands | None:
    """The constraints that can't hold if they are added up, if that is all there is to it."""
    if argument.modulus or argument.cubes or argument.has_model:
        return None
    known, factors, derived = (
        list(argument.constraints),
        iter(argument.factors),
        iter(argument.derived),
    )
    for step, members in enumerate(argument.sums):
        summands = [(next(factors), known[member]) for member in members]
        total, result = _total(summands), next(derived, None)
        rule = argument.rules[step] if result else Rule.SUM
        # It may take some literals that are known to be false.
        units = {-it.literals[0]: it for it in known if len(it.literals) == 1 and it.bound > 0}
        slack = sum(total.weights) - total.bound
        for literal, weight in zip(total.literals, total.weights, strict=True):
            if slack >= 0 and literal in units:
                summands.append((weight, units[literal]._replace(weights=[1], bound=1)))
                slack -= weight
        if slack < 0 and rule not in _WITHOUT_ADDING:
            return summands
        known.append(result if result and rule != Rule.SUM else total)
    return None


def _bound(inequality: Constraint) -> int:
    """With variables in place of their negations."""
    terms = zip(inequality.literals, inequality.weights, strict=True)
    return inequality.bound - sum(weight for literal, weight in terms if literal < 0)


def _total(summands: Summands) -> Constraint:
    factors: Counter[int] = Counter()
    for factor, it in summands:
        for literal, weight in zip(it.literals, it.weights, strict=True):
            factors[abs(literal)] += factor * (weight if literal > 0 else -weight)
    bound = sum(factor * _bound(it) for factor, it in summands)
    terms = {variable if it > 0 else -variable: abs(it) for variable, it in factors.items() if it}
    return Constraint([*terms], [*terms.values()], bound + sum(terms[x] for x in terms if x < 0))


def in_words(constraint: Constraint, naming: Naming, is_brief: bool = False) -> str:
    literals, weights, bound, relation, *_ = constraint
    if not literals:
        return "a contradiction" if bound else "nothing"
    if is_brief and len(literals) == 1 and 0 < bound <= weights[0]:
        return naming.of(literals[0])
    quantity = f"{'exactly' if relation == Relation.EXACTLY else 'at least'} {bound}"
    if relation == Relation.PARITY:
        quantity = f"an {'odd' if bound else 'even'} number"
    elif relation == Relation.AT_LEAST and 2 * sum(x < 0 for x in literals) > len(literals):
        quantity, literals = f"at most {sum(weights) - bound}", [-x for x in literals]
    terms = sorted(zip(literals, weights, strict=True), key=lambda term: abs(term[0]))
    words = [f"{weight}*" * (weight > 1) + naming.of(literal) for literal, weight in terms]
    if is_brief and len(words) > _BRIEF_TERMS:
        rest = f"{len(words) - 2} more{' with weights' * (max(weights) > 1)}"
        return f"{quantity} of {naming.listed(words[:2])} and {rest}"
    return f"{quantity} of {naming.listed(words)}"
