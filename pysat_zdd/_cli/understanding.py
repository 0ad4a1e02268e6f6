"""The commands that say something about a formula: stats and explain."""

from __future__ import annotations

import contextlib
from argparse import Namespace
from typing import Any

from .._api import stats
from .._api.files import encoding_of
from .._base.errors import LimitExceeded
from .._base.fields import replace
from .._binding.graph import Order, Split
from .._binding.jobs import run_inline
from .._formats.solution import EXIT_CODES
from .._schedule.run import Run
from .common import LIMITS, comments, keywords, load, show
from .terminal import showing_status


def stats_command(options: Namespace) -> int:
    from .._api.describe import describe
    from .._techniques.orders import graph
    from .._techniques.orders.grid import find_grid

    formula, run = load(options), Run(1, **keywords(options, *LIMITS))
    encoding, description = encoding_of(run, formula), None
    flat, nv = encoding.clauses, encoding.nv
    figures = {"variables": nv, "variables_used": len(flat.variables()), **stats.sizes(flat, run)}
    if formula.atmosts:
        figures["constraints_encoded"] = len(formula.atmosts)
    figures["longest_clause"] = max(flat.sizes, default=0)
    figures["components"] = len(run_inline(Split(flat)).clause_counts) - (0 in flat.sizes)
    with showing_status(), contextlib.suppress(LimitExceeded):
        description = describe(formula, time_limit=max(0, run.time_left()), memory_limit=run.memory)
        grid = find_grid(flat, run)
        figures["grid"] = f"{len(grid.rows)} rows by {len(grid.columns)} columns" if grid else None
        figures["elimination_width"] = run.require(run.execute(Order(flat))).width
        figures |= graph.describe(flat, run) or {"graph": "too large to analyse"}
    lines = [line.removeprefix("c ") for line in comments(figures)]
    if description:
        stretches = [it._asdict() for it in description.stretches]
        figures["understood"] = vars(description) | {"stretches": stretches}
        lines.append(str(description))
    show(options, figures, lines)
    return 0


def explain_command(options: Namespace) -> int:
    from .._api.explain import explain

    run = Run(time_limit=options.time_limit)
    formula = replace(load(options), soft=None)  # a soft clause can't be to blame
    with showing_status():
        why = explain(formula, **keywords(options, "threads", *LIMITS))
        document: dict[str, Any] = {"conflict": why.conflict, "is_minimal": why.is_minimal}
        lines = [] if options.json else [str(why)]
        if options.relax and why.conflict:
            seconds = max(0, run.time_left())
            relaxation = why.relaxation(time_limit=seconds, threads=options.threads)
            assert relaxation  # nothing is hard here
            document["relaxation"] = vars(relaxation)
            lines.append(str(relaxation))
    show(options, document, lines)
    return EXIT_CODES[why.conflict is None]
