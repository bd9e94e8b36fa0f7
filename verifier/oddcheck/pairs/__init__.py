"""Blocks of pairs that are never listed, and the rule that covers them: see certificates/pairs.md."""
