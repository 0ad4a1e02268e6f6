"""Tables as Markdown and series as plots, put in their places in the manual."""

import math
import re
from pathlib import Path
from typing import Any

from .bench import Bench

STYLES = {"pysat-zdd": "o-", "CaDiCaL": "s--", "Kissat": "^--", "tbsat -b": "d:"}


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
    if bench.series:
        plot(bench.series, docs)


def plot(series: dict[str, dict[str, Any]], docs: Path) -> None:
    from matplotlib.figure import Figure

    is_cactus = "cactus" in series
    figure = Figure(figsize=(6.5 if is_cactus else 11, 3.6), layout="constrained")
    panels = figure.subplots(1, len(series), sharey=True, squeeze=False)[0]
    for axes, (title, lines) in zip(panels, series.items(), strict=True):
        for name, style in STYLES.items():
            if name in lines:
                times = sorted(lines[name]) if is_cactus else lines[name]
                finished = [time for time in times if not math.isinf(time)]
                places = lines.get("sizes", range(1, len(times) + 1))[: len(finished)]
                axes.plot(
                    places,
                    finished,
                    style,
                    label=f"{name} ({len(finished)})" if is_cactus else name,
                )
        axes.set(yscale="log", xlabel="hard formulas solved" if is_cactus else title)
        if not is_cactus:
            axes.set_xscale("log")
            axes.set_xticks(lines["sizes"], list(map(str, lines["sizes"])))
            axes.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("seconds")
    panels[0].legend()
    figure.savefig(docs / ("cactus.png" if is_cactus else "scaling.png"), dpi=110)
