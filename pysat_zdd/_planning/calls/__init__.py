"""The stages of `solve`, `eliminate` and `count`."""
