"""Generalized matching with duals, over the native kernel.

A second `solve` on one `Matcher` compares the new data with the old:

    a bound or cost that leaves x optimal in its column  keeps everything
    a few bounds, costs or degrees                       all blossoms but those around the changes
    many degrees, or many costs by a little              the row duals
    many costs, with many columns far from their bounds  the point, for the simplex method
    many costs by more than half, otherwise              nothing

Nothing is kept after a limit, an exception, or the verdict unbounded. Budgets count work, never
time, so the same calls give the same answers. The duals of an optimum have the denominator 2. Ask
only for the `Evidence` that is needed: handing it over is a large part of a warm solve.
"""

from oddcut.matching.matcher import Evidence, Matcher
from oddcut.matching.result import MatchingResult, OddSets

__all__ = ["Evidence", "Matcher", "MatchingResult", "OddSets"]
