"""Problems as people model them: the same PySAT program with either import, beside CP-SAT."""

import pkgutil
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

import pysat_zdd

from ..bench import OURS, Bench, Figures, Spec, Table, is_solved, peer, seconds
from ..files import Answer
from ..habits import roster
from ..report import headline

PYSAT, CP_SAT, PLAIN_SOLVER = "plain PySAT", "CP-SAT", "cadical195"
PROOF_SECONDS, HABITS = 60, 40
PROVED = (
    *("roster_three_shifts", "talks_atoms", "student_projects", "quickest_tests"),
    *("ambulances", "bin_packing", "warehouses", "exam_slots"),
)


class Case(NamedTuple):
    title: str
    source: str
    answer: Answer
    variant: dict[str, Any]
    is_loop: bool = False

    def specs(self) -> dict[str, Spec]:
        _, source, answer, variant, _ = self
        if isinstance(answer, bool) or self.is_loop:
            tool = "optimising.tighten" if self.is_loop else "deciding.solver"
            ours = Spec(tool, source, answer, variant)
            theirs = peer(tool, source, answer, name=PLAIN_SOLVER, **variant)
        else:
            ours = Spec("optimising.rc2", source, answer, {"is_ours": True})
            theirs = peer("optimising.rc2", source, answer, is_ours=False)
        natural = {CP_SAT: Spec("linear.cp_sat", source, answer, variant)}
        return {OURS: ours, PYSAT: theirs} | (natural if find_spec("ortools") else {})


def cases(package: str) -> list[Case]:
    found = []
    for _, name, _ in pkgutil.iter_modules(import_module(f"benchmarks.{package}").__path__):
        module = import_module(f"benchmarks.{package}.{name}")
        found.append(case := Case(name, f"{package}.{name}", module.ANSWER, {}))
        if "short" in module.build.__code__.co_varnames[: module.build.__code__.co_argcount]:
            found.append(Case(f"{name}, one short", case.source, False, {"short": 1}))
        if getattr(module, "LADDER", False):
            found.append(case._replace(title=f"{name}, by a loop", is_loop=True))
    return found


def _cell(run: Figures) -> str:
    return seconds(run) if is_solved(run) or run.get("cost") is None else f"- ({run['cost']})"


def _raced(bench: Bench, package: str) -> dict[str, list[Figures]]:
    runs = bench.race([it.specs() for it in cases(package)])
    rows: Table = [["problem", "answer", *runs]]
    for case, *its in zip(cases(package), *runs.values(), strict=True):
        is_status = isinstance(case.answer, bool)
        answer = ("a model" if case.answer else "no model") if is_status else f"cost {case.answer}"
        rows.append([case.title, answer, *map(_cell, its)])
    bench.tables[package] = rows
    return runs


def blind(bench: Bench) -> None:
    runs = _raced(bench, "blind")
    bench.tables["headline_blind"] = headline("models written after the code", runs)


def problems(bench: Bench) -> None:
    _raced(bench, "problems")


def habits(bench: Bench) -> None:
    """The roster's contracts just meet the demand, or fall one day short."""
    rows: Table = [["roster", "habits drawn", "solved", "median seconds", "slowest"]]
    for short, title in enumerate(("just possible", "one day short")):
        runs = []
        for seed in range(HABITS):
            file = bench.scratch / "roster.cnf"
            pysat_zdd.write_dimacs(roster(seed, 22, 14, (4, 4, 3), short).cnf, file)
            runs.append(bench.once(Spec("deciding.solver", file, not short)))
        runs.sort(key=lambda run: run["seconds"])
        times = map(seconds, (runs[HABITS // 2], runs[-1]))
        rows.append([title, HABITS, sum(map(is_solved, runs)), *times])
    bench.tables["habits"] = rows


def proofs(bench: Bench) -> None:
    rows: Table = [["problem", "seconds", "MiB", "verified"]]
    options = {"folder": str(bench.scratch)}
    for name in PROVED:
        answer = import_module(f"benchmarks.problems.{name}").ANSWER
        run = bench.once(Spec("deciding.prove", f"problems.{name}", answer, options, PROOF_SECONDS))
        proof = [round(run["bytes"] / 2**20), run["is_verified"]] if is_solved(run) else []
        rows.append([name, seconds(run), *proof])
    bench.tables["proofs"] = rows


SUITES = blind, problems, habits, proofs
