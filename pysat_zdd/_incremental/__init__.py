"""Many questions about growing clauses: a CDCL partner, and diagrams where it is slow."""
