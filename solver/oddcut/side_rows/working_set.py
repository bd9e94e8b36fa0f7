"""Some of a core's columns as a matching of their own, while the others keep their values."""

from __future__ import annotations

import copy
from collections.abc import Sequence

from oddcut._native import complement
from oddcut.matching import Evidence, Matcher
from oddcut.matching.result import MatchingResult
from oddcut.model.matrix import activities, rows_with, submodel
from oddcut.model.vectors import Numbers, repeated, replaced, take
from oddcut.side_rows.pricing import Pricer


class WorkingSet:
    """It is solved at short costs that only guide. Setting it up is linear in the graph."""

    def __init__(self, pricer: Pricer, x: list[int], columns: Sequence[int] | None = None) -> None:
        """`x` is a matching. Without `columns`, all are in the set."""
        self.pricer, graph = copy.copy(pricer), pricer.graph
        self.columns = complement([], graph.columns) if columns is None else columns
        self.others = None if columns is None else replaced(x, columns, repeated(0, len(columns)))
        self.constant = [0.0] * (1 + len(pricer.core.sides))  # the measures of the others
        if self.others is not None:
            self.constant = pricer.sketch.measure(complement([], graph.columns), self.others)
            rows = rows_with(graph, self.columns)
            used = take(activities(graph, self.others), rows)
            self.pricer.graph = graph = submodel(graph, rows, self.columns)
            graph.row_lower, graph.row_upper = (
                [None if side is None else side - taken for side, taken in zip(sides, used)]
                for sides in (graph.row_lower, graph.row_upper)
            )
        if self.others is not None or pricer.has_long_numbers:  # Those would keep the kernel slow.
            self.pricer.matcher = Matcher(graph.columns, graph.start, graph.index, graph.value)

    def costs(self, prices: list[float]) -> Numbers:
        return self.pricer.sketch.rounded_costs(prices, self.pricer.guiding_scale, self.columns)

    def solve(self, costs: Numbers) -> MatchingResult:
        return self.pricer.match(costs, Evidence.POINT)

    def measure(self, x: list[int]) -> list[float]:
        """The cost of the whole matching, and then its value in each side row, as in the sketch."""
        return [a + b for a, b in zip(self.pricer.sketch.measure(self.columns, x), self.constant)]

    def whole(self, x: list[int]) -> list[int]:
        """The matching over all columns."""
        return x if self.others is None else replaced(self.others, self.columns, x)
