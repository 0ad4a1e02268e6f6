"""The commands of `pysat-zdd`. Each imports what it needs, prints, and returns the exit code."""

from __future__ import annotations

import contextlib
import errno
import os
import select
import signal
import sys
import warnings
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from typing import Any

from .._api.solve import solve
from .._base.errors import Error
from .._base.files import (
    STANDARD_STREAM,
    OutputFile,
    handling_ending_signals,
    is_standard_output,
    require_distinct,
)
from .._formats import dimacs
from .._formats.comments import BadAnnotation
from .._formats.instance import Instance, asked_of
from .._formats.solution import EXIT_CODES, NAMES, read_solution, solution_lines
from .._schedule.run import Run
from .common import (
    LIMITS,
    ORDERS,
    Terminated,
    cluster,
    comments,
    complain,
    keywords,
    load,
    show,
    source,
)
from .options import join_negative_lists, make_parser
from .terminal import logged, showing_status

_ELIMINATION = ("strategy", "bound", "proof", "proof_format", "binary", "trace", *ORDERS)
_PREPROCESSING = ("freeze", "variables", "keep", "reencode", "effort", "symmetry")


def _terminate(number: int, _: object) -> None:
    # `timeout` signals the process and then its group; the second must not cut the clean-up short.
    if not isinstance(sys.exc_info()[1], Terminated):
        raise Terminated(number)


def main(arguments: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if arguments is None else arguments)
    options = make_parser().parse_args(join_negative_lists(given))
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # counts may have any number of digits
    try:
        with (
            warnings.catch_warnings(),
            handling_ending_signals(_terminate),
            logged(options.verbose),
        ):
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            _refuse_overwriting(options)
            code = _COMMANDS[options.command](options)
        sys.stdout.flush()
        return code
    except KeyboardInterrupt:
        complain("interrupted")
        return 130
    except Terminated as terminated:
        if options.command == "solve":
            show(options, {"status": NAMES[None], "model": None}, solution_lines(None, None))
        elif getattr(options, "competition", False):
            show(options, {"count": None}, solution_lines(None, None))
        complain(signal.strsignal(terminated.number) or "terminated")
        return 128 + terminated.number
    except ArgumentTypeError as error:
        complain(f"{error} (see --help)")
        raise SystemExit(2) from None
    except MemoryError:
        complain("out of memory")
    except BadAnnotation as error:
        place = options.instance.places.get(error.line)
        complain(f"{place}: {error}" if place else str(error))
    except (Error, OSError, ImportError) as error:
        if getattr(error, "errno", None) == errno.EPIPE and _has_lost_its_reader():
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        else:
            complain(str(error))
    return 1


def _has_lost_its_reader() -> bool:
    """Whether standard output has, as after `| head`. That needs no message."""
    poller = select.poll()
    poller.register(1, select.POLLERR)
    return bool(poller.poll(0))


def _refuse_overwriting(options: Namespace) -> None:
    if options.command not in ("solve", "eliminate", "encode"):
        return
    written = {role: getattr(options, role, None) for role in ("output", "map", "proof", "trace")}
    require_distinct(written)
    if options.command == "eliminate":
        del written["output"]  # replacing a formula by its residual is a fair wish
    if options.file != STANDARD_STREAM:
        require_distinct({"file": options.file} | written)


def _solve(options: Namespace) -> int:
    formula = load(options)
    if formula.soft or formula.asked.costly:
        from .best import best_command

        with cluster(options.scheduler) as executor:
            return best_command(options, formula, executor)
    given = keywords(
        options, "engine", "cdcl", "symmetry", "techniques", "assumptions", *_ELIMINATION
    )
    with cluster(options.scheduler) as executor, showing_status():
        result = solve(formula, executor=executor, **given)
    figures = result.stats if options.json else result._pending.known
    document: dict[str, Any] = {"status": NAMES[result.status], "model": result.model}
    document["stats"] = figures
    if options.json and (names := formula.names):
        document["names"] = names
    lines = solution_lines(result.status, result.model, formula.spelling)
    show(options, document, [*comments(figures), *lines])
    return EXIT_CODES[result.status]


def _eliminate(options: Namespace) -> int:
    from .._api.eliminate import eliminate
    from .._formats.maps import encode_map

    formula = load(options)
    with contextlib.ExitStack() as stack:
        # Opened first, so that a path that can't be written costs no work.
        output = stack.enter_context(OutputFile(options.output))
        map_file = stack.enter_context(OutputFile(options.map)) if options.map else None
        with showing_status():
            given = keywords(options, *_PREPROCESSING, *_ELIMINATION)
            residual = eliminate(formula, **given)
        if map_file:
            map_file.write(encode_map(residual._reduction, residual._input_nv))
        dimacs.write(output, Instance(residual._reduction.formula, asked_of(residual, residual.nv)))
        for file in filter(None, (map_file, output)):
            file.commit()
    if not _writes_to_standard_output(options):
        document = {"status": residual.status, "eliminated": residual.eliminated}
        show(options, document | {"stats": residual.stats}, comments(residual.stats))
    elif limit := residual._pending.known["limit"]:
        complain(f"the {limit} limit was reached: the residual is valid, but could be smaller")
    return 0


def _writes_to_standard_output(options: Namespace) -> bool:
    """Then figures would spoil the file."""
    paths = (getattr(options, role, None) for role in ("output", "map", "proof"))
    return any(map(is_standard_output, filter(None, paths)))


def _cost_bound(options: Namespace, formula: Instance) -> Any:
    """The option has the value that `solve` prints, which for a maximum is not its cost."""
    objective = formula.asked.objective
    return options.below and (-1 if objective and objective.is_maximized else 1) * options.below


def _encode(options: Namespace) -> int:
    from .._api.files import encoding_of

    formula, run = load(options), Run(1, **keywords(options, *LIMITS))
    encoding = encoding_of(run, formula, _cost_bound(options, formula))
    with OutputFile(options.output) as output:
        dimacs.write(output, encoding)
        output.commit()
    if not _writes_to_standard_output(options):
        figures = {"variables": encoding.nv, "clauses": len(encoding.clauses)}
        show(options, figures, comments(figures))
    return 0


def _restore(options: Namespace) -> int:
    from .._formats.maps import read_map

    reduction, nv = read_map(source(options.map))
    status, literals = read_solution(source(options.solution))
    model = reduction.restore(literals, nv).tolist() if status else None
    show(options, {"status": NAMES[status], "model": model}, solution_lines(status, model))
    return EXIT_CODES[status]


def _about_models(options: Namespace) -> int:
    from . import models

    return int(getattr(models, f"{options.command}_command")(options))


def _check(options: Namespace) -> int:
    from .._api.check import check_proof

    formula = load(options)
    verdict = check_proof(
        formula,
        "/dev/stdin" if options.proof == "-" else options.proof,
        derives=dimacs.load(options.derives, options.force) if options.derives else None,
        below=_cost_bound(options, formula),
        **keywords(options, "assumptions", *LIMITS),
    )
    where = f"clause {verdict.failed_step} fails: " if verdict.failed_step else ""
    lines = ["s VERIFIED"] if verdict.ok else [f"c {where}{verdict.reason}", "s NOT VERIFIED"]
    show(options, vars(verdict), lines)
    return 0 if verdict.ok else 1


def _about_a_formula(options: Namespace) -> int:
    from . import understanding

    return int(getattr(understanding, f"{options.command}_command")(options))


_COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "solve": _solve,
    "eliminate": _eliminate,
    "encode": _encode,
    "restore": _restore,
    **dict.fromkeys(("count", "marginals", "sample", "enumerate"), _about_models),
    "check": _check,
    **dict.fromkeys(("stats", "explain"), _about_a_formula),
}
