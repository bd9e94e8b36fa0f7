"""Branch-and-cut: the search for continuous columns, small cores, and any other model."""
