"""All that depends on how PySAT is built inside."""
