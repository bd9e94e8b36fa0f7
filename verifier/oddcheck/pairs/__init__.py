"""Blocks of pairs that are never listed, and their rule: see certificates/pairs.md."""
