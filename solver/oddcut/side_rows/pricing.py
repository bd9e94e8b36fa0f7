"""Moves the side rows into the costs, and solves the matching that remains."""

from __future__ import annotations

import copy
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from oddcheck.kernel.state import floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import Sketch, priced_costs, sorted_sizes
from oddcut.control import Stopped
from oddcut.matching import Evidence, Matcher
from oddcut.matching.method import dual_sum
from oddcut.matching.result import MatchingResult
from oddcut.model.arrays import ArrayModel
from oddcut.model.matrix import activities, submatrix
from oddcut.model.vectors import Numbers, dot, joined, part, repeated
from oddcut.options import Statistics
from oddcut.proof import Ref, Scope
from oddcut.side_rows.core import Core

_LARGEST = 2**200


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


def rough(value: Number, unit: Number = 1) -> float:
    """A quotient as a float, clamped so that products of a few such stay finite."""
    limit = _LARGEST * unit
    return float(max(-limit, min(limit, value)) / unit)


class Pricer:
    """The matching kernel on one core's graph. Successive solves start from each other's duals.

    The *sketch* is the same core in floats. Its costs are in `cost_unit`s, of which a typical cost
    is about one, and its side rows in `units`, of which no entry is more.
    """

    def __init__(
        self, core: Core, stop: Callable[[], bool], statistics: Statistics | None = None
    ) -> None:
        self.core, self.stop, self.statistics = core, stop, statistics or Statistics()
        model = core.model
        self.graph = graph = _graph_of(core)
        self.matcher = Matcher(core.edges, graph.start, graph.index, graph.value)
        sizes = sorted_sizes(graph.cost) or sorted_sizes(model.cost)[-1:] or [1]
        self.typical: int = sizes[len(sizes) // 2]  # of the costs that are not zero
        self.cost_unit = 1 << self.typical.bit_length()
        self.sketch = Sketch(model, core.vertices, core.edges, self.typical.bit_length())
        self.units = [1 << shift for shift in self.sketch.shifts]
        # Of exact prices, at first. Rounding one changes each cost by a tiny part of a unit.
        self.scale = max(1, (max(self.units) << options.PRICE_BITS) // self.cost_unit)
        self.has_long_numbers = self.scale * self.cost_unit > 1 << options.GUIDING_BITS
        self.guiding_scale = float(min(self.scale * self.cost_unit, 1 << options.GUIDING_BITS))
        self.loose: list[dict[int, int]] = [{} for _ in core.loose]  # their entries by side row
        if self.loose:
            start, index, value = submatrix(model, core.sides, core.loose)
            for k, (first, end) in enumerate(pairwise(start)):
                for j, entry in zip(index[first:end], value[first:end]):
                    self.loose[j][k] = entry

    def of(self, core: Core) -> Pricer:
        """A pricer for another core in the same solve."""
        return Pricer(core, self.stop, self.statistics)

    def with_bounds_of(self, core: Core) -> Pricer:
        """For a core with the same matrix and costs, a pricer that shares this one's kernel."""
        pricer = copy.copy(self)
        pricer.core, pricer.graph = core, _graph_of(core, self.graph)
        return pricer

    def measure(self, x: list[int]) -> tuple[int, ...]:
        """The cost of a vector over the graph's columns, and then its value in each side row."""
        point = joined(x, repeated(0, len(self.loose)))
        values = activities(self.core.model, point)[self.core.vertices :]
        return dot(self.core.model.cost, point), *values

    def costs(self, prices: Prices) -> Numbers:
        """The costs of the graph's columns, less the priced side rows."""
        return part(priced_costs(self.core.model, *prices), 0, self.core.edges)

    def loose_costs(self, prices: Prices) -> list[int]:
        scale, multipliers = prices
        return [
            scale * cost - sum([multipliers[k] * entry for k, entry in terms.items()])
            for cost, terms in zip(self.core.model.cost[self.core.edges :], self.loose)
        ]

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

    def rough_value(self, value: Number) -> float:
        """A value of the objective as in the sketch."""
        return rough(value - self.core.model.offset, self.cost_unit)

    def rough_prices(self, prices: Prices) -> list[float]:
        """The prices as in the sketch."""
        divisor = prices.scale * self.cost_unit
        return [rough(m * unit, divisor) for m, unit in zip(prices.multipliers, self.units)]

    def exact_prices(self, prices: list[float], scale: int) -> Prices | None:
        """The sketch's prices, rounded so that they have a `constant`; None if that fails."""
        core, model, factor = self.core, self.core.model, scale * self.cost_unit
        rounded = [floor_of(mpq(p) * factor / u + mpq(1, 2)) for p, u in zip(prices, self.units)]
        lines = [
            ({k: -1}, 0, model.row_lower[i], model.row_upper[i]) for k, i in enumerate(core.sides)
        ]
        lines += [
            (terms, scale * model.cost[j], model.lower[j], model.upper[j])
            for j, terms in zip(core.loose, self.loose)
        ]
        for terms, cost, low, high in lines:  # An unbounded column in one row limits its price.
            for k, entry in terms.items() if len(terms) == 1 else ():
                rate = cost - rounded[k] * entry
                if rate and (low if rate > 0 else high) is None:
                    rounded[k] = cost // entry if (rate < 0) == (entry > 0) else -(-cost // entry)
        # For one in several rows, slightly smaller prices mostly do.
        for multiple in scale, scale + 1 + (scale >> options.PRICE_BITS - 4):
            if self.constant(exact := Prices(multiple, rounded)) is not None:
                return exact
        return None

    def match(self, costs: Numbers, evidence: Evidence = Evidence.ALL) -> MatchingResult:
        graph = self.graph
        if self.stop():
            raise Stopped
        self.statistics.matchings += 1
        bounds = graph.lower, graph.upper, graph.row_lower, graph.row_upper
        result = self.matcher.solve(costs, *bounds, self.stop, evidence)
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


def _graph_of(core: Core, matrix: Model | None = None) -> Model:
    """The core without its side rows and loose columns. `matrix` has the same entries."""
    model, graph = core.model, ArrayModel()
    for name in "cost", "lower", "upper", "integer":
        setattr(graph, name, part(getattr(model, name), 0, core.edges))
    graph.row_lower = part(model.row_lower, 0, core.vertices)
    graph.row_upper = part(model.row_upper, 0, core.vertices)
    if matrix is not None:
        graph.start, graph.index, graph.value = matrix.start, matrix.index, matrix.value
    else:
        graph.start = part(model.start, 0, core.vertices + 1)
        graph.index, graph.value = (part(a, 0, graph.start[-1]) for a in (model.index, model.value))
    return graph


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
