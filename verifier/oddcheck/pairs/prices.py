"""The reduced cost of a pair, exactly. Only this decides; the screens only pass over pairs."""

from __future__ import annotations

from functools import cached_property
from itertools import product
from math import gcd

from oddcheck import gmp
from oddcheck.numbers import Number
from oddcheck.pairs.block import Block
from oddcheck.pairs.items import all_whole, as_list
from oddcheck.pairs.model import Pairs


class Forest:
    """The odd sets, laid out so that w(C) of two rows is the least weight between their positions.

    Set s has the position 2 s + 1 with its own w, after one with the w of its parent. A row has
    the position of its smallest set, or else the last, whose weight is 0.
    """

    def __init__(
        self, parents: list[int], multipliers: list[int], members: list[list[int]], rows: int
    ) -> None:
        self.weights: list[int] = []
        self.positions = [2 * len(parents)] * rows
        for parent, multiplier, own in zip(parents, multipliers, members):
            above = 0 if parent < 0 else self.weights[2 * parent + 1]
            self.weights += above, above + multiplier
            for i in own:
                self.positions[i] = len(self.weights) - 1
        self.weights.append(0)

    def holds(self, row: int) -> bool:
        return self.positions[row] % 2 == 1

    @cached_property
    def _minima(self) -> list[list[int]]:
        """Entry [k][i] is the least of 2^k weights from position i on."""
        table = [self.weights]
        while 2 ** len(table) <= len(self.weights):
            last = table[-1]
            table.append([a if a < b else b for a, b in zip(last, last[2 ** (len(table) - 1) :])])
        return table

    def common(self, low: int, high: int) -> int:
        """At most w(C) of any two rows with positions from low to high; just that at both ends."""
        if high - low < 64:
            return min(self.weights[low : high + 1])
        level = (high - low + 1).bit_length() - 1
        return min(self._minima[level][low], self._minima[level][high + 1 - 2**level])


class Prices:
    """Asks of a block's pairs that r = rate · distance - P(u) - P(v) + 2 w(C) is at least `least`,
    and above it if `is_open`."""

    def __init__(
        self,
        block: Block,
        listed: Pairs,
        rate: Number,
        prices: list[int],
        forest: Forest,
        least: Number,
        is_open: bool,
    ) -> None:
        self.block, self.listed, self.rate, self.prices = block, listed, rate, prices
        self.forest, self.least, self.is_open = forest, least, is_open
        self.positions = [forest.positions[i] for i in block.rows]

    @cached_property
    def _listed(self) -> set[int]:
        n = len(self.prices)
        return {u * n + v for u, v in zip(self.listed.first, self.listed.second)}

    def suffices(self, reduced_cost: Number) -> bool:
        return reduced_cost > self.least if self.is_open else reduced_cost >= self.least

    def reduced_cost(self, u: int, v: int) -> Number | None:
        """None if the pair is not allowed."""
        if (distance := self.block.distance(u, v)) is None:
            return None
        credit = self.credit(u, self.positions[v], self.positions[v])
        return self.rate * distance - self.prices[u] - self.prices[v] + credit

    def credit(self, u: int, low: int, high: int) -> int:
        """At most 2 w(C), for u and any vertex with a position from low to high."""
        own = self.positions[u]
        return 2 * self.forest.common(own if own < low else low, own if own > high else high)

    def most_for(self, distance: Number) -> int:
        """The greatest P(u) + P(v) - 2 w(C) with which a pair of this distance passes."""
        room = self.rate * distance - self.least
        return int(-(-room // 1) - 1 if self.is_open else room // 1)

    def fails(self, u: int, v: int) -> bool:
        if u * len(self.prices) + v in self._listed:
            return False
        reduced_cost = self.reduced_cost(u, v)
        return reduced_cost is not None and not self.suffices(reduced_cost)

    def threshold(self) -> Number:
        """A number such that r suffices if it is above it.

        With whole distances, r is a multiple of some unit. The greatest multiple that does not
        suffice is then a whole unit below a tie, which leaves room for a screen's rounding.
        """
        if self.block.metric == "matrix" and not all_whole(self.block.matrix):
            return self.least
        above, below = int(self.rate.numerator), int(self.rate.denominator)
        unit = gcd(above, *self.prices, *{2 * w for w in self.forest.weights}) or 1  # over `below`
        scaled = self.least * below
        multiples = scaled // unit if self.is_open else -(-scaled // unit) - 1
        return int(multiples) * unit if below == 1 else gmp.mpq(int(multiples) * unit, below)

    def tilts(self) -> list[list[Number]]:
        """P - λ e·x of each vertex, for directions e in which e·(x - y) never exceeds the distance.

        With those of e at one end and of -e at the other, r is at least 2 w(C) less their sum. On
        a line or a grid, whole regions tie, and a box cannot see that. The list reversed has -e.
        """
        block, d = self.block, self.block.dimension
        straight = block.metric != "sqeuclidean" if d == 1 else "euclidean" not in block.metric
        if not (straight and d <= 3 and block.divisor == 1 and self.rate > 0):
            return []
        ones = d if block.metric == "cityblock" else 1
        directions = [e for e in product((-1, 0, 1), repeat=d) if d - e.count(0) == ones]
        coordinates, tilts = as_list(block.coordinates), []
        for direction in directions:
            tilt = self.prices
            for k, sign in enumerate(direction):
                if slope := sign * self.rate:
                    tilt = [p - slope * x for p, x in zip(tilt, coordinates[k::d])]
            tilts.append(tilt)
        return tilts
