"""The FPT algorithm for a matching with p extra columns: the method `tall`."""

from oddcut.extra_columns.method import solve_tall

__all__ = ["solve_tall"]
