"""What it costs to make up the side rows, once the matching is chosen. For guidance, in floats."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

from oddcheck.numbers import Number
from oddcut import _native
from oddcut.side_rows.pricing import Pricer, Prices, rough

Offer: TypeAlias = tuple[float, float]  # a price per unit of a row, and how many units it has


class Leftover(_native.Leftover):
    """Estimates what it costs the loose columns and the slacks to make up the side rows.

    All is in the units of the sketch. A loose column that is in several rows is counted in each
    as if it were there alone.
    """

    def __init__(self, pricer: Pricer, prices: Prices) -> None:
        core, model, self.units = pricer.core, pricer.core.model, pricer.units
        absorbers = [
            [(1, price, model.row_lower[i], model.row_upper[i])]
            for i, price in zip(core.sides, prices.multipliers)
        ]
        for terms, rate, j in zip(pricer.loose, pricer.loose_costs(prices), core.loose):
            for k, entry in terms.items():
                absorbers[k].append((-entry, rate, model.lower[j], model.upper[j]))
        self.rest: list[Number] = []  # the graph's value in each row that costs nothing
        by_row: list[tuple[list[Offer], ...]] = []  # upward, and downward
        for own, unit in zip(absorbers, self.units):
            rest: Number = 0
            offers: tuple[list[Offer], ...] = [], []
            for value, rate, low, high in own:
                at = high if rate < 0 or (rate == 0 and low is None) else low
                rest += value * (at := at or 0)
                price = rough(abs(rate) * unit, abs(value) * prices.scale * pricer.cost_unit)
                for end, rises in (high, True), (low, False):
                    room = math.inf if end is None else rough(abs((end - at) * value), unit)
                    offers[rises != (value > 0)].append((price, room))
            self.rest.append(rest)
            by_row.append(tuple(map(sorted, offers)))
        super().__init__(by_row)

    def excess(self, values: Sequence[int]) -> list[float]:
        """What `cost` and the search take: the rows' values beyond those that cost nothing."""
        return [rough(a - rest, unit) for a, rest, unit in zip(values, self.rest, self.units)]
