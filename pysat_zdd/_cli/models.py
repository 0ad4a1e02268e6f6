"""The commands about all models: count, marginals, sample and enumerate."""

from __future__ import annotations

import decimal
import json
import sys
from argparse import Namespace
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

from .._api.count import count
from .._api.model_set import ModelSet
from .._api.weights import Number, Valued, rounded
from .._base.errors import InputError
from .._base.flat import Dimacs
from .._formats.annotations import Annotated
from .._formats.dimacs import read_text
from .._formats.weight_lines import BadWeight, read_weights
from .common import ORDERS, complain, keywords, load, show
from .terminal import showing_status

_WIDE = decimal.Context(15, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


def _weights(options: Namespace, formula: Dimacs) -> Any:
    try:
        exact = read_weights(formula.comments, formula.nv)
    except BadWeight as error:
        lines = [] if options.file == "-" else read_text(options.file)[1].splitlines()
        wanted = error.line.strip().encode()
        number = next((i for i, it in enumerate(lines, 1) if bytes(it).strip() == wanted), None)
        raise InputError(f"{options.file}, line {number}: {error}" if number else error) from None
    return exact and Valued(exact, is_rounded=not getattr(options, "exact", False))


def _asked(options: Namespace) -> tuple[Dimacs, dict[str, Any]]:
    formula = load(options)
    project = Annotated(formula.comments).shown() if options.project is None else options.project
    weights = None if options.command == "enumerate" else _weights(options, formula)
    return formula, {"project": project, "weights": weights, **keywords(options, *ORDERS)}


def _as_decimal(number: Number) -> Decimal:
    if isinstance(number, Decimal):
        return number
    return rounded((Fraction(number).numerator, 0), [(Fraction(number).denominator, 0)])


def count_command(options: Namespace) -> int:
    formula, asked = _asked(options)
    multiplier = Annotated(formula.comments).multiplier()
    if multiplier is not None and options.project is not None:
        complain("warning: the count is multiplied as the file says, whatever --project lists")
    with showing_status():
        total: Any = count(formula, **asked)
        is_satisfiable = bool(total)
        if options.competition and not total and asked["weights"]:  # the weights may be to blame
            is_satisfiable = bool(count(formula, project=[], **keywords(options, *ORDERS)))
    if multiplier is not None:
        is_rounded = isinstance(total, Decimal)
        total = _WIDE.multiply(total, _as_decimal(multiplier)) if is_rounded else total * multiplier
    is_projected = asked["project"] is not None
    lines = [str(total)]
    if options.competition:
        kind = f"{'p' * is_projected}{'w' * bool(asked['weights'])}mc"
        lines = _competition_lines(kind, total, is_satisfiable)
    shown = total if isinstance(total, int) else str(total)
    show(options, {"count": shown, "projected": is_projected}, lines)
    return 0


def _competition_lines(kind: str, total: Number, is_satisfiable: bool) -> list[str]:
    size = _WIDE.log10(_as_decimal(total).copy_abs()) if total else "-inf"
    form = {int: "arb int", Fraction: "arb frac", Decimal: "arb float"}[type(total)]
    return [
        f"s {'' if is_satisfiable else 'UN'}SATISFIABLE",
        f"c s type {kind}",
        f"c s {'neg' * (total < 0)}log10-estimate {size}",
        f"c s exact {form} {total}",
    ]


def _compiled(options: Namespace) -> tuple[ModelSet, dict[int, str]]:
    """With the variables' names, where the file has any."""
    formula, asked = _asked(options)
    if asked["project"] is None and formula.fresh:
        asked["project"] = range(1, formula.nv - formula.fresh + 1)
    named = Annotated(formula.comments).names().items()
    with showing_status():
        return ModelSet(formula, **asked), {v: name for name, its in named for v in its}


def marginals_command(options: Namespace) -> int:
    models, names = _compiled(options)
    shares = models.marginals(options.assumptions)
    rows = [(v, names.get(v), it if options.exact else _as_decimal(it)) for v, it in shares.items()]
    listed = [{"variable": v, "name": name, "share": str(it)} for v, name, it in rows]
    show(options, {"marginals": listed}, (f"{name or v}\t{it}" for v, name, it in rows))
    return 0


def _show_models(options: Namespace, models: Iterable[list[int]], names: dict[int, str]) -> int:
    def spelled(literal: int) -> str:
        return f"{'-' * (literal < 0)}{names.get(abs(literal), abs(literal))}"

    if options.json:
        print(json.dumps({"models": list(models), "names": names}))
    elif names:
        sys.stdout.writelines(f"{','.join(map(spelled, it))}\n" for it in models)
    else:
        sys.stdout.writelines(f"{' '.join(map(str, [*it, 0]))}\n" for it in models)
    return 0


def sample_command(options: Namespace) -> int:
    models, names = _compiled(options)
    return _show_models(
        options, models.sample(options.number, options.seed, options.assumptions), names
    )


def enumerate_command(options: Namespace) -> int:
    models, names = _compiled(options)
    return _show_models(
        options, islice(models.enumerate(options.assumptions), options.number), names
    )
