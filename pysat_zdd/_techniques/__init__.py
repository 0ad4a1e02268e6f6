"""The techniques, one file or folder each. The tables in `_calls` list them."""
