"""Passes over groups of pairs in plain Python, in exact arithmetic.

The vertices of one side are split again and again, as in a k-d tree. Each group keeps only those
other vertices for which its box does not already show that every pair is as the rule asks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import inf, log2
from operator import add

from oddcheck.numbers import Number
from oddcheck.pairs.cost import Spend
from oddcheck.pairs.items import as_list
from oddcheck.pairs.prices import Prices

_LEAF = 3  # vertices


def suspects(prices: Prices, spend: Spend) -> Iterator[tuple[int, int]]:
    """Pairs among which are all that fail."""
    block = prices.block
    if block.metric == "matrix" or not block.pairs:
        spend.exact(block.pairs)
        n, first = len(block.rows), block.first
        yield from (
            combinations(range(n), 2) if first is None else product(range(first), range(first, n))
        )
        return
    d, coordinates = block.dimension, as_list(block.coordinates)
    axes = [coordinates[k::d] for k in range(d)] + [as_list(rule.values) for rule in block.rules]
    vertices = list(zip(*axes, prices.prices, prices.positions, *prices.tilts()))
    scales, within = axis_scales(prices), block.first is None
    todo = [tuple(map(list, two_sides(prices)))]
    while todo:
        group, others = todo.pop()
        if len(group) > 1:
            spend.exact(len(group) + len(others))
            columns = list(zip(*[vertices[v] for v in group]))
            low, high = list(map(min, columns)), list(map(max, columns))
            others = [u for u in others if not _clears(prices, u, vertices[u], low, high)]
        if len(group) <= _LEAF:
            spend.exact(len(group) * (len(others) + 1))
            for u, v in *product(others, group), *(combinations(group, 2) if within else ()):
                yield (u, v) if u < v else (v, u)
        elif others or within:
            widths = [s + log2(b - a) if a < b else -inf for s, a, b in zip(scales, low, high)]
            axis = columns[widths.index(max(widths))]
            mean = sum(axis) // len(group)
            lower = [v for v, x in zip(group, axis) if x <= mean]
            upper = [v for v, x in zip(group, axis) if x > mean]
            if not upper:
                lower, upper = group[: len(group) // 2], group[len(group) // 2 :]
            todo += (upper, others), (lower, others + upper if within else others)


def _clears(
    prices: Prices, u: int, own: Sequence[Number], low: list[Number], high: list[Number]
) -> bool:
    """Whether no pair of a vertex with one in a box can fail."""
    block = prices.block
    k = d = block.dimension
    for _, least, most in block.rules:
        below, above = low[k] - own[k], high[k] - own[k]
        if max(above, -below) < least or (most is not None and max(below, -above, 0) > most):
            return True
        k += 1
    box = list(zip(own[:d], low, high))
    distance = block.length([a - x if x < a else x - b if x > b else 0 for x, a, b in box])
    if block.longest is not None and distance > block.longest:
        return True
    if prices.rate < 0:
        distance = block.length([max(b - x, x - a) for x, a, b in box])
    credit = prices.credit(u, low[k + 1], high[k + 1])
    if prices.suffices(prices.rate * distance - own[k] - high[k] + credit):
        return True
    tilted = map(add, reversed(own[k + 2 :]), high[k + 2 :])
    return len(own) > k + 2 and prices.suffices(credit - min(tilted))


def two_sides(prices: Prices) -> tuple[range, range]:
    """The vertices to split, and the others. Without `first`, all pair within the one group."""
    n, first = len(prices.prices), prices.block.first or 0
    sides = range(first, n), range(first)
    return sides if 2 * first <= n else (sides[1], sides[0])


def axis_scales(prices: Prices) -> list[float]:
    """For each coordinate, each caliper, the price and the position: log2 of what a unit counts.

    A group is split where it is widest. That bears on the time alone.
    """
    block, rate = prices.block, abs(prices.rate)
    sample = sorted(prices.listed.distances[:: len(prices.listed.distances) // 100 + 1])
    usual = log2(max(sample[len(sample) // 2], 1)) if sample else 0  # the distance of a pair
    power, root = (1 + (block.metric == "sqeuclidean"), 1 + block.metric.endswith("euclidean"))
    matters = rate or block.longest is not None
    coordinate = -(usual / power + log2(block.divisor) / root) if matters else -200
    calipers = [
        100 if most == 0 else -log2(1 + abs(least if most is None else most))
        for _, least, most in block.rules
    ]
    price = log2(int(rate.denominator)) - log2(int(rate.numerator)) - 3 * usual if rate else 0
    return [*[coordinate] * block.dimension, *calipers, price, -150]
