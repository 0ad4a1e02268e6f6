"""Finds rows and columns of variables, as pigeons and holes have them.

The rows are disjoint long clauses. The columns are what the other clauses connect across rows:
at-most-one constraints, in whatever encoding and polarity. Diagrams stay small when levels follow
the one and elimination follows the other.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, compress, islice

from ..._base.fields import dataclass
from ..._base.flat import Flat, Ints, ints
from ..._binding.graph import Connect
from ..._binding.jobs import run_inline
from ..._schedule.run import Run
from .. import effort


@dataclass(frozen=True)
class Line:
    """A row or a column. Auxiliary variables are those of an encoding that lies within it."""

    members: list[int]
    auxiliary: list[int]


@dataclass(frozen=True)
class Grid:
    rows: list[Line]
    columns: list[Line]
    beside: dict[int, int]  # for an auxiliary variable, the member next to it along its line


def cross(grid: Grid, by_columns: bool) -> tuple[list[int], list[list[int]]]:
    """Levels that go line by line one way, and groups to eliminate that go the other way."""
    level_lines, group_lines = (
        (grid.columns, grid.rows) if by_columns else (grid.rows, grid.columns)
    )
    followers: dict[int, list[int]] = {}
    for variable, member in grid.beside.items():
        followers.setdefault(member, []).append(variable)
    levels = [
        variable
        for line in level_lines
        for member in line.members
        for variable in (member, *followers.get(member, ()))
    ]
    groups = [line.auxiliary for line in level_lines if line.auxiliary]
    # Taking the lowest variable of each run of levels first leaves the rest of the run shared.
    return levels, groups + [line.members + line.auxiliary for line in reversed(group_lines)]


def _checked(formula: Flat, run: Run) -> Iterator[Ints]:
    clauses = iter(formula)
    while batch := list(islice(clauses, 2048)):
        run.check("looking for structure")
        yield from batch


def _disjoint_long_clauses(formula: Flat) -> dict[int, int]:
    """Maps each variable in one of them to its row."""
    shortest = max(3, max(formula.sizes) // 2)
    ends = zip(accumulate(formula.sizes), formula.sizes, strict=True)
    long_ones = [
        formula.literals[end - size : end]
        for end, size in compress(ends, map(shortest.__le__, formula.sizes))
    ]
    row_of: dict[int, int] = {}
    for row, clause in enumerate(sorted(long_ones, key=len, reverse=True)):
        if row_of.keys().isdisjoint(map(abs, clause)):
            row_of.update(dict.fromkeys(map(abs, clause), row))
    return row_of


def find_grid(formula: Flat, run: Run) -> Grid | None:
    if max(formula.sizes, default=0) < effort.SHORTEST_ROW:
        return None
    variables = sorted(formula.variables())
    row_of = _disjoint_long_clauses(formula)
    if len(set(row_of.values())) < 2 or 16 * len(row_of) < len(variables):
        return None

    # An encoding's auxiliary variables hang together. If they touch one row only, they are its.
    connected = run_inline(Connect(formula, ints(row_of.get(it, -it) for it in variables)))
    home = dict(zip(variables, connected.labels, strict=True))
    columns: dict[int, list[int]] = {}
    cells = set()
    for variable, leader in zip(variables, connected.leaders, strict=True):
        if variable in row_of or home[variable] < 0:
            columns.setdefault(leader, []).append(variable)
        if variable in row_of:
            cells.add((row_of[variable], leader))
    # In a grid a row meets a column about once, and a long row meets most of them.
    crossed = len({column for _, column in cells})
    if not 2 <= crossed <= 2 * max(formula.sizes) or 2 * len(cells) < len(row_of):
        return None

    rows: dict[int, list[int]] = {}
    for variable in variables:
        if home[variable] >= 0:
            rows.setdefault(home[variable], []).append(variable)
    auxiliary = home.keys() - row_of.keys()
    scopes = (list(map(abs, clause)) for clause in _checked(formula, run)) if auxiliary else ()
    encoded = [scope for scope in scopes if not auxiliary.isdisjoint(scope)]
    return _arrange(list(rows.values()), list(columns.values()), row_of, encoded, run)


def _arrange(
    rows: list[list[int]],
    columns: list[list[int]],
    row_of: dict[int, int],
    encoded: list[list[int]],
    run: Run,
) -> Grid:
    """Puts the lines in the order in which the encodings chain them."""
    beside: dict[int, int] = {}
    row_chain, column_chain = (
        _follow_chains(lines, row_of, encoded, beside, run) for lines in (rows, columns)
    )

    def in_order(lines: list[list[int]], crossing_chain: dict[int, int]) -> list[list[int]]:
        unchained = len(crossing_chain)
        return sorted(lines, key=lambda line: min(crossing_chain.get(v, unchained) for v in line))

    rows, columns = in_order(rows, column_chain), in_order(columns, row_chain)

    def split(lines: list[list[int]], crossing: list[list[int]]) -> list[Line]:
        place = {variable: rank for rank, line in enumerate(crossing) for variable in line}
        return [
            Line(
                sorted((v for v in line if v in row_of), key=place.__getitem__),
                [v for v in line if v not in row_of],
            )
            for line in lines
        ]

    return Grid(split(rows, columns), split(columns, rows), beside)


def _follow_chains(
    lines: list[list[int]],
    row_of: dict[int, int],
    encoded: list[list[int]],
    beside: dict[int, int],
    run: Run,
) -> dict[int, int]:
    """Ranks the members along the lines' encodings, and fills in `beside`."""
    line_of = {v: index for index, line in enumerate(lines) for v in line if v not in row_of}
    scopes: dict[int, list[list[int]]] = {}
    for scope in encoded:
        index = next((line_of[variable] for variable in scope if variable in line_of), None)
        if index is not None:
            scopes.setdefault(index, []).append(scope)
    rank: dict[int, int] = {}
    for its_scopes in scopes.values():
        from . import graph as graphs

        graph = graphs.graph_of(its_scopes, run)
        chain = graphs.bandwidth_order(graph, run) if graph else []
        member = next((variable for variable in chain if variable in row_of), 0)
        for variable in chain:
            if variable in row_of:
                member = variable
                rank[variable] = len(rank)
            elif member:
                beside[variable] = member
    return rank
