import json
import math
from importlib import import_module

import pytest
from oracles import ROOT, dimacs, pigeonhole, run_python

from benchmarks.bench import Bench, Spec
from benchmarks.report import update_docs
from benchmarks.suites.modelled import cases


def test_a_suite_runs_on_the_files_that_are_there(tmp_path):
    file = tmp_path / "SATLIB" / "hole8.cnf"
    file.parent.mkdir()
    file.write_text(dimacs(pigeonhole(4)))
    options = ["--corpus", tmp_path, "--results", results := tmp_path / "results.json"]
    done = run_python("-m", "benchmarks", "clause_conflicts", "crafted", *options, cwd=ROOT)
    assert done.returncode == 0 and "lacks 92 of the 92 files" in done.stdout, done.stderr
    tables = json.loads(results.read_text())["clause_conflicts"]["tables"]
    assert [row[:2] for row in tables["clause_conflicts"][1:]] == [["pysat-zdd", 1], ["MUSX", 1]]


def test_a_wrong_answer_ends_the_benchmark(tmp_path):
    (file := tmp_path / "true.cnf").write_text(dimacs([[1]]))
    bench = Bench(tmp_path, tmp_path)
    assert math.isfinite(bench.once(Spec("deciding.solve", file, True))["seconds"])
    with pytest.raises(RuntimeError, match="the wrong answer True"):
        bench.once(Spec("deciding.solve", file, False))


@pytest.mark.parametrize("source", sorted({it.source for it in cases("problems") + cases("blind")}))
def test_a_generator_gives_what_its_answer_is_about(source):
    module = import_module(f"benchmarks.{source}")
    assert hasattr(module.build(), "soft") is not isinstance(module.ANSWER, bool)


def test_a_suite_rewrites_only_its_own_rows(tmp_path):
    page = "<!-- {} -->\n| call | ms |\n| --- | --- |\n{}<!-- end -->\n"
    rows = "| a | 1 |\n| b | 2 |\n"
    (tmp_path / "page.md").write_text("".join(page.format(it, rows) for it in ("x y", "x", "y")))
    update_docs({"x": [["call", "ms"], ["b", 3]]}, tmp_path)
    expected = [("x y", "| a | 1 |\n| b | 3 |\n"), ("x", "| b | 3 |\n"), ("y", rows)]
    assert (tmp_path / "page.md").read_text() == "".join(page.format(*it) for it in expected)
