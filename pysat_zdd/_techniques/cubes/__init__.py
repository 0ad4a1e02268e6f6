"""Cube and conquer: a look-ahead splits the formula, and CDCL solvers refute the parts."""
