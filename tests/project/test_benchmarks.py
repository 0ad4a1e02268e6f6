import json

from oracles import ROOT, run_python


def test_the_benchmark_runs_without_a_corpus(tmp_path):
    results = tmp_path / "results.json"
    options = ["--corpus", tmp_path / "none", "--repeat", "1", "--results", results]
    done = run_python("-m", "benchmarks", "projection", *options, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    files, finished, *_, right = json.loads(results.read_text())["projection"]["tables"][
        "projection"
    ][1]
    assert files == finished == right > 0
