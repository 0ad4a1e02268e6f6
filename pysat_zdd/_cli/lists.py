"""Lists on the command line: numbers, ranges, and the names that the file's comments give."""

from __future__ import annotations

import re
from argparse import ArgumentTypeError, Namespace

from .._base.fields import dataclass
from .._base.flat import MAX_VARIABLE
from .._formats.annotations import Annotated

_MAX_LISTED = 100_000_000
_RANGE = re.compile(r"([0-9]{1,10})(?:-([0-9]{1,10}))?")
_LITERAL = re.compile(r"[-+]?[0-9]{1,19}")


@dataclass(frozen=True)
class _Unread:
    """A list's text; its names have a meaning only once the file is read."""

    text: str
    is_signed: bool

    def read(self, names: dict[str, set[int]]) -> list[int]:
        numbers: list[int] = []
        for field in map(str.strip, self.text.split(",")):
            # A name may hold blanks, which otherwise separate as commas do.
            is_name = field in names or field.removeprefix("-") in names
            for item in [field] if is_name else field.split():
                more = self._read_item(item, names)
                if len(numbers) + len(more) > _MAX_LISTED:
                    raise ArgumentTypeError(f"a list takes at most {_MAX_LISTED:,} variables")
                numbers += more
        return numbers

    def _read_item(self, item: str, names: dict[str, set[int]]) -> range | list[int]:
        if self.is_signed and _LITERAL.fullmatch(item):
            return [int(item)]
        if not self.is_signed and (match := _RANGE.fullmatch(item)):
            first, last = int(match[1]), int(match[2] or match[1])
            if 1 <= first <= last <= MAX_VARIABLE:
                return range(first, last + 1)
        name = item.removeprefix("-") if self.is_signed and item not in names else item
        if name not in names:
            example = "literals such as 3,-7" if self.is_signed else "variables such as 1-20,35"
            raise ArgumentTypeError(
                f"expected {example}, or names from the file's 'c 12 name' lines, found {item!r}"
            )
        if len(variables := sorted(names[name])) > 1:
            raise ArgumentTypeError(f"{name!r} names both {variables[0]} and {variables[1]}")
        return variables if name == item else [-variables[0]]


def variable_list(text: str) -> _Unread:
    return _Unread(text, is_signed=False)


def literal_list(text: str) -> _Unread:
    return _Unread(text, is_signed=True)


def read_lists(options: Namespace, comments: list[str]) -> None:
    unread = {name: value for name, value in vars(options).items() if isinstance(value, _Unread)}
    names = Annotated(comments).names() if unread else {}
    for name, value in unread.items():
        try:
            setattr(options, name, value.read(names))
        except ArgumentTypeError as error:
            raise ArgumentTypeError(f"argument --{name.replace('_', '-')}: {error}") from None
