"""Tables as Markdown, put in their places in the manual."""

import re
from pathlib import Path
from typing import Any

from .bench import OURS, Figures, Table, geometric_mean, is_solved, ratios

PLACE = re.compile(r"<!-- ([\w -]+) -->\n(.*?)<!-- end -->", re.DOTALL)


def ranking(runs: dict[str, list[Figures]]) -> Table:
    head = ["solver", f"solved, of {len(runs[OURS])}", "solved by both", "our time over theirs"]
    rows: Table = [head]
    for name, its in runs.items():
        both = ratios(runs[OURS], its)
        compared = [] if name == OURS else [len(both), geometric_mean(both)]
        rows.append([name, sum(map(is_solved, its)), *compared])
    return rows


def headline(problems: str, runs: dict[str, list[Figures]]) -> Table:
    """A row of the README's table."""
    solved = {name: sum(map(is_solved, its)) for name, its in runs.items()}
    peers = sorted(solved.keys() - {OURS}, key=lambda name: (-solved[name], name))
    theirs = ", ".join(f"{name} {solved[name]}" for name in peers)
    return [
        ["problems", "number", OURS, "peers"],
        [problems, len(runs[OURS]), f"**{solved[OURS]}**", theirs],
    ]


def markdown(rows: Table) -> str:
    def cell(value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return f"{value:,}" if isinstance(value, int) else str(value)

    width = len(rows[0])
    lines = [[*map(cell, row), *[""] * (width - len(row))] for row in rows]
    lines.insert(1, ["---"] * width)
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def update_docs(tables: dict[str, Table], docs: Path) -> None:
    """A place that names several tables has the rows of all, told apart by their first cells."""

    def filled(place: re.Match[str]) -> str:
        names, lines = place[1].split(), place[2].splitlines(keepends=True)
        for name in filter(tables.__contains__, names):
            new = markdown(tables[name]).splitlines(keepends=True)
            rows = {line.split("|")[1]: line for line in lines[2:] + new[2:]}
            lines = new[:2] + list(rows.values()) if names[1:] else new
        return f"<!-- {place[1]} -->\n{''.join(lines)}<!-- end -->"

    for page in [*docs.rglob("*.md"), *docs.parent.glob("README.md")]:
        page.write_text(PLACE.sub(filled, page.read_text()))
