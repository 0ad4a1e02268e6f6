"""Imports and includes run one way, downwards."""

import ast
import re
from graphlib import CycleError, TopologicalSorter

import pytest
from oracles import ROOT

PACKAGE, NATIVE = ROOT / "pysat_zdd", ROOT / "native"

# From the bottom up, as in docs/architecture.md.
PYTHON_LAYERS = [
    "_version",
    "_base",
    "_binding",
    "_pysat",
    "_formats",
    "_schedule",
    "_problem",
    "_techniques",
    "_calls",
    "_incremental",
    "_api",
    "_cli",
]
NATIVE_LAYERS = [
    *("interface", "checker", "base", "proof", "formula", "formats", "graph", "propagation"),
    *("hints", "diagram", "sets", "networks", "models", "elimination", "decoding", "verifier"),
    *("gates", "local", "engines", "circuits", "constraints", "sums", "improving", "symmetry"),
    *("arguments", "api"),
]


def imported_modules(path):
    """Also those within functions, and those for type checking."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            assert not any(alias.name.startswith("pysat_zdd") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not (node.module or "").startswith("pysat_zdd")
            if node.level:
                base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                for alias in node.names:
                    choices = [base / f"{alias.name}.py", base.with_suffix(".py")]
                    yield from [it for it in [*choices, base / "__init__.py"] if it.exists()][:1]


def python_imports():
    return {path: set(imported_modules(path)) for path in PACKAGE.rglob("*.py")}


def native_includes():
    return {
        path: {NATIVE / name for name in re.findall(r'#include "(.*)"', path.read_text())}
        for path in NATIVE.glob("*/*")
        if path.suffix in (".h", ".hpp", ".cpp")
    }


def upward(uses, top, layers):
    def height(path):
        name = path.relative_to(top).parts[0].removesuffix(".py")
        return len(layers) if name in ("__init__", "__main__") else layers.index(name)

    return [(user, used) for user in uses for used in uses[user] if height(used) > height(user)]


@pytest.mark.parametrize(
    ("find", "top", "layers"),
    [(python_imports, PACKAGE, PYTHON_LAYERS), (native_includes, NATIVE, NATIVE_LAYERS)],
)
def test_no_circle_and_nothing_upwards(find, top, layers):
    uses = find()
    assert upward(uses, top, layers) == []
    order = [path for path in TopologicalSorter(uses).static_order() if uses[path]]

    # The same checks do notice a step back.
    steps_back = ({used: {user}} for user in order for used in uses[user])
    uses |= next(step for step in steps_back if upward(step, top, layers))
    assert upward(uses, top, layers)
    with pytest.raises(CycleError):
        TopologicalSorter(uses).prepare()


def test_the_checker_shares_no_code():
    for path, included in native_includes().items():
        assert path.parent.name != "checker" or {it.parent for it in included} <= {path.parent}


def test_one_module_uses_the_private_names_of_pysats_solvers():
    private = r"pysolvers|\b(?:solver|backend)\.(?:status|pengine|pr(?:fp|file)|\w+_time)\b"
    users = {it for it in PACKAGE.rglob("*.py") if re.search(private, it.read_text())}
    assert users == {PACKAGE / "_pysat" / "cdcl.py"}


def test_no_technique_reads_a_clock():
    modules = list((PACKAGE / "_techniques").rglob("*.py"))
    clocks = r"import time|elapsed\(|time_left\("
    assert modules and not [it for it in modules if re.search(clocks, it.read_text())]
