"""The work and the memory that blocks take. Nothing here makes a claim true: it can only refuse."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from oddcheck.allowance import Allowance
from oddcheck.growth import Size, measure
from oddcheck.limits import Limits
from oddcheck.numbers import Number
from oddcheck.pairs.block import Block
from oddcheck.pairs.items import Items, kind_of
from oddcheck.pairs.prices import Prices

_WORD = Size(64)


class Spend(NamedTuple):
    """How a screen pays."""

    exact: Callable[[int], None]  # for so many exact tests of a pair, or of a vertex and a box
    steps: Callable[[int], None]


class Costs:
    def __init__(self, limits: Limits, work: Allowance, memory: Allowance) -> None:
        self.limits, self.work, self.memory = limits, work, memory
        self._distances: dict[Block, tuple[Size, int]] = {}  # their size, and the steps for one

    def _size(self, items: Items) -> Size:
        if type(items) is not list:
            return _WORD if kind_of(items) == "int" else Size(200, 10**20, 200)
        return measure(list(filter(None, items)), self.limits)

    def allow_listing(self, block: Block, pairs: int, row_names: list[str]) -> None:
        """Charge for the distances of so many pairs, and for their names."""
        size = self._size(block.matrix if block.metric == "matrix" else block.coordinates)
        size = size.times(measure([block.divisor], self.limits))
        steps = 12 + (block.dimension + 4) * size.steps(size)
        steps += sum(3 + self._size(rule.values).bits // 3000 for rule in block.rules)
        steps += size.steps(measure([block.longest or 0], self.limits))
        self._distances[block] = size, steps
        self.work.spend(500 + pairs * steps)
        self.memory.spend(block.dimension * (100 * len(block.rows) + 400 * bool(block.pairs)))
        self.work.spend(block.dimension * (len(block.rows) + 20 * bool(block.pairs)))
        name = max((len(row_names[i]) for i in block.rows), default=0) if block.named else 0
        self.memory.spend(pairs * (8 * name + size.bits // 3 + 500))

    def allow_columns(self, block: Block, distances: list[Number]) -> None:
        """Charge for the costs and the coefficients of pairs with these distances."""
        size = measure(distances, self.limits)
        factors = [measure([block.cost], self.limits)]
        for _, values, k in block.sides:
            factors.append(Size(max(self._size(values).bits, k.bit_length())))
        for factor in factors:
            self.work.spend(len(distances) * (1 + size.steps(factor)))
            self.memory.spend(size.times(factor).bytes(len(distances)))

    def allow_copies(self, count: int, numbers: list[int]) -> None:
        """Charge for so many sums, each as long as the longest of these numbers."""
        self.memory.spend(count * (measure(numbers, self.limits).bits // 4))

    def allow_prices(self, block: Block, multipliers: list[int]) -> None:
        """Charge for the prices of the vertices, where the side rows have these multipliers."""
        size, bits = measure(multipliers, self.limits), 0
        for side in block.sides:
            values = self._size(side.values)
            self.work.spend(len(block.rows) * size.steps(values))
            bits = max(bits, size.bits + values.bits)
        self.memory.spend(len(block.rows) * (bits // 4))

    def for_screen(self, prices: Prices) -> Spend:
        size, steps = self._distances[prices.block]
        weights = prices.forest.weights
        sums = measure([prices.rate, prices.least, *prices.prices, max(weights)], self.limits)
        steps += 4 * sums.steps(size.times(size))
        self.work.spend((len(prices.prices) + len(weights)) * (4 + sums.steps(sums)))
        self.memory.spend(len(prices.prices) * sums.times(size).bits)  # for up to eight tilts
        return Spend(lambda tests: self.work.spend(tests * steps), self.work.spend)
