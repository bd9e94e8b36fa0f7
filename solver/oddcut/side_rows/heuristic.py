"""Finds good points: rounds the mix to a matching, and exchanges along cheap cycles from there.

A point's distance from the bound is the priced cost of its matching, plus the price of what is left
over in the side rows. A tabu search, in floats, makes that small and mends the rows that are
violated. Whatever it proposes is checked exactly.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from operator import sub

from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import TabuSearch, combination, differences
from oddcut.model.matrix import activities
from oddcut.model.vectors import dot, joined, take
from oddcut.side_rows.dual import Dual
from oddcut.side_rows.leftover import Leftover
from oddcut.side_rows.pricing import Pricer, rough
from oddcut.side_rows.working_set import WorkingSet


def best_met(pricer: Pricer, dual: Dual) -> list[list[int]]:
    """The most promising matching that pricing met, if any may meet the side rows as it is."""
    if dual.priced.infeasible:
        return []
    leftover, prices = Leftover(pricer, dual.priced.prices), pricer.rough_prices(dual.priced.prices)
    rests = [rough(rest, unit) for rest, unit in zip(leftover.rest, pricer.units)]
    least, best = math.inf, None
    for cut in dual.ascent.cuts.values():
        cost, *values = cut.measures
        total = leftover.cost([value - rest for value, rest in zip(values, rests)])
        if total < math.inf:
            total += cost - sum(price * value for price, value in zip(prices, values))
            least, best = (total, cut) if total < least else (least, best)
    return [best.x] if best else []


def rounded_mix(pricer: Pricer, dual: Dual) -> list[int]:
    """A matching near the mix.

    Where many matchings are best at these prices, as with large capacities and with ties, the one
    that the kernel returns may be far from meeting the side rows.
    """
    first, moved = dual.priced.result.x, dict[int, Number]()
    if dual.point is not None:
        offsets = enumerate(map(sub, dual.point, map(rough, first)))
        moved = {j: offset for j, offset in offsets if abs(offset) > options.TOLERANCE}
    elif dual.mix:
        first = max(dual.mix, key=lambda part: part[1])[0]
    for x, share in dual.mix:
        for j, change in differences(x, first).items():
            moved[j] = moved.get(j, 0) + share * change
    if not moved:
        return first
    columns = sorted(moved)
    work = WorkingSet(pricer, first, joined(columns))
    graph, below = work.pricer.graph, [math.floor(moved[j]) for j in columns]
    floors = [first[j] + int(whole) for j, whole in zip(columns, below)]
    # Between its two roundings, the distance of a column from the mix is linear.
    pulls = [
        round(options.MIX_PULL * pricer.guiding_scale * (1 - 2 * float(moved[j] - whole)))
        for j, whole in zip(columns, below)
    ]
    costs = combination([1, 1], [work.costs(pricer.rough_prices(dual.priced.prices)), pulls])
    lower, upper = take(pricer.graph.lower, columns), take(pricer.graph.upper, columns)
    for reach in options.MIX_REACHES:
        graph.lower = [f - reach if b is None else max(b, f - reach) for b, f in zip(lower, floors)]
        graph.upper = [
            f + 1 + reach if b is None else min(b, f + 1 + reach) for b, f in zip(upper, floors)
        ]
        if (result := work.solve(costs)).status == "optimal":
            return work.whole(result.x)
    return first


class Exchanges:
    """A search for points of one core, in spells. It can go on later, with what it has learnt."""

    def __init__(self, pricer: Pricer, dual: Dual, best: Number, seed: int) -> None:
        self.pricer, self.priced = pricer, dual.priced
        self.x = x = rounded_mix(pricer, dual)
        prices, result, graph = dual.priced.prices, dual.priced.result, pricer.graph
        self.rows = sum(map(bool, prices.multipliers))  # that have a price
        self.spells = 0
        # By how much a point must be better than the last, with a margin for the floats.
        self._step = rough(1023 * pricer.core.step, 1024 * pricer.cost_unit)
        leftover, unit = Leftover(pricer, prices), prices.scale * pricer.cost_unit
        shift = (unit * result.denominator).bit_length()
        vectors = (
            joined(x, activities(graph, x)),
            joined(graph.lower, graph.row_lower),
            joined(graph.upper, graph.row_upper),
            joined(result.reduced_costs, result.row_duals),
            shift,
            (1 << shift) / (unit * result.denominator),
        )
        cost, *values = pricer.measure(x)
        price = prices.scale * cost - dot(prices.multipliers, values) - result.objective
        self._search = TabuSearch(
            pricer.sketch,
            leftover,
            vectors,
            pricer.rough_prices(prices),
            leftover.excess(values),
            rough(price, unit),
            self._gap(best),
            options.TABU_MOVES + options.TABU_MOVES_PER_ROW * len(values),
            seed % 2**64,
        )
        # The kernel knows the odd sets, and finds the cheapest cycles however long they are.
        for cut in list(dual.ascent.cuts.values())[::-1][: options.TABU_MATCHINGS]:
            self._search.learn(differences(cut.x, x))

    def _gap(self, value: Number) -> float:
        """How far from the bound a point may be, if it is to cost less than a value."""
        if value == math.inf:
            return value
        return rough(value - self.priced.bound, self.pricer.cost_unit) - self._step

    def next_work(self, goal: Number) -> int:
        """For a spell before any search. They double, as far as the search for the bound `goal`
        would be long: with many moves within the gap, and many rows."""
        work = options.TABU_WORK_PER_COLUMN * min(self.pricer.core.edges, options.TABU_COLUMNS)
        work = work * (1 + len(self.pricer.units) // 4) << min(self.spells, 30)
        if goal < math.inf and self.spells:
            choices = self._search.choices(self._gap(goal))
            work = min(work, options.TABU_WORK_PER_PAIR * choices**2 * (1 + self.rows))
        return min(work, options.TABU_MOST_WORK)

    def proposals(self, work: int, best: Number, enough: Number) -> Iterator[list[int]]:
        """Vectors over the graph that may meet all rows and beat `best`, the most promising first.

        The spell ends after so much work, or at a point that costs less than `enough`.
        """
        gaps = self._gap(best), self._gap(enough), self._step
        self.spells += 1
        for changes in self._search.run(work, *gaps, self.pricer.stop):
            point = list(self.x)
            for j, change in changes.items():
                point[j] += change
            yield point
