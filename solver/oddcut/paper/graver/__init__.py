"""Augmentation by Graver-best steps, the algorithm of the paper's appendix."""

from oddcut.paper.graver.method import solve_graver

__all__ = ["solve_graver"]
