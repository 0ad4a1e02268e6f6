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
    "explain_roster.py": "together they need 14, and allow at most 13.",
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


def documented():
    """The package, its own public names, and their methods."""
    yield "pysat_zdd", pysat_zdd
    for name in pysat_zdd.__all__:
        if getattr(item := getattr(pysat_zdd, name), "__module__", "") == "pysat_zdd":
            yield name, item
            members = vars(item).items() if isinstance(item, type) else ()
            yield from ((f"{name}.{key}", it) for key, it in members if not key.startswith("_"))


def test_docstrings():
    runner, parser = doctest.DocTestRunner(), doctest.DocTestParser()
    for name, item in list(documented()):
        runner.run(parser.get_doctest(item.__doc__ or "", dict(vars(pysat_zdd)), name, None, 0))
    assert runner.failures == 0 and runner.tries > 80


def test_the_reference_has_every_public_name():
    page = (ROOT / "docs" / "api.md").read_text()
    for name, item in documented():
        is_stand_in = isinstance(item, type) and hasattr(item, "_partner")
        assert is_stand_in or "." in name or item is pysat_zdd or f"::: pysat_zdd.{name}\n" in page


def blocks(page):
    """Each block of Python, and the output that is shown right after it."""
    return re.findall(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", page.read_text(), re.DOTALL)


@pytest.mark.parametrize(
    "page",
    list(filter(blocks, [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))])),
    ids=lambda page: page.name,
)
def test_a_page_prints_what_it_shows(page, tmp_path):
    codes, shown = zip(*blocks(page), strict=True)
    (tmp_path / "page.py").write_text("print(end='\\f')\n".join(codes))
    done = run_python("page.py", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    for expected, printed in zip(shown, done.stdout.split("\f"), strict=True):
        matches = doctest.OutputChecker().check_output
        assert matches(expected.strip(), printed.strip(), doctest.ELLIPSIS), printed
