"""The suites. Each fills some tables of docs/benchmarks.md."""
