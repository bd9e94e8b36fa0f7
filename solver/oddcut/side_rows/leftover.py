"""What it costs to make up the side rows, once the matching is chosen. For guidance, in floats."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeAlias

from oddcheck.numbers import Number
from oddcut import _native
from oddcut.side_rows.pricing import Pricer, Prices

Offer: TypeAlias = tuple[float, float]  # a price per unit of a row, and how many units it has

_LARGEST = 2**200  # numbers beyond this could overflow a float


class Leftover(_native.Leftover):
    """Estimates what it costs the loose columns and the slacks to make up the side rows.

    A loose column that is in several rows is counted in each as if it were there alone.
    """

    def __init__(self, pricer: Pricer, prices: Prices) -> None:
        core, model = pricer.core, pricer.core.model
        loose = list(zip(pricer.loose, pricer.loose_costs(prices), core.loose))
        self.rest: list[Number] = []  # the graph's value in each row that costs nothing
        by_row: list[tuple[list[Offer], ...]] = []  # upward, and downward
        for k, i in enumerate(core.sides):
            absorbers = [(1, prices.multipliers[k], model.row_lower[i], model.row_upper[i])]
            absorbers += [
                (-column[k + 1], rate, model.lower[j], model.upper[j])
                for column, rate, j in loose
                if column[k + 1]
            ]
            rest: Number = 0
            offers: tuple[list[Offer], ...] = [], []
            for value, rate, low, high in absorbers:
                at = high if rate < 0 or (rate == 0 and low is None) else low
                rest += value * (at := at or 0)
                for end, rises in (high, True), (low, False):
                    room = math.inf if end is None else rough(abs((end - at) * value))
                    price = rough(abs(rate), abs(value) * prices.scale)
                    offers[rises != (value > 0)].append((price, room))
            self.rest.append(rest)
            by_row.append(tuple(map(sorted, offers)))
        super().__init__(by_row)

    def excess(self, values: Sequence[int]) -> list[float]:
        """What `cost` and the beam take: the rows' values beyond those that cost nothing."""
        return [rough(value - rest) for value, rest in zip(values, self.rest)]


def rough(value: Number, scale: int = 1) -> float:
    limit = _LARGEST * scale
    return float(max(-limit, min(limit, value)) / scale)
