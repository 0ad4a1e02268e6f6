"""Conflict-driven clause learning, by PySAT's solvers."""
