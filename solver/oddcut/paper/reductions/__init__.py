"""The chain of reductions, and the hardness construction. `oddcut.reductions` is their face."""
