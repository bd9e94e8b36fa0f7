"""Moves the side rows into the costs, and solves the matching that remains."""

from __future__ import annotations

import copy
from collections.abc import Callable
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut._native import combination, products, sorted_sizes
from oddcut.control import Stopped, polled
from oddcut.matching import Evidence, Matcher
from oddcut.matching.method import dual_sum
from oddcut.matching.result import MatchingResult
from oddcut.model.vectors import Numbers, part, repeated, replaced
from oddcut.options import Statistics
from oddcut.proof import Ref, Scope
from oddcut.side_rows.core import Core


class Prices(NamedTuple):
    """Multipliers of the side rows, `scale` times too large. A scale of 0 tests feasibility."""

    scale: int
    multipliers: list[int]  # positive for a row's lower side


@dataclass
class Priced:
    """The best matching at some prices, and what it proves."""

    prices: Prices
    result: MatchingResult
    value: Number  # scale * objective >= value; with a scale of 0, positive means infeasible

    @property
    def bound(self) -> Number:
        return mpq(self.value) / self.prices.scale

    @property
    def infeasible(self) -> bool:
        return self.result.status == "infeasible" or (not self.prices.scale and self.value > 0)

    def beats(self, best: Number, step: int) -> bool:
        """Whether this shows that no point is better than `best`."""
        if self.infeasible or not self.prices.scale:
            return self.infeasible
        return self.bound > best - 1 if step else self.bound >= best


class Pricer:
    """The matching kernel on one core's graph. Successive solves start from each other's duals."""

    def __init__(
        self, core: Core, stop: Callable[[], bool], statistics: Statistics | None = None
    ) -> None:
        self.core, self.stop, self.statistics = core, stop, statistics or Statistics()
        model, edges = core.model, core.edges
        start = part(model.start, 0, core.vertices + 1)
        index, value = (part(entries, 0, start[-1]) for entries in (model.index, model.value))
        self.matcher = Matcher(edges, start, index, value)
        self.lower, self.upper = part(model.lower, 0, edges), part(model.upper, 0, edges)
        table = [model.cost]
        for i in polled(core.sides, stop, 1):
            entries = (
                part(a, model.start[i], model.start[i + 1]) for a in (model.index, model.value)
            )
            table.append(replaced(repeated(0, model.columns), *entries))
        self.table = [part(row, 0, edges) for row in table]  # the costs, then the side rows
        sizes = [sorted_sizes(row) or [1] for row in polled(self.table, stop, 1)]
        self.typical = [row[len(row) // 2] for row in sizes]  # of the entries that are not zero
        self.largest = [row[-1] for row in sizes[1:]]  # in each side row
        self.loose = [[row[j] for row in table] for j in core.loose]  # the same, by column

    def of(self, core: Core) -> Pricer:
        """A pricer for another core in the same solve."""
        return Pricer(core, self.stop, self.statistics)

    def with_bounds_of(self, core: Core) -> Pricer:
        """For a core with the same matrix and costs, a pricer that shares this one's kernel."""
        pricer = copy.copy(self)
        pricer.core, model = core, core.model
        pricer.lower, pricer.upper = (part(b, 0, core.edges) for b in (model.lower, model.upper))
        return pricer

    def measure(self, x: list[int]) -> list[int]:
        """The cost of a vector over the graph's columns, and then its value in each side row."""
        return products(self.table, x)

    def costs(self, prices: Prices) -> Numbers:
        """The costs of the graph's columns, less the priced side rows."""
        return combination([prices.scale, *(-m for m in prices.multipliers)], self.table)

    def loose_costs(self, prices: Prices) -> list[int]:
        scale, multipliers = prices
        return [scale * c - sum(map(mul, multipliers, sides)) for c, *sides in self.loose]

    def constant(self, prices: Prices) -> Number | None:
        """The least that all but the graph adds to the priced cost; None if there is no least."""
        core, model = self.core, self.core.model
        total = prices.scale * model.offset
        for rate, low, high in zip(
            prices.multipliers + self.loose_costs(prices),
            model.row_lower[core.vertices :] + model.lower[core.edges :],
            model.row_upper[core.vertices :] + model.upper[core.edges :],
        ):
            if rate:
                if (side := low if rate > 0 else high) is None:
                    return None
                total += rate * side
        return total

    def match(self, costs: Numbers, evidence: Evidence = Evidence.ALL) -> MatchingResult:
        model, vertices = self.core.model, self.core.vertices
        sides = part(model.row_lower, 0, vertices), part(model.row_upper, 0, vertices)
        if self.stop():
            raise Stopped
        self.statistics.matchings += 1
        result = self.matcher.solve(costs, self.lower, self.upper, *sides, self.stop, evidence)
        if result.status == "limit":
            raise Stopped
        return result

    def solve(self, prices: Prices) -> Priced:
        """The prices must have a `constant`. The value means nothing if the result is unbounded."""
        self.statistics.pricings += 1
        result = self.match(self.costs(prices))
        constant = self.constant(prices)
        assert constant is not None
        return Priced(prices, result, result.objective + constant)


def priced_sum(
    scope: Scope, core: Core, prices: Prices, result: MatchingResult
) -> tuple[list[Ref], list[Number]]:
    """The facts and multipliers whose sum says: the reduced costs add up to less than the gap."""
    facts, multipliers = dual_sum(scope, result, core.facts[: core.vertices], core.columns)
    if result.status == "optimal":
        cutoff = scope.round(core.cutoff) if core.step else core.cutoff
        facts += [*core.facts[core.vertices :], cutoff]
        multipliers += [result.denominator * m for m in (*prices.multipliers, prices.scale)]
    return facts, multipliers


def close_by(scope: Scope, core: Core, priced: Priced) -> None:
    """Close a scope, for every claimed bound that `priced` beats."""
    scope.close(scope.combine(*priced_sum(scope, core, priced.prices, priced.result), {}))
