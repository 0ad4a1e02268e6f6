"""From what users pass to `explain` to labelled groups."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from itertools import chain, islice
from typing import Any

from .._base.errors import InputError, InputTypeError
from .._base.fields import dataclass
from .._base.naming import Naming
from .._calls.describing import meaning_of
from .._formats.clauses import flatten, unflatten
from .._formats.constraints import as_written
from .._formats.instance import Instance, naming_of
from .._problem.groups import Group, Groups, is_tautology
from .._problem.stated import Stated, parsed
from .._schedule.run import Run
from .._techniques.explanation import in_words

_SHORT_RULE = 2  # clauses and constraints


@dataclass(frozen=True)
class Rules:
    groups: Groups
    label_of: Callable[[int], Hashable]  # by a group's place
    naming: Naming

    def content_of(self, place: int) -> str:
        """Nothing, unless the rule is short."""
        group = self.groups.each[place]
        if len(group.clauses) + len(group.atmosts) > _SHORT_RULE:
            return ""
        stated = (in_words(as_written(it), self.naming, is_brief=True) for it in group.atmosts)
        return "; ".join([*map(self.naming.clause, group.clauses), *stated])


def rules_of(run: Run, formula: Any, hard: Any, names: Any) -> Rules:
    always, nv, naming = _group("hard", () if hard is None else hard, Naming())
    if not isinstance(formula, Mapping):
        return _read_rules(run, formula, always, nv, naming, names)
    labels, groups = [None, *formula], [always]
    if plain := _plain_groups(list(formula.values())):
        groups, nv = groups + plain[0], max(nv, plain[1])
    for label in labels[len(groups) :]:
        group, highest, naming = _group(f"the rule {label!r}", formula[label], naming)
        groups.append(group)
        nv = max(nv, highest)
    return Rules(Groups(run, groups, nv), labels.__getitem__, naming.with_user_names(names))


def _group(title: str, formula: Any, naming: Naming) -> tuple[Group, int, Naming]:
    try:
        instance = Instance.of(formula, takes_atmosts=True)
        clauses, nv, constraints = parsed(instance)
    except (InputError, InputTypeError) as error:
        raise type(error)(f"{title}: {error}") from None
    group = Group(unflatten(clauses), constraints, instance.atmosts or ())
    return group, nv, naming | naming_of(formula, instance)


def _plain_groups(formulas: list[Any]) -> tuple[list[Group], int] | None:
    """The quick way for many lists of clauses. None leaves it to the other to say what is wrong."""
    if set(map(type, formulas)) - {list}:
        return None
    if set(map(type, given := list(chain.from_iterable(formulas)))) - {list}:
        return None
    try:
        flat, nv = flatten(given)
    except (InputError, InputTypeError):
        return None
    clauses = iter(unflatten(flat))
    return [Group(list(islice(clauses, len(it)))) for it in formulas], nv


def _read_rules(
    run: Run, formula: Any, always: Group, nv: int, naming: Naming, names: Any
) -> Rules:
    """Each constraint that is stated or read is a group, and so is each other clause."""
    instance = Instance.of(formula, takes_atmosts=True)
    naming = (naming | naming_of(formula, instance)).with_user_names(names)
    flat, highest, stated = parsed(instance)
    numbered = [(i, it) for i, it in enumerate(unflatten(flat), 1) if not is_tautology(it)]
    used = {abs(x) for it in always.clauses for x in it}
    used.update(abs(x) for it in [*stated, *always.constraints] for x in it.literals)
    read: dict[tuple[int, ...], list[Any]] = {}
    for it in meaning_of(run, Stated(flat, highest, highest), used).constraints:
        if it.bound < sum(it.weights):  # nobody encodes that all hold, so that has only followed
            read.setdefault(tuple(it.support), []).append(it)
    groups, titles = [always], list[tuple[str, list[Any]]]([("", [])])
    left = dict(enumerate(numbered))
    for support, halves in read.items():
        if own := [left.pop(i) for i in support if i in left]:
            groups.append(Group([clause for _, clause in own]))
            first, last = own[0][0], own[-1][0]
            some = "" if len(own) == last - first + 1 else f"{len(own)} of the "
            titles.append((f"{some}clauses {first} to {last}", halves))
    for number, (constraint, entry) in enumerate(
        zip(stated, instance.atmosts or (), strict=True), 1
    ):
        groups.append(Group([], [constraint], [entry]))
        titles.append((f"constraint {number}", [as_written(entry)]))
    for number, clause in left.values():
        groups.append(Group([clause]))
        titles.append((f"clause {number}", []))

    def label_of(place: int) -> str:
        title, constraints = titles[place]
        meaning = " and ".join(in_words(it, naming, is_brief=True) for it in constraints)
        return f"{title}: {meaning or naming.clause(groups[place].clauses[0])}"

    return Rules(Groups(run, groups, max(nv, highest)), label_of, naming)
