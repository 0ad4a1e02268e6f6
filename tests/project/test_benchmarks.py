import json

from oracles import ROOT, run_python

from benchmarks.bench import Bench
from benchmarks.report import update_docs


def test_the_benchmark_runs_without_a_corpus(tmp_path):
    results = tmp_path / "results.json"
    options = ["--corpus", tmp_path / "none", "--repeat", "1", "--results", results]
    done = run_python("-m", "benchmarks", "projection", *options, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    _, row = json.loads(results.read_text())["projection"]["tables"]["projection"]
    _, files, finished, *_, right = row
    assert files == finished == right > 0


def test_a_suite_rewrites_only_its_own_rows(tmp_path):
    page = "<!-- {} -->\n| call | ms |\n| --- | --- |\n{}<!-- end -->\n"
    rows = "| a | 1 |\n| b | 2 |\n"
    (tmp_path / "page.md").write_text("".join(page.format(it, rows) for it in ("x y", "x", "y")))
    bench = Bench(None, tmp_path, 1, 1, {"x": [["call", "ms"], ["b", 3]]})
    update_docs(bench, tmp_path)
    expected = [("x y", "| a | 1 |\n| b | 3 |\n"), ("x", "| b | 3 |\n"), ("y", rows)]
    assert (tmp_path / "page.md").read_text() == "".join(page.format(*it) for it in expected)
