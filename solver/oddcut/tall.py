"""The paper's separation oracle for a matching with extra columns."""

from oddcut.extra_columns.separation import Hyperplane, separate

__all__ = ["Hyperplane", "separate"]
