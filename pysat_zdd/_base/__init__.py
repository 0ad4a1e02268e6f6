"""Errors, flat buffers, checks of values, and what the system gives us."""
