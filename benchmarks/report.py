"""Tables as Markdown and series as plots, put in their places in the manual."""

import math
import re
from pathlib import Path
from typing import Any

from .bench import Bench

PLACE = re.compile(r"<!-- ([\w -]+) -->\n(.*?)<!-- end -->", re.DOTALL)
STYLES = ("o-", "s--", "^:")


def markdown(rows: list[list[Any]]) -> str:
    def cell(value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "NO"
        return f"{value:,}" if isinstance(value, int) else str(value)

    width = len(rows[0])
    lines = [[*map(cell, row), *[""] * (width - len(row))] for row in rows]
    lines.insert(1, ["---"] * width)
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def update_docs(bench: Bench, docs: Path) -> None:
    """A place that names several tables has the rows of all, told apart by their first cells."""

    def filled(place: re.Match[str]) -> str:
        names, lines = place[1].split(), place[2].splitlines(keepends=True)
        for name in filter(bench.tables.__contains__, names):
            new = markdown(bench.tables[name]).splitlines(keepends=True)
            rows = {line.split("|")[1]: line for line in lines[2:] + new[2:]}
            lines = new[:2] + list(rows.values()) if names[1:] else new
        return f"<!-- {place[1]} -->\n{''.join(lines)}<!-- end -->"

    for page in [*docs.glob("*.md"), *docs.parent.glob("README.md")]:
        page.write_text(PLACE.sub(filled, page.read_text()))
    if times := bench.series.get("cactus"):
        plot(times, docs / "cactus.png")


def plot(times: dict[str, list[float]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.subplots()
    for (name, its), style in zip(times.items(), STYLES, strict=False):
        done = sorted(filter(math.isfinite, its))
        axes.plot(range(1, len(done) + 1), done, style, markersize=3, label=f"{name} ({len(done)})")
    axes.set(yscale="log", xlabel="files solved", ylabel="seconds")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110)
