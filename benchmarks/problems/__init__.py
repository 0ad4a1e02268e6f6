"""The problems on which the package was developed, written in the habits of PySAT programs.

Each has `build()` for the formula, `natural(model)` for the same problem in CP-SAT, and `ANSWER`.
"""
