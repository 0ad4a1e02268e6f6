"""Runs the suites, prints their tables, and with --docs rewrites those in the manual."""

import argparse
import compileall
import json
import tempfile
from pathlib import Path

import pysat_zdd

from . import report
from .bench import ROOT, Bench
from .suites import explaining, modelled, overhead, parallel, public, simplifying

MODULES = modelled, explaining, public, overhead, parallel, simplifying
SUITES = {suite.__name__: suite for module in MODULES for suite in module.SUITES}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {' '.join(SUITES)}")
    parser.add_argument("--corpus", type=Path, default=ROOT / "benchmarks" / "corpus")
    parser.add_argument("--results", type=Path, default=ROOT / "benchmarks" / "results.json")
    parser.add_argument("--docs", action="store_true", help="update the README and the manual")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"unknown suite {min(unknown)}")

    # As pip does. Else each run in a clone may pay for compiling what it imports.
    compileall.compile_dir(Path(pysat_zdd.__file__).parent, quiet=1)
    results = json.loads(options.results.read_text()) if options.results.exists() else {}
    for name in options.suites or SUITES:
        with tempfile.TemporaryDirectory() as scratch:
            SUITES[name](bench := Bench(options.corpus.resolve(), Path(scratch)))
        results[name] = {"tables": bench.tables, "runs": bench.runs}
        options.results.write_text(json.dumps(results))
        for title, rows in bench.tables.items():
            print(f"\n## {title}\n\n{report.markdown(rows)}", flush=True)
        if options.docs:
            report.update_docs(bench.tables, ROOT / "docs")


if __name__ == "__main__":
    main()
