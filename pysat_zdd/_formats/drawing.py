"""Pictures of a ZDD, without the edges to the 0 sink. Nodes are numbered from 2."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

MAX_DRAWN = 400

_STEP, _RADIUS = 64, 16
_STYLES = {"pos": ("#1b7837", "solid"), "neg": ("#b2182b", "dashed"), "rest": ("#777777", "dotted")}
_DASHES = {"solid": "none", "dashed": "6 3", "dotted": "2 3"}


class Node(NamedTuple):
    variable: int
    pos: int
    neg: int
    rest: int


def _edges(nodes: list[Node]) -> Iterator[tuple[int, int, str]]:
    for place, node in enumerate(nodes, 2):
        for kind in _STYLES:
            if child := getattr(node, kind):
                yield place, child, kind


def to_dot(nodes: list[Node], root: int) -> str:
    sink = min(root, 1)
    lines = [f'n{sink} [label="{sink}", shape=box];']
    lines += [f'n{place} [label="{node.variable}"];' for place, node in enumerate(nodes, 2)]
    for place, child, kind in _edges(nodes):
        colour, style = _STYLES[kind]
        label = {"pos": "+", "neg": "-", "rest": ""}[kind]
        lines.append(f'n{place} -> n{child} [label="{label}", color="{colour}", style={style}];')
    return (
        "digraph clauses {\n  node [shape=circle];\n" + "".join(f"  {x}\n" for x in lines) + "}\n"
    )


def to_svg(nodes: list[Node], root: int) -> str:
    """A row for each variable; it needs no Graphviz."""
    rows: dict[int, list[int]] = {variable: [] for variable in sorted({n.variable for n in nodes})}
    for place, node in enumerate(nodes, 2):
        rows[node.variable].append(place)
    labelled = [*rows.items(), (min(root, 1), [min(root, 1)])]
    width = _STEP * (max(len(row) for _, row in labelled) + 2)
    centres = {
        place: (width * (column + 1) / (len(row) + 1), _STEP * (depth + 0.5))
        for depth, (_, row) in enumerate(labelled)
        for column, place in enumerate(row)
    }
    parts = []
    for place, child, kind in _edges(nodes):
        (x, y), (to_x, to_y) = centres[place], centres[child]
        # Edges bend, so that those which skip rows or share both ends can be told apart.
        bend = {"pos": -1, "neg": 1, "rest": 0.4}[kind] * min((to_y - y) * 0.45, 1.8 * _STEP)
        colour, style = _STYLES[kind]
        parts.append(
            f'<path d="M{x:.0f} {y:.0f}Q{(x + to_x) / 2 + bend:.0f} {(y + to_y) / 2:.0f} '
            f'{to_x:.0f} {to_y:.0f}" fill="none" stroke="{colour}" stroke-width="1.5" '
            f'stroke-dasharray="{_DASHES[style]}"/>'
        )
    for label, row in labelled:
        for place in row:
            x, y = centres[place]
            parts.append(
                f'<rect x="{x - _RADIUS:.0f}" y="{y - _RADIUS:.0f}" width="{2 * _RADIUS}" '
                f'height="{2 * _RADIUS}" rx="{_RADIUS if place > 1 else 0}" fill="white" '
                f'stroke="black"/><text x="{x:.0f}" y="{y + 4:.0f}">{label}</text>'
            )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{_STEP * len(labelled)}" '
        f'font-family="sans-serif" font-size="12" text-anchor="middle">{"".join(parts)}</svg>'
    )
