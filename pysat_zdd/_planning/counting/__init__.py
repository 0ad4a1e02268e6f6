"""All models of a formula: their number, or the network that answers questions about them."""
