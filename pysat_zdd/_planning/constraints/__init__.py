"""What a formula means beside its clauses: constraints that are stated, or recovered."""
