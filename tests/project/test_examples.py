"""The examples, the docstrings and the README's code all run."""

import doctest
import re

import pytest
from oracles import ROOT, run_python

import pysat_zdd

EXPECTED = {
    "best_roster.py": "optimal: True",
    "colouring.py": "14 colours, and no fewer",
    "configure.py": "Camera rules out ['Basic', 'Colour']",
    "dask_batch.py": "12 holes: UNSAT",
    "pigeonhole.py": "proof verified: True",
    "preprocess.py": "satisfies the input: True",
    "roster.py": "10 nurses a day, and no more",
    "slice_features.py": "not Camera or HighResolution",
    "strip_auxiliary.py": "20 clauses",
}


@pytest.mark.parametrize(
    "path", sorted((ROOT / "examples").glob("*.py")), ids=lambda path: path.name
)
def test_example(path, tmp_path):
    if "dask" in path.name:
        pytest.importorskip("distributed")
    done = run_python(path, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert EXPECTED[path.name] in done.stdout


def test_docstrings():
    public = [getattr(pysat_zdd, name) for name in pysat_zdd.__all__ if name != "__version__"]
    runner = doctest.DocTestRunner()
    for item in [pysat_zdd, *public]:
        parser = doctest.DocTestParser()
        runner.run(parser.get_doctest(item.__doc__, dict(vars(pysat_zdd)), item.__name__, None, 0))
    assert runner.failures == 0 and runner.tries > 25


def test_readme(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    done = run_python("-c", code, cwd=tmp_path)
    assert done.returncode == 0 and done.stdout == "10 True\n11 False\n", done.stderr
