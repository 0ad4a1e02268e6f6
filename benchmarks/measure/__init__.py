"""The tools. Each takes a clock and a source, makes one timed call, and returns its figures."""
