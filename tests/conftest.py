import os

import pytest
from hypothesis import HealthCheck, settings

from pysat_zdd import _native

# PYSAT_ZDD_EXAMPLES=1000 makes a long, freshly seeded run of the property tests.
examples = os.environ.get("PYSAT_ZDD_EXAMPLES")
settings.register_profile(
    "project",
    max_examples=int(examples or 15),
    derandomize=not examples,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("project")


@pytest.fixture
def tiny_tables(monkeypatch):
    monkeypatch.setattr(_native, "tiny_tables", 64)


@pytest.fixture(params=[0, 64], ids=["normal", "tiny"])
def any_tables(request, monkeypatch):
    monkeypatch.setattr(_native, "tiny_tables", request.param)
