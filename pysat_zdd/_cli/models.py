"""The commands about all models: count, marginals, sample and enumerate."""

from __future__ import annotations

import csv
import decimal
import json
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

from .._api.count import count
from .._api.model_set import ModelSet
from .._api.weights import as_decimal
from .._base.errors import LimitExceeded
from .._base.fields import replace
from .._formats.asked import Asked
from .._formats.instance import Instance
from .._formats.solution import solution_lines
from .._schedule.run import Run
from .common import ORDERS, cluster, keywords, load, show
from .terminal import showing_status

_WIDE = decimal.Context(15, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


def count_command(options: Namespace) -> int:
    formula = load(options)
    is_projected = options.project is not None or formula.asked.shown is not None
    try:
        with cluster(options.scheduler) as executor, showing_status():
            run = Run(time_limit=options.time_limit)
            total = count(
                formula,
                executor=executor,
                **keywords(options, "project", "assumptions", "exact", "techniques", *ORDERS),
            )
            lines = [str(total)]
            if options.competition:
                lines = _competition_lines(formula, is_projected, total)
                lines.insert(0, _status_line(run, options, formula, total))
    except LimitExceeded:
        if options.competition:
            show(options, {"count": None}, solution_lines(None, None))
        raise
    shown = total if isinstance(total, int) else str(total)
    show(options, {"count": shown, "projected": is_projected}, lines)
    return 0


def _status_line(run: Run, options: Namespace, formula: Instance, total: Any) -> str:
    """A count of 0 may be due to the weights or the multiplier."""
    asked, assumed = formula.asked, options.assumptions or ()
    if not total and (asked.weights or not asked.multiplier):
        plain = replace(formula, asked=Asked(asked.notes, asked.nv))
        limits: dict[str, Any] = keywords(options, *ORDERS) | {
            "time_limit": max(0, run.time_left())
        }
        total = count(plain, project=set(map(abs, assumed)), assumptions=assumed, **limits)
    return next(solution_lines(bool(total), None))


def _competition_lines(
    formula: Instance, is_projected: bool, total: int | Fraction | Decimal
) -> list[str]:
    stated = formula.asked.kind
    is_weighted = bool(formula.asked.weights) or "w" in stated
    size = _WIDE.log10(as_decimal(total).copy_abs()) if total else "-inf"
    if isinstance(total, Decimal):
        value = f"double prec-sci {total:.14e}" if total else "double prec-sci 0"
    else:
        value = f"arb {'int' if isinstance(total, int) else 'frac'} {total}"
    return [
        f"c s type {'p' * (is_projected or 'p' in stated)}{'w' * is_weighted}mc",
        f"c s {'neg' * (total < 0)}log10-estimate {size}",
        f"c s exact {value}",
    ]


def _compiled(options: Namespace, **more: Any) -> tuple[ModelSet, dict[int, str]]:
    """With the variables' names, where the file has any."""
    formula = load(options)
    with showing_status():
        return ModelSet(
            formula, **keywords(options, "project", "techniques", *ORDERS), **more
        ), formula.names


def marginals_command(options: Namespace) -> int:
    models, names = _compiled(options, exact=options.exact)
    shares = models.marginals(options.assumptions).items()
    rows = [(v, names.get(v), it if options.exact else as_decimal(it)) for v, it in shares]
    if options.json:
        listed = [{"variable": v, "name": name, "share": str(it)} for v, name, it in rows]
        show(options, {"marginals": listed}, ())
    else:
        table = csv.writer(sys.stdout, delimiter="\t", lineterminator="\n")
        table.writerows((name or v, it) for v, name, it in rows)
    return 0


def _in_time(run: Run, models: Iterable[list[int]]) -> Iterator[list[int]]:
    for model in models:
        run.check()
        yield model


def _show_models(options: Namespace, models: Iterable[list[int]], names: dict[int, str]) -> int:
    def spelled(literal: int) -> str:
        return f"{'-' * (literal < 0)}{names.get(abs(literal), abs(literal))}"

    if options.json:
        _show_as_json(models, names)
    elif names:
        csv.writer(sys.stdout, lineterminator="\n").writerows(map(spelled, it) for it in models)
    else:
        sys.stdout.writelines(f"{' '.join(map(str, [*it, 0]))}\n" for it in models)
    return 0


def _show_as_json(models: Iterable[list[int]], names: dict[int, str]) -> None:
    """One model at a time. After a limit the object is whole too, and has the key "limit"."""
    ending: dict[str, Any] = {"names": names}
    sys.stdout.write('{"models": [')
    try:
        sys.stdout.writelines(f"{', ' * (i > 0)}{model}" for i, model in enumerate(models))
    except LimitExceeded as exceeded:
        ending["limit"] = exceeded.limit
        raise
    finally:
        sys.stdout.write(f"], {json.dumps(ending)[1:]}\n")


def sample_command(options: Namespace) -> int:
    run = Run(time_limit=options.time_limit)
    models, names = _compiled(options)
    drawn = models.sample(options.number, options.seed, options.assumptions)
    return _show_models(options, _in_time(run, drawn), names)


def enumerate_command(options: Namespace) -> int:
    run = Run(time_limit=options.time_limit)
    models, names = _compiled(options, weights={})
    listed = islice(models.enumerate(options.assumptions), options.number)
    return _show_models(options, _in_time(run, listed), names)
