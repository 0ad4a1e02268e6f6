"""The commands of `pysat-zdd`. Each imports what it needs, prints, and returns the exit code."""

from __future__ import annotations

import contextlib
import os
import signal
import sys
import warnings
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .._api import stats
from .._api.solve import solve
from .._base.errors import Error, InputError, LimitExceeded
from .._base.fields import replace
from .._base.files import OutputFile, handling_ending_signals
from .._binding.graph import Order, Split
from .._binding.jobs import run_inline
from .._formats import dimacs
from .._formats.annotations import Annotated, warn_of_unknown
from .._formats.solution import EXIT_CODES, NAMES, read_solution, solution_lines
from .._planning.constraints.stated import stated
from .._running.run import Run
from .common import LIMITS, ORDERS, complain, keywords, load, show, source
from .options import join_negative_lists, make_parser
from .terminal import showing_status

_ELIMINATION = ("strategy", "bound", "proof", "proof_format", "binary", "trace", *ORDERS)
_CONNECT_SECONDS = 10


class _Terminated(BaseException):
    def __init__(self, number: int) -> None:
        self.number = number


def _terminate(number: int, _: object) -> None:
    # `timeout` signals the process and then its group; the second must not cut the clean-up short.
    if not isinstance(sys.exc_info()[1], _Terminated):
        raise _Terminated(number)


def main(arguments: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if arguments is None else arguments)
    options = make_parser().parse_args(join_negative_lists(given))
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # counts may have any number of digits
    try:
        with warnings.catch_warnings(), handling_ending_signals(_terminate):
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            _refuse_overwriting(options)
            code = _COMMANDS[options.command](options)
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        complain("interrupted")
        return 130
    except _Terminated as terminated:
        if options.command == "solve":
            show(options, {"status": NAMES[None], "model": None}, solution_lines(None, None))
        complain(signal.strsignal(terminated.number) or "terminated")
        return 128 + terminated.number
    except ArgumentTypeError as error:
        complain(f"{error} (see --help)")
        raise SystemExit(2) from None
    except MemoryError:
        complain("out of memory")
    except (Error, OSError, ImportError) as error:
        complain(str(error))
    return 1


def _refuse_overwriting(options: Namespace) -> None:
    if options.command not in ("solve", "eliminate", "encode"):
        return
    seen: dict[str, str] = {}
    for role in ("file", "output", "map", "proof", "trace"):
        path = getattr(options, role, None)
        if path in (None, "-", os.devnull):
            continue
        other = seen.setdefault(os.path.realpath(path), role)
        # Replacing a formula by its residual is a fair wish.
        if other != role and (other, role) != ("file", "output"):
            raise InputError(f"{path} is given both as the {other} and as the {role}")


def _comments(figures: dict[str, Any]) -> list[str]:
    return [
        f"c {name.replace('_', ' ')}: {f'{value:.3f}' if isinstance(value, float) else value}"
        for name, value in figures.items()
        if value is not None
    ]


@contextlib.contextmanager
def _cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise Error("--scheduler needs Dask: install the 'dask' extra of pysat-zdd") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise Error(f"can't reach the Dask scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)


def _solve(options: Namespace) -> int:
    formula = load(options)
    given = keywords(options, "engine", "cdcl", "symmetry", "assumptions", *_ELIMINATION)
    with _cluster(options.scheduler) as executor, showing_status():
        result = solve(formula, executor=executor, **given)
    figures = result.stats if options.json else result._pending.known
    own = formula.nv - formula.fresh
    model = result.model and [x for x in result.model if not own < abs(x) <= formula.nv]
    document = {"status": NAMES[result.status], "model": model, "stats": figures}
    lines = solution_lines(result.status, model, formula.spelling)
    show(options, document, [*_comments(figures), *lines])
    return EXIT_CODES[result.status]


def _eliminate(options: Namespace) -> int:
    from .._api.eliminate import eliminate
    from .._formats.maps import encode_map

    formula = load(options)
    named = options.variables
    if options.keep is not None:
        kept = {*options.keep, *(options.freeze or ())}
        warn_of_unknown(options.keep, formula.nv, "--keep has", stacklevel=1)
        named = sorted(formula.formula.variables() - kept)
        comments = Annotated(formula.comments).readable(stacklevel=1).onto(kept, formula.nv)
        formula = replace(formula, comments=comments.lines)
    to_stdout = options.output == "-"
    with contextlib.ExitStack() as stack:
        # Opened first, so that a path that can't be written costs no work.
        output = None if to_stdout else stack.enter_context(OutputFile(options.output))
        map_file = stack.enter_context(OutputFile(options.map)) if options.map else None
        with showing_status():
            given = keywords(options, "freeze", "reencode", "effort", "symmetry", *_ELIMINATION)
            residual = eliminate(formula, variables=named, **given)
        lines = Annotated.of(residual).written(residual.nv)
        chunks = dimacs.dimacs_chunks(residual._reduction.formula, residual.nv, lines)
        if map_file:
            dimacs.write_chunks(map_file, [encode_map(residual._reduction, formula.nv)])
        if output:
            dimacs.write_chunks(output, chunks)
        else:
            sys.stdout.buffer.writelines(chunks)
        for file in filter(None, (map_file, output)):
            file.commit()
    if to_stdout and (limit := residual._pending.known["limit"]):
        complain(f"the {limit} limit was reached: the residual is valid, but could be smaller")
    if not to_stdout:
        document = {"status": residual.status, "eliminated": residual.eliminated}
        show(options, document | {"stats": residual.stats}, _comments(residual.stats))
    return 0


def _encode(options: Namespace) -> int:
    from .._api.files import encoding_of

    encoding = encoding_of(Run(1, **keywords(options, *LIMITS)), load(options))
    chunks = dimacs.dimacs_chunks(encoding.formula, encoding.nv, encoding.comments)
    if options.output == "-":
        sys.stdout.buffer.writelines(chunks)
        return 0
    with OutputFile(options.output) as output:
        dimacs.write_chunks(output, chunks)
        output.commit()
    figures = {"variables": encoding.nv, "clauses": len(encoding.formula)}
    show(options, figures, _comments(figures))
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
        **keywords(options, "assumptions", *LIMITS),
    )
    where = f"clause {verdict.failed_step} fails: " if verdict.failed_step else ""
    lines = ["s VERIFIED"] if verdict.ok else [f"c {where}{verdict.reason}", "s NOT VERIFIED"]
    show(options, vars(verdict), lines)
    return 0 if verdict.ok else 1


def _describe(options: Namespace) -> int:
    from .._planning.structure.graph import describe
    from .._planning.structure.grid import find_grid

    formula, run = load(options), Run(1, **keywords(options, *LIMITS))
    given = stated(run, formula)
    flat, nv = given.formula, given.variables
    figures = {"variables": nv, "variables_used": len(flat.variables()), **stats.sizes(flat, run)}
    if formula.atmosts:
        figures["constraints_encoded"] = len(formula.atmosts)
    figures["longest_clause"] = max(flat.sizes, default=0)
    figures["components"] = len(run_inline(Split(flat)).clause_counts) - (0 in flat.sizes)
    with showing_status(), contextlib.suppress(LimitExceeded):
        grid = find_grid(flat, run)
        figures["grid"] = f"{len(grid.rows)} rows by {len(grid.columns)} columns" if grid else None
        figures["elimination_width"] = run.require(run.execute(Order(flat))).width
        figures |= describe(flat, run) or {"graph": "too large to analyse"}
    show(options, figures, [line.removeprefix("c ") for line in _comments(figures)])
    return 0


_COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "solve": _solve,
    "eliminate": _eliminate,
    "encode": _encode,
    "restore": _restore,
    **dict.fromkeys(("count", "marginals", "sample", "enumerate"), _about_models),
    "check": _check,
    "stats": _describe,
}
