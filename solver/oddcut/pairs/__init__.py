"""Column generation over the pairs of blocks, with a proof that covers those never listed."""
