"""Tables as Markdown and series as plots, put in their places in the manual."""

import math
import re
from pathlib import Path
from typing import Any

from .bench import Bench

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
    for page in docs.glob("*.md"):
        text = page.read_text()
        for name, rows in bench.tables.items():
            place = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
            text = place.sub(rf"\g<1>{markdown(rows)}\g<2>", text)
        page.write_text(text)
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
