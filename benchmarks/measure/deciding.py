"""Tools that decide a formula."""

import os
import shutil
import signal
import subprocess
from importlib import import_module
from pathlib import Path
from typing import Any

import pysat.solvers

import pysat_zdd

from .clock import UNSOLVED, Clock, Figures, formula

_STATUS_OF_EXIT_CODE = {10: True, 20: False}


def solve(clock: Clock, source: str, times_reading: bool = False, **options: Any) -> Figures:
    given = None if times_reading else formula(source)
    with clock:
        result = pysat_zdd.solve(formula(source) if given is None else given, **options)
    if result.status is None:
        return UNSOLVED
    return {"answer": result.status, "plan": result._pending.known["plan"]}


def solver(clock: Clock, source: str, name: str | None = None, **variant: Any) -> Figures:
    """Ours, or with a name PySAT's."""
    given = formula(source, **variant)
    kind = pysat.solvers.Solver if name else pysat_zdd.Solver
    with clock, kind(name, given) as running:
        return {"answer": running.solve()}


def kissat(clock: Clock, source: str, after_satsuma: bool = False) -> Figures:
    def start(command: list[str], **streams: Any) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            command,
            stderr=subprocess.DEVNULL,
            # An alarm that is set before exec ends the program too.
            preexec_fn=lambda: signal.setitimer(signal.ITIMER_REAL, clock.limit + 0.1),
            **streams,
        )

    with clock:
        first = start(["satsuma", "fix", source], stdout=subprocess.PIPE) if after_satsuma else None
        command = ["kissat", "-q", "-n", *[source] * (not first)]
        code = start(command, stdin=first and first.stdout, stdout=subprocess.DEVNULL).wait()
    return {"answer": _STATUS_OF_EXIT_CODE[code]} if code in _STATUS_OF_EXIT_CODE else UNSOLVED


def on_dask(clock: Clock, source: str, workers: int) -> Figures:
    """The caller has one thread. Starting the cluster is not timed."""
    given, local = formula(source), {"host": "127.0.0.1", "dashboard_address": None}
    make_client = import_module("distributed").Client
    with make_client(n_workers=workers, threads_per_worker=1, **local) as client, clock.lenient():
        result = pysat_zdd.solve(given, threads=1, executor=client, time_limit=clock.limit)
    return {"answer": result.status}


def prove(clock: Clock, source: str, folder: str, **variant: Any) -> Figures:
    """A refutation or an optimum, checked by cake_lpr if that is on PATH."""
    given, proof = formula(source, **variant), Path(folder, "proof.lrat")
    options: dict[str, Any] = {"proof": proof, "binary": True, "time_limit": clock.limit}
    answer: Any
    with clock.lenient():
        if hasattr(given, "soft"):
            answer = below = pysat_zdd.minimize(given, **options).cost
        else:
            answer, below = pysat_zdd.solve(given, **options).status, None
    if not proof.exists():
        return UNSOLVED
    clauses, file = pysat_zdd.encode(given, below=below), Path(folder, "refuted.cnf")
    if shutil.which("cake_lpr"):
        pysat_zdd.write_dimacs(clauses.clauses, file)
        checked = subprocess.run(["cake_lpr", file, proof], capture_output=True, check=False)
        is_verified = b"s VERIFIED" in checked.stdout
    else:
        is_verified = pysat_zdd.check_proof(clauses, proof).ok
    size = os.path.getsize(proof)
    proof.unlink()
    return {"answer": answer, "bytes": size, "is_verified": is_verified}
