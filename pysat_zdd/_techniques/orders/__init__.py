"""Bucket elimination on diagrams, and the orders of the variables that it needs."""
