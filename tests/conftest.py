import gc
import io
import os
import signal
import sys

import pytest
from hypothesis import HealthCheck, settings
from oracles import CHAIN, dimacs, pigeonhole

from pysat_zdd._binding import jobs
from pysat_zdd._cli import main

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
