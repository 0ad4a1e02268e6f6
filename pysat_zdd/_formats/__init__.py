"""Formulas, maps, solutions and pickles, as files and as PySAT's objects."""
