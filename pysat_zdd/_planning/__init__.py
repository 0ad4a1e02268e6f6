"""Decides what to run: the stages of each call, and plans from the formula's structure."""
