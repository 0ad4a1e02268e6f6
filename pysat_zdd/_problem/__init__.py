"""A formula, what is asked of it, its meaning, and the boards that hold what is known."""
