"""Runs the suites, prints their tables, and with --docs rewrites those in docs/."""

import argparse
import json
import tempfile
from pathlib import Path

from . import (
    all_models,
    arguments,
    circuits,
    competition,
    constraints,
    corpora,
    incremental,
    ordinary,
    preprocessing,
    report,
    solving,
    symmetry,
)
from .bench import Bench
from .formulas import Formulas

ROOT = Path(__file__).resolve().parents[1]
MODULES = (
    corpora,
    competition,
    ordinary,
    arguments,
    constraints,
    symmetry,
    preprocessing,
    solving,
    circuits,
    incremental,
    all_models,
)
SUITES = {name: suite for module in MODULES for name, suite in module.SUITES.items()}
# The manual has no table for these.
ON_REQUEST = (
    *("nearby", "scaling", "proofs", "checkers", "compression"),
    *("everyday_proofs", "encoders"),
)
# The others get 20 s for each run.
IN_TEN_SECONDS = (
    *("everyday", "unselected", "constraints", "competition", "maxsat", "counting_files"),
    *("modelled_counts", "sums", "encoders", "tightening", "symmetry", "chromatic"),
    "through_solver",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {' '.join(SUITES)}")
    parser.add_argument("--corpus", type=Path, default=ROOT.parent / "shared" / "corpus")
    parser.add_argument("--time-limit", type=float, help="seconds a run; by default 10 or 20")
    parser.add_argument("--repeat", type=int, default=3, help="runs behind each median")
    parser.add_argument("--results", type=Path, default=ROOT / "benchmarks" / "results.json")
    parser.add_argument(
        "--docs", action="store_true", help="update the README's and docs/' figures"
    )
    options = parser.parse_args()
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"unknown suite {min(unknown)}")

    results = json.loads(options.results.read_text()) if options.results.exists() else {}
    with tempfile.TemporaryDirectory() as scratch:
        formulas = Formulas(options.corpus, Path(scratch))
        for name in options.suites or [it for it in SUITES if it not in ON_REQUEST]:
            limit = options.time_limit or (10 if name in IN_TEN_SECONDS else 20)
            bench = Bench(formulas, Path(scratch), limit, options.repeat)
            SUITES[name](bench)
            results[name] = {"tables": bench.tables, "series": bench.series, "runs": bench.runs}
            options.results.write_text(json.dumps(results))
            for title, rows in bench.tables.items():
                print(f"\n## {title}\n\n{report.markdown(rows)}", flush=True)
            if options.docs:
                report.update_docs(bench, ROOT / "docs")


if __name__ == "__main__":
    main()
