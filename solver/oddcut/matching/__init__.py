"""Generalized matching with duals, over the native kernel."""

from oddcut.matching.matcher import Evidence, Matcher
from oddcut.matching.result import MatchingResult, OddSets

__all__ = ["Evidence", "Matcher", "MatchingResult", "OddSets"]
