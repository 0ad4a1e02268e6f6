"""The user's names for variables, wherever a literal is shown to a person."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .checks import described
from .errors import InputTypeError


def as_text(name: object) -> str:
    """On one line. A key such as ("works", "Ada", 3) reads as works(Ada, 3)."""
    if isinstance(name, tuple):
        parts = list(map(as_text, name))
        head = parts.pop(0) if len(name) > 1 and isinstance(name[0], str) else ""
        return f"{head}({', '.join(parts)})"
    return " ".join(str(name).splitlines())


class Naming:
    def __init__(self, names: Mapping[int, object] | None = None) -> None:
        self._names = names or {}

    def with_user_names(self, names: Any) -> Naming:
        """From an `IDPool`, or from a mapping in either direction."""
        if names is None:
            return self
        if not isinstance(given := getattr(names, "id2obj", names), Mapping):
            raise InputTypeError(f"names must be an IDPool or a mapping, got {described(names)}")
        if not all(hasattr(it, "__index__") for it in given):
            if not all(hasattr(it, "__index__") for it in given.values()):
                raise InputTypeError("names must map variables to names, or names to variables")
            given = {variable: name for name, variable in given.items()}
        return Naming({**self._names, **given})

    def __or__(self, other: Naming) -> Naming:
        if not self or not other or self._names == other._names:
            return self or other
        return Naming({**self._names, **other._names})

    def __bool__(self) -> bool:
        return bool(self._names)

    def of(self, literal: int) -> str:
        if abs(literal) not in self._names:
            return str(literal)
        return "not " * (literal < 0) + as_text(self._names[abs(literal)])

    def listed(self, words: Iterable[str]) -> str:
        """Names may have blanks in them."""
        return (", " if self else " ").join(words)

    def clause(self, literals: Iterable[int]) -> str:
        return " or ".join(map(self.of, literals)) or "the empty clause"


def html_table(caption: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Every cell stays text. The classes keep a notebook from reading $ as mathematics."""

    def row(tag: str, cells: Sequence[object]) -> str:
        texts = (html.escape(str(it)) for it in cells)
        opening = f'<{tag} style="text-align: left">'
        return f"<tr>{''.join(f'{opening}{it}</{tag}>' for it in texts)}</tr>"

    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><caption>{html.escape(caption)}</caption>'
        f"<thead>{row('th', head)}</thead><tbody>{''.join(row('td', it) for it in rows)}</tbody>"
        "</table>"
    )
