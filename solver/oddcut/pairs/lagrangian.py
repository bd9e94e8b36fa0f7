"""The matching on the listed pairs, with the side rows moved into its costs."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from oddcheck.numbers import Number
from oddcut.control import Control, Stopped
from oddcut.matching import Evidence, Matcher
from oddcut.matching.result import MatchingResult
from oddcut.model.vectors import (
    Numbers,
    common_denominator,
    coprime,
    dot,
    joined,
    least_sum,
    ratio,
    repeated,
    replaced,
    take,
    where,
)
from oddcut.pairs.listing import Listing
from oddcut.pairs.multipliers import Multipliers
from oddcut.pairs.pricing import Pricing
from oddcut.pairs.sides import side_rows
from oddcut.pairs.space import Unsupported
from oddcut.pairs.wholes import Array, matrix_of, numbers, scattered, weighted, wholes
from oddcut.presolve.standard_form import rounded_bounds


class Solved(NamedTuple):
    duals: Multipliers
    point: Array  # over the listing's columns; None if the graph has none


class Lagrangian:
    """Costs here are whole, and minimised: the model's objective is its offset + `unit` * theirs.

    The kernel has every row and column of the listing. To it the side rows are empty and free,
    and the *loose* columns, which are in no other row, are fixed at 0.
    """

    def __init__(self, listing: Listing) -> None:
        self.listing, model = listing, listing.model
        self._take_costs()
        self.sides = side_rows(listing)
        rows = [side.row for side in self.sides]
        in_graph = ~np.isin(listing.entry_rows, rows)
        self.entries = listing.entry_rows[in_graph], listing.entry_columns[in_graph]
        self.signs = wholes(take(model.value, numbers(np.flatnonzero(in_graph))))
        self.loose = np.setdiff1d(np.arange(model.columns), self.entries[1]).tolist()
        self.bounds = rounded_bounds(model)
        self.row_bounds = [
            take(replaced(side, rows, [None] * len(rows)), numbers(listing.kernel_rows))
            for side in (model.row_lower, model.row_upper)
        ]
        if where(self.bounds[0], 1, self.bounds[1]) or where(model.row_lower, 1, model.row_upper):
            raise Unsupported
        self.is_equation = np.zeros(model.rows, bool)
        self.is_equation[wholes(where(model.row_lower, 0, model.row_upper))] = True
        self._matcher: Matcher | None = None
        self._known = -1  # how many pairs the kernel has

    def _take_costs(self) -> None:
        model, spaces = self.listing.model, self.listing.spaces
        rates = [ratio(space.block.cost, space.denominator) for space in spaces]
        factor, costs = coprime(joined(model.cost, rates), "the costs")
        # Whether the rule lets the cutoff be rounded. If not, its multiplier must be whole.
        self.whole = all(space.denominator == 1 for space in spaces) and (
            all(model.integer) or not any(c for c, i in zip(model.cost, model.integer) if not i)
        )
        times = (-1 if model.maximize else 1) * (1 if self.whole else int(factor.denominator))
        costs = weighted([(times, wholes(costs))], len(costs))
        self.unit = ratio(1, factor * times)
        self.costs, self.rates = costs[: model.columns], costs[model.columns :].tolist()

    def user_value(self, value: Number) -> Number:
        return ratio(self.listing.model.offset + self.unit * value, 1)

    def own_value(self, value: Number) -> Number:
        return ratio(value - self.listing.model.offset, self.unit)

    def value(self, own: Numbers, pairs: Array) -> Number:
        """Of a point, given by the values of the model's own columns and the pairs in use."""
        value = dot(numbers(self.costs), own)
        for rate, (*_, distances) in zip(
            self.rates, self.listing.by_block(self.listing.in_order(pairs))
        ):
            value += rate * sum(distances.tolist())
        return value

    def with_loose(self, own: list[Number]) -> list[Number]:
        """The kernel's values, and the best of each loose column where there is no side row."""
        for j in self.loose:
            low, high, cost = self.bounds[0][j], self.bounds[1][j], self.costs[j]
            ends = (high, low, 0) if cost < 0 else (low, high, 0)
            own[j] = next(end for end in ends if end is not None)
        return own

    def _side_terms(self, b: int, scale: int, prices: dict[int, int]) -> tuple[int, Array]:
        """The rate of a block's distances, and what the side rows pay each of its vertices."""
        space = self.listing.spaces[b]
        sides = space.block.sides
        paid = sum(prices[side.row] * side.distance for side in sides) // space.denominator
        terms = ((prices[side.row], wholes(side.values)) for side in sides)
        return scale * self.rates[b] - paid, weighted(terms, space.size)

    def pricing(self, b: int, duals: Multipliers) -> Pricing:
        """The reduced costs of the rule for unlisted pairs."""
        space, starts = self.listing.spaces[b], self.listing.starts
        prices = {side.row: int(duals.rows[side.row]) for side in self.sides}
        rate, paid = self._side_terms(b, duals.scale, prices)
        rows = self.listing.rows[starts[b] : starts[b + 1]]
        times = np.full(len(duals.rows), 2)
        times[duals.set_rows[duals.sets.high_members]] = 0
        times[self.is_equation] = 1
        homes = duals.homes[rows]
        terms = (1, duals.rows[rows]), (1, paid), (1, times[rows] * duals.forest.weights[homes])
        return Pricing(space, rate, weighted(terms, space.size), homes, duals.forest)

    def solve(self, prices: list[Number], with_costs: bool, control: Control) -> Solved:
        """At a price for each side row, in whole costs for each unit of the row."""
        listing, model = self.listing, self.listing.model
        scale, shares = common_denominator([ratio(p, s.factor) for p, s in zip(prices, self.sides)])
        scale *= with_costs
        by_row = {side.row: share * side.factor for side, share in zip(self.sides, shares)}
        terms = ((-share, side.values) for share, side in zip(shares, self.sides))
        own = weighted([(scale, self.costs), *terms], model.columns)
        constant = _least(own[self.loose].tolist(), *(take(s, self.loose) for s in self.bounds))
        sides = (take(side, list(by_row)) for side in (model.row_lower, model.row_upper))
        constant += _least(list(by_row.values()), *sides)
        own[self.loose] = 0
        costs = np.zeros(len(listing), np.int64)
        for b in range(len(listing.spaces)):
            rate, paid = self._side_terms(b, scale, by_row)
            (u, v), pairs = listing.ends(b), listing.of_block(b)
            ends = [(-1, paid[u]), (-1, paid[v])] if listing.spaces[b].block.sides else []
            priced = weighted([(rate, listing.distances[pairs]), *ends], len(u))
            costs = costs.astype(np.result_type(costs, priced), copy=False)
            costs[pairs] = priced

        result = self._match(numbers(np.concatenate([own, costs])), control)
        sets, rows = result.sets, wholes(result.row_duals)[listing.places]
        special = [*sets.high_columns, *(j for _, j in sets.column_exceptions)]
        point = wholes(result.x) if result.status == "optimal" else None
        needed = wholes(result.reduced_costs) < 0 if point is None else point != 0
        needed[special] = True
        needed = np.flatnonzero(needed[model.columns :])
        if point is None:
            return Solved(Multipliers(0, 1, rows, sets, listing.kernel_rows, needed), None)
        times = result.denominator
        paid = scattered(wholes(list(by_row.values())), list(by_row), model.rows)
        rows = weighted([(1, rows), (times, paid)], model.rows)
        duals = Multipliers(
            times * scale,
            times * (result.objective + constant),
            rows,
            sets,
            listing.kernel_rows,
            needed,
        )
        if len(self.signs):
            self._settle(duals, point, wholes(result.reduced_costs[: model.columns]))
        return Solved(duals, point)

    def _match(self, costs: Numbers, control: Control) -> MatchingResult:
        listing, model, count = self.listing, self.listing.model, len(self.listing)
        if count != self._known:
            pairs = np.arange(model.columns, model.columns + count)
            rows = [self.entries[0], listing.rows[listing.tails], listing.rows[listing.heads]]
            rows, columns = [listing.places[i] for i in rows], [self.entries[1], pairs, pairs]
            values = [numbers(self.signs), repeated(1, 2 * count)]
            matrix = len(costs), *matrix_of(model.rows, len(costs), rows, columns, values)
            if self._matcher is None:
                self._matcher = Matcher(*matrix)
            else:
                self._matcher.grow(*matrix)
            self._known = count
        assert self._matcher is not None
        lower, upper = (
            joined(replaced(side, self.loose, [0] * len(self.loose)), repeated(limit, count))
            for limit, side in enumerate(self.bounds)
        )
        (low, high), stop = self.row_bounds, control.should_stop
        evidence = Evidence.ALL if len(self.signs) else Evidence.DUALS
        control.statistics.matchings += 1
        result = self._matcher.solve(costs, lower, upper, low, high, stop, evidence)
        if result.status == "limit":
            raise Stopped
        if result.status == "unbounded":
            raise Unbounded
        return result

    def _settle(self, duals: Multipliers, point: Array, reduced: Array) -> None:
        """Lower the multipliers of the vertices without a pair, as far as the bound allows.

        The kernel may leave them anywhere in a range. Too high, each would attract pairs in vain.
        """
        listing, (rows, columns), signs = self.listing, self.entries, self.signs
        idle = scattered(True, listing.rows, len(duals.rows))
        used = np.flatnonzero(point[listing.model.columns :])
        idle[listing.rows[listing.tails[used]]] = idle[listing.rows[listing.heads[used]]] = False
        idle &= duals.homes == 0
        own = numbers(point[: listing.model.columns])
        at = [scattered(True, wholes(where(own, 0, side)), len(own)) for side in self.bounds]
        binds = idle[rows] & ~np.where(signs > 0, at[0][columns], at[1][columns])
        rows, columns, signs = rows[binds], columns[binds], signs[binds]
        shares = np.bincount(columns, np.abs(signs)).astype(np.int64)[columns]
        room = np.abs(reduced[columns]) // shares
        room = np.where(self.is_equation[rows], room, np.minimum(room, duals.rows[rows].clip(0)))
        drop = scattered(room, rows, len(duals.rows))
        np.minimum.at(drop, rows, room)
        duals.rows = weighted([(1, duals.rows), (-1, drop)], len(drop))

    def lowered(self, duals: Multipliers, drops: dict[int, int]) -> Multipliers | None:
        """With smaller multipliers for some rows of the graph; None if that leaves no bound."""
        model, value, rows = self.listing.model, duals.value, duals.rows.astype(object)
        for i, drop in drops.items():
            columns, values = model.row(i)
            try:
                value += drop * _least([-1], [None], [model.row_upper[i]])
                value += drop * _least(values, *(take(side, columns) for side in self.bounds))
            except Unbounded:
                return None
            rows[i] -= drop
        return replace(duals, value=value, rows=wholes(rows))


class Unbounded(Exception):
    """At these prices there is no bound."""


def _least(rates: Numbers, lower: Numbers, upper: Numbers) -> Number:
    """The least value of a linear function within bounds."""
    if (least := least_sum(rates, lower, upper)) is None:
        raise Unbounded
    return least
