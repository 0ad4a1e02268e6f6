"""Lists on the command line: numbers, ranges, and the names that the file gives its variables."""

from __future__ import annotations

import csv
import re
from argparse import ArgumentTypeError, Namespace

from .._base.fields import dataclass
from .._base.flat import MAX_VARIABLE
from .._formats.instance import Instance

_MAX_LISTED = 100_000_000
_RANGE = re.compile(r"([0-9]{1,10})(?:-([0-9]{1,10}))?")
_LITERAL = re.compile(r"[-+]?[0-9]{1,19}")


class _Names:
    def __init__(self, instance: Instance) -> None:
        self.variables: dict[str, list[int]] = {}
        for variable, name in sorted(instance.names.items()):
            self.variables.setdefault(name, []).append(variable)
        # Where OPB's x0, x1 and x2 have been numbered as they came, 2 need not be x2.
        spelled = instance.spelling if isinstance(instance.spelling, list) else []
        self.numbered = next((name for name in spelled if re.search("[0-9]", name)), None)

    def has(self, field: str) -> bool:
        return field in self.variables or field.removeprefix("-") in self.variables


@dataclass(frozen=True)
class _Unread:
    """A list's text; its names have a meaning only once the file is read."""

    text: str
    is_signed: bool

    def _items(self, names: _Names) -> list[str]:
        if names.has(self.text):
            return [self.text]
        csv.field_size_limit(max(csv.field_size_limit(), len(self.text)))
        rows = csv.reader(self.text.splitlines(), skipinitialspace=True)
        return [field if names.has(field) else field.strip() for row in rows for field in row]

    def read(self, names: _Names) -> list[int]:
        numbers: list[int] = []
        for field in self._items(names):
            # A name may hold blanks, which otherwise separate as commas do.
            for item in [field] if names.has(field) else field.split():
                more = self._numbers(item, names) or self._named(item, names)
                if len(numbers) + len(more) > _MAX_LISTED:
                    raise ArgumentTypeError(f"a list takes at most {_MAX_LISTED:,} variables")
                numbers += more
        return numbers

    def _numbers(self, item: str, names: _Names) -> range | None:
        if not (match := (_LITERAL if self.is_signed else _RANGE).fullmatch(item)):
            return None
        if names.numbered and names.has(item):
            return None
        if names.numbered:
            raise ArgumentTypeError(
                f"{item} is ambiguous in this file: use names, such as {names.numbered!r}"
            )
        if self.is_signed:
            return range(int(item), int(item) + 1)
        first, last = int(match[1]), int(match[2] or match[1])
        return range(first, last + 1) if 1 <= first <= last <= MAX_VARIABLE else None

    def _named(self, item: str, names: _Names) -> list[int]:
        name = item.removeprefix("-") if self.is_signed and item not in names.variables else item
        if not (variables := names.variables.get(name)):
            example = "literals such as 3,-7" if self.is_signed else "variables such as 1-20,35"
            raise ArgumentTypeError(
                f"expected {example}, or names from the file's 'c 12 name' lines, found {item!r}"
            )
        if len(variables) > 1:
            raise ArgumentTypeError(f"{name!r} names both {variables[0]} and {variables[1]}")
        return variables if name == item else [-variables[0]]


def variable_list(text: str) -> _Unread:
    return _Unread(text, is_signed=False)


def literal_list(text: str) -> _Unread:
    return _Unread(text, is_signed=True)


def read_lists(options: Namespace, instance: Instance) -> None:
    if not (unread := {key: it for key, it in vars(options).items() if isinstance(it, _Unread)}):
        return
    names = _Names(instance)
    for option, value in unread.items():
        try:
            setattr(options, option, value.read(names))
        except ArgumentTypeError as error:
            raise ArgumentTypeError(f"argument --{option.replace('_', '-')}: {error}") from None
