"""What the shape of a formula suggests for its orders."""
