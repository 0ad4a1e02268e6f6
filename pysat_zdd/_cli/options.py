"""The command line's grammar."""

from __future__ import annotations

import argparse
import re
from typing import NoReturn

from .._api.options import ENGINES, STRATEGIES
from .._binding.jobs import HAS_OPENMP
from .._calls import names
from .._schedule.record import PROOF_FORMATS
from .._version import __version__
from .lists import literal_list, variable_list

_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def _size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,19}(?:\.[0-9]+)?) ?([KMGT]?)(?:I?B)?", text.upper())
    if not match:
        raise argparse.ArgumentTypeError(f"expected bytes or a size such as 500M, got {text!r}")
    return int(float(match[1]) * _UNITS[match[2]])


def _natural(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise argparse.ArgumentTypeError(f"expected a number from 0 up, got {text!r}")
    return int(text)


def _add_limits(command: argparse.ArgumentParser) -> None:
    command.add_argument("--time-limit", type=float, metavar="SECONDS")
    command.add_argument("--memory-limit", type=_size, metavar="SIZE", help="such as 500M or 4G")


def _add_orders(command: argparse.ArgumentParser) -> None:
    orders = {"diagram": "from the top of the diagrams down", "elimination": "as they are to go"}
    for name, order in orders.items():
        command.add_argument(
            f"--{name}-order", type=variable_list, metavar="LIST", help=f"the variables {order}"
        )
    command.add_argument("--threads", type=int, metavar="N", help="default: all usable cores")
    _add_limits(command)


def _add_elimination(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--strategy", choices=STRATEGIES, default="auto", help="how to order elimination"
    )
    command.add_argument("--bound", type=int, default=0, metavar="N", help="growth allowed a step")
    command.add_argument(
        "--proof",
        metavar="P",
        help="write a proof: a .lrat or .drat file, or -",
    )
    command.add_argument("--proof-format", choices=PROOF_FORMATS, help="for any other name of P")
    command.add_argument("--binary", action="store_true", help="write the proof in binary")
    command.add_argument("--trace", metavar="T", help="write a readable log of the steps")
    _add_orders(command)


def _add_techniques(command: argparse.ArgumentParser, known: tuple[str, ...]) -> None:
    command.add_argument(
        "--techniques",
        type=lambda text: text.replace(",", " ").split(),
        metavar="LIST",
        help=f"only these, of {', '.join(known)}",
    )


def _add_assumptions(command: argparse.ArgumentParser) -> None:
    command.add_argument("--assumptions", type=literal_list, metavar="LITS", help="such as 3,-7")


def _cost(text: str) -> object:
    from .._formats.weights import number

    if (cost := number(text)) is None:
        raise argparse.ArgumentTypeError(f"expected a number such as 12, 0.5 or 1/3, got {text!r}")
    return cost


def _add_below(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--below", type=_cost, metavar="COST", help="the optimum, as solve has printed it"
    )


def join_negative_lists(arguments: list[str]) -> list[str]:
    """argparse would take the -3,7 of `--assumptions -3,7` for an option."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-1:] in (["--assumptions"], ["--below"]):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="pysat-zdd", description="SAT with decision diagrams.")
    threading = "OpenMP" if HAS_OPENMP else "single-threaded: built without OpenMP"
    parser.add_argument(
        "--version", action="version", version=f"%(prog)s {__version__} ({threading})"
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, purpose: str, reads_formula: bool = True) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.add_argument("--json", action="store_true", help="print the result as JSON")
        command.add_argument("-v", "--verbose", action="store_true", help="log what is tried")
        if reads_formula:
            command.add_argument(
                "file", metavar="FILE", help="DIMACS, CNF+, KNF, WCNF or OPB; - is standard input"
            )
            command.add_argument("--force", action="store_true", help="read a file that is cut off")
        return command

    solve = add(
        "solve",
        "decide a formula, or find its best model if it has an objective; exit 30 with an "
        "optimum, 10 with another model, 20 if there is none, 0 if unknown",
    )
    solve.add_argument("--engine", choices=ENGINES, default="auto", help="auto runs all techniques")
    solve.add_argument(
        "--cdcl", metavar="NAME", help="a PySAT solver; default: the strongest for the call"
    )
    solve.add_argument(
        "--no-symmetry", dest="symmetry", action="store_false", help="don't look for symmetry"
    )
    _add_techniques(solve, tuple(dict.fromkeys(names.SOLVING + names.MINIMIZING)))
    _add_assumptions(solve)
    _add_elimination(solve)

    eliminate = add("eliminate", "preprocess a formula, or project it")
    eliminate.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="- is standard output"
    )
    eliminate.add_argument("--map", metavar="M", help="write what the restore command needs")
    eliminate.add_argument(
        "--freeze", type=variable_list, metavar="LIST", help="such as 1-20,35,Name"
    )
    named = eliminate.add_mutually_exclusive_group()
    named.add_argument("--variables", type=variable_list, metavar="LIST", help="eliminate these")
    named.add_argument("--keep", type=variable_list, metavar="LIST", help="eliminate all others")
    eliminate.add_argument("--reencode", action="store_true", help="name shared nodes")
    eliminate.add_argument(
        "--effort", type=float, default=1, metavar="X", help="scale the reasoning; 0 for none"
    )
    eliminate.add_argument(
        "--symmetry", action="store_true", help="break symmetry; the residual loses models"
    )
    _add_elimination(eliminate)

    encode = add("encode", "write a formula's constraints as the clauses that proofs are about")
    encode.add_argument("-o", "--output", required=True, metavar="OUT", help="- is standard output")
    _add_below(encode)
    _add_limits(encode)

    restore = add("restore", "turn a model of the residual into one of the input", False)
    restore.add_argument("map", metavar="M", help="the map that eliminate wrote")
    restore.add_argument(
        "solution", metavar="SOLUTION", help="a solver's output; - is standard input"
    )

    count = add("count", "count models; honours shown variables, weights and a multiplier")
    count.add_argument(
        "--competition", action="store_true", help="print the Model Counting Competition's lines"
    )
    marginals = add("marginals", "for each variable, the share of the models in which it is true")
    sample = add("sample", "draw models uniformly, or by their weights")
    sample.add_argument("-n", "--number", type=_natural, default=1, metavar="N")
    sample.add_argument("--seed", type=int, metavar="N")
    listing = add("enumerate", "list each model once")
    listing.add_argument("-n", "--number", type=_natural, metavar="N", help="stop after so many")
    for command in (solve, count):
        command.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster to use too")
    for command in (count, marginals):
        command.add_argument("--exact", action="store_true", help="give fractions, not decimals")
    for command in (count, marginals, sample, listing):
        _add_techniques(command, names.COUNTING)
        _add_assumptions(command)
        command.add_argument(
            "--project", type=variable_list, metavar="LIST", help="only these variables"
        )
        _add_orders(command)

    check = add("check", "check an LRAT proof; exit 0 if it is verified, else 1")
    check.add_argument("proof", metavar="PROOF", help="LRAT, text or binary; - is standard input")
    check.add_argument("--derives", metavar="FILE", help="the residual that the proof is to derive")
    _add_below(check)
    _add_assumptions(check)
    _add_limits(check)

    explain = add("explain", "find constraints and clauses that can't hold together; exit as solve")
    explain.add_argument("--relax", action="store_true", help="also find the fewest to drop")
    explain.add_argument("--threads", type=int, metavar="N", help="default: all usable cores")
    _add_limits(explain)

    _add_limits(add("stats", "show sizes, the graph's structure, and what is understood"))
    return parser
