"""`pysat-zdd solve` on a file that has an objective, with the competitions' output."""

from __future__ import annotations

import sys
from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .._api.minimize import Best, minimize
from .._base.numbers import Exact, as_word
from .._calls import names
from .._formats.instance import Instance
from .._formats.solution import EXIT_CODES, NAMES, solution_lines
from .common import LIMITS, Terminated, comments, keywords, show
from .terminal import showing_status

_OPTIMUM, _OPTIMUM_CODE = "OPTIMUM FOUND", 30
_ONLY_FOR_DECIDING = {
    **{"engine": "auto", "strategy": "auto", "bound": 0},
    **dict.fromkeys(("cdcl", "diagram_order", "elimination_order")),
}


def best_command(options: Namespace, formula: Instance, executor: Any) -> int:
    for name, default in _ONLY_FOR_DECIDING.items():
        if getattr(options, name) != default:
            raise ArgumentTypeError(f"--{name.replace('_', '-')} does not apply to an objective")
    objective = formula.asked.objective
    sign = -1 if objective and objective.is_maximized else 1
    best: Best | None = None

    def note(now: Best) -> None:
        nonlocal best
        before, best = best, now
        if now.cost is not None and not options.json and getattr(before, "cost", None) != now.cost:
            print(f"o {_written(sign * now.cost)}", flush=True)

    given = keywords(options, "assumptions", "proof", "proof_format", "binary", "trace", "threads")
    chosen = names.chosen_of(options.techniques, names.MINIMIZING)
    given["techniques"] = chosen if options.symmetry else chosen - {"symmetry"}
    try:
        with showing_status():
            given |= keywords(options, *LIMITS)
            note(minimize(formula, callback=note, executor=executor, **given))
    except (KeyboardInterrupt, Terminated):
        if best is None or best.model is None:
            raise
        best.is_optimal &= options.proof is None
        if best.cost is not None and not options.json:  # the signal may have come before its line
            print(f"o {_written(sign * best.cost)}")
    assert best is not None
    _show(options, formula, best, sign)
    sys.stdout.flush()
    return _OPTIMUM_CODE if best.is_optimal else EXIT_CODES[best.status]


def _written(cost: Exact) -> str:
    """As a decimal if it has one, and else as a quotient."""
    places = cost.denominator.bit_length()
    if cost.denominator == 1 or Fraction(cost * 10**places).denominator > 1:
        return as_word(cost)
    whole, rest = divmod(int(abs(cost) * 10**places), 10**places)
    return f"{'-' * (cost < 0)}{whole}.{rest:0{places}}".rstrip("0")


def _show(options: Namespace, formula: Instance, best: Best, sign: int) -> None:
    status = _OPTIMUM if best.is_optimal else NAMES[best.status]
    numbers = {"cost": best.cost, "lower_bound": best.lower_bound}
    if sign < 0:
        numbers |= {"value": best.cost and -best.cost}
    plain = {
        name: it if it is None or isinstance(it, int) else _written(it)
        for name, it in numbers.items()
    }
    document: dict[str, Any] = {"status": status, "model": best.model, **plain}
    document["stats"] = best.stats
    if options.json and formula.names:
        document["names"] = formula.names
    figures = dict(best.stats)
    if best.lower_bound is not None:
        figures["lower_bound" if sign > 0 else "upper_bound"] = _written(sign * best.lower_bound)
    if options.proof and not best.is_optimal and best.status is not False:
        figures["proof"] = "none was written"
    show(options, document, [*comments(figures), f"s {status}", *_value_lines(formula, best)])


def _value_lines(formula: Instance, best: Best) -> Iterator[str]:
    if best.model is not None and formula.soft:
        yield "v " + "".join("01"[x > 0] for x in best.model)
    else:
        _, *values = solution_lines(best.status, best.model, formula.spelling)
        yield from values
