import gc
import io
import itertools
import os
import shutil
import signal
import sys

import pytest
from hypothesis import HealthCheck, settings
from oracles import CHAIN, ROOT, dimacs, pigeonhole

from pysat_zdd import check_proof
from pysat_zdd._binding import jobs
from pysat_zdd._cli import main
from pysat_zdd._schedule.record import Record

# For `benchmarks`. It comes last, so that the sources don't hide the installed package.
sys.path.append(str(ROOT))

numbers = itertools.count()

# PYSAT_ZDD_EXAMPLES=1000 makes a long, freshly seeded run of the property tests.
examples = os.environ.get("PYSAT_ZDD_EXAMPLES")
settings.register_profile(
    "project",
    max_examples=int(examples or 25),
    derandomize=not examples,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("project")


@pytest.fixture(autouse=True)
def every_proof_is_checked(monkeypatch, tmp_path_factory):
    """Each is kept under a second name, as the test may replace or spoil it."""
    start, commit, written = Record.aim_at, Record.commit, []

    def noting_start(record, formula, *rest):
        record.formula = formula
        start(record, formula, *rest)

    def noting_commit(record, with_proof):
        figures = commit(record, with_proof)
        if figures and record._form[0] and os.path.isfile(record.proof_path):
            kept = tmp_path_factory.getbasetemp() / f"written-{next(numbers)}.lrat"
            shutil.copyfile(record.proof_path, kept)
            written.append((record.formula, kept))
        return figures

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Record, "aim_at", noting_start)
        patch.setattr(Record, "commit", noting_commit)
        yield
        monkeypatch.undo()
    for formula, kept in written:
        clauses = [list(clause) for clause in formula]
        # Only a whole refutation may use RAT on the formula's own variables.
        verdict = check_proof(clauses, kept, derives=[]) or check_proof(clauses, kept)
        kept.unlink()
        assert verdict.ok, verdict


@pytest.fixture
def tiny_tables(monkeypatch):
    monkeypatch.setattr(jobs, "tiny_tables", 64)


@pytest.fixture(params=[0, 64], ids=["normal", "tiny"])
def any_tables(request, monkeypatch):
    monkeypatch.setattr(jobs, "tiny_tables", request.param)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "chain.cnf").write_text(CHAIN)
    (tmp_path / "holes.cnf").write_text(dimacs(pigeonhole(6)))

    def run(command, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            code = main(command.split())
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def ctrl_c():
    """A background job starts with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    # An interrupt that lands in a callback of the collector is dropped, and Hypothesis has one.
    # So has the garbage that earlier tests have left in weak sets.
    gc.collect()
    callbacks, gc.callbacks[:] = gc.callbacks[:], []
    yield
    gc.callbacks[:] = callbacks
    signal.signal(signal.SIGINT, before)
