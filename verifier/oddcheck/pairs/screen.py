"""The screen of `plain_screen`, on whole arrays at once. It is the one module that uses NumPy.

Prices are divided by |λ|, so that a pair passes if ±distance > p(u) + p(v) - 2 w. Floats never
reject a pair. They pass one only by a margin above their rounding errors, which each function
bounds in ε = 2^-53, the relative error of one operation. Every other pair is a suspect.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from oddcheck import gmp
from oddcheck.numbers import Number
from oddcheck.pairs.cost import Spend
from oddcheck.pairs.items import Decimals, Items, as_list, kind_of
from oddcheck.pairs.plain_screen import axis_scales, two_sides
from oddcheck.pairs.prices import Prices

Array: TypeAlias = Any
Batch: TypeAlias = tuple[Array, Array]  # of pairs, by their two ends

_MARGIN = 2.0**-49  # 16 ε
_UNDERFLOW = 1e-200  # more than a number below the least float, over a rate of 1e-100
_BATCH = 2**15  # numbers or pairs that are handled at once, within the processor's cache
_TALL_BATCH = 2**21  # numbers, where each pair has many coordinates or calipers
_PRODUCT = 2**18  # multiplications; for more, BLAS would start threads
_CELLS = 16_000  # along all sides of a box together; twice as many fit in 16 bits
LEAF = 256  # A group of about so many vertices, or with the square of that in pairs, stays whole.


def suspects(prices: Prices, spend: Spend) -> Iterator[tuple[int, int]]:
    """Pairs among which are all that fail. Raises OverflowError, at once, if floats cannot tell."""
    return (_Matrix if prices.block.metric == "matrix" else _Points)(prices, spend).suspects()


def _floats(items: Items, limit: float) -> Array:
    """Each within 2 ε, and exact if it is a whole number up to 2^53."""
    values = np.asarray(items, dtype=float)
    if not np.abs(values).max(initial=0) < limit:
        raise OverflowError
    return values


def _upward(values: Array) -> Array:
    """Enough for the errors of `over_rate` (5 ε), and of the few sums that follow (4 ε)."""
    return values + (np.abs(values) * _MARGIN + _UNDERFLOW)


class _Screen:
    """What points and matrices share. Those yield `candidates`, which `doubtful` tests again."""

    def __init__(self, prices: Prices, spend: Spend) -> None:
        self.prices, self.block, self.spend = prices, prices.block, spend
        self.n, self.sign = len(prices.prices), (prices.rate > 0) - (prices.rate < 0)
        self.share = _upward(self.over_rate([prices.threshold()])) / 2  # of each end
        self.p = _upward(self.over_rate(prices.prices)) + self.share
        self.positions = np.array(prices.positions)

        # A table of minima over ranges, as in `Forest`, of the weights' ranks.
        self.weights = sorted(set(prices.forest.weights))
        self.credits = -2 * _upward(-self.over_rate(self.weights))
        rank = {weight: k for k, weight in enumerate(self.weights)}
        ranks = list(map(rank.__getitem__, prices.forest.weights))
        self.minima = np.zeros((len(ranks).bit_length(), len(ranks)), np.int32)
        self.minima[0] = ranks
        for level, last in enumerate(self.minima[:-1]):
            np.minimum(
                last[: -(2**level)], last[2**level :], out=self.minima[level + 1, : -(2**level)]
            )

        values = [rule.values for rule in self.block.rules]
        if self.block.strata is not None:  # Any whole numbers will do for strata.
            code: dict[int, int] = {}
            values[0] = [code.setdefault(stratum, len(code)) for stratum in as_list(values[0])]
        self.values = _floats(values, 2**52).reshape(-1, self.n)
        self.ranges = [
            (min(max(least, 0), 2**53), 2**53 if most is None else min(max(most, -1), 2**53))
            for _, least, most in self.block.rules
        ]
        self.batch = min(_BATCH, _TALL_BATCH // (self.block.dimension + len(values) + 1) + 1)
        longest = self.block.longest
        self.longest = None if longest is None else _upward(_floats([longest], 1e300))
        first, second = (np.array(ends, np.int64) for ends in prices.listed[:2])
        self.listed = np.append(first * self.n + second, self.n**2)

    def over_rate(self, numbers: list[Number]) -> Array:
        rate = abs(self.prices.rate) or 1
        if 1e-100 < rate < 1e100:
            return _floats(_floats(numbers, 1e200) / float(rate), 1e100)
        return _floats([gmp.mpq(number) / rate for number in numbers], 1e100)

    def common(self, low: Array, high: Array) -> Array:
        """The rank of the least weight from one position to another."""
        if len(self.weights) == 1:
            return np.zeros(1, int)
        level = np.frexp(high - low + 1)[1] - 1
        row, table = level * self.minima.shape[1], self.minima.ravel()
        last = (high + 1).astype(int) - (1 << level)
        return np.minimum(table.take(row + low.astype(int)), table.take(row + last))

    def forbidden(self, own: Array, low: Array, high: Array) -> Array:
        """Whether the calipers keep a vertex from a whole box. These floats are exact."""
        found: Array = np.False_
        for x, a, b, (least, most) in zip(own, low, high, self.ranges):
            found = found | (a > x + most) | (b < x - most)
            if least:
                found = found | ((b < x + least) & (a > x - least))
        return found

    def candidates(self) -> Iterator[Batch]:
        raise NotImplementedError

    def doubtful(self, u: Array, v: Array) -> Array:
        raise NotImplementedError

    def suspects(self) -> Iterator[tuple[int, int]]:
        for first, second in _gathered(self.candidates(), self.batch):
            self.spend.steps(
                500 + len(first) * (2 + (self.block.dimension + len(self.ranges)) // 8)
            )
            keep = self.doubtful(u := np.minimum(first, second), v := np.maximum(first, second))
            places = u[keep] * self.n + v[keep]
            places = places[self.listed[self.listed.searchsorted(places)] != places]
            self.spend.exact(len(places))
            yield from (divmod(place, self.n) for place in places.tolist())


def _gathered(batches: Iterator[Batch], most: int) -> Iterator[Batch]:
    """The same pairs, in batches of about one size."""
    waiting: list[Batch] = []
    size = 0
    for batch in chain(batches, [None]):
        if batch is not None:
            waiting.append(batch)
            size += len(batch[0])
        if size and (batch is None or size >= most):
            first, second = (np.concatenate(ends).astype(np.int64) for ends in zip(*waiting))
            yield from ((first[k : k + most], second[k : k + most]) for k in range(0, size, most))
            waiting, size = [], 0


class _Matrix(_Screen):
    """Every entry is compared with its two prices. An entry is within 2 ε of its float."""

    def __init__(self, prices: Prices, spend: Spend) -> None:
        super().__init__(prices, spend)
        matrix = self.block.matrix
        if isinstance(matrix, list):  # None becomes NaN, which fails every comparison below.
            self.entries = np.array(matrix, dtype=float)
        else:
            self.entries = np.asarray(matrix.floats if isinstance(matrix, Decimals) else matrix)
        words = max(*map(abs, prices.prices), self.weights[-1]) < 2**60
        self.exact_prices = np.array(prices.prices, np.int64 if words else object)
        self.exact_weights = np.array(self.weights, self.exact_prices.dtype)

    def signed(self, entries: Array) -> Array:
        return entries if self.sign > 0 else self.sign * entries.clip(-1e300, 1e300)

    def candidates(self) -> Iterator[Batch]:
        n, first, p = self.n, self.block.first, self.p
        self.spend.steps(self.block.pairs // 20 + 100 * n * (first is None))
        rows = 1 if first is None else _BATCH // (n - first) + 1
        for u in range(0, n - 1 if first is None else first, rows):
            v, end = (u + 1, u + 1) if first is None else (first, min(u + rows, first))
            start = self.block.place(u, v)
            entries = self.entries[start : start + (end - u) * (n - v)].reshape(end - u, n - v)
            found = np.flatnonzero(self.signed(entries) <= p[u:end, None] + p[v:])
            yield u + found // (n - v), v + found % (n - v)

    def doubtful(self, u: Array, v: Array) -> Array:
        entries, ends = self.entries[self.block.place(u, v)], (self.positions[u], self.positions[v])
        common = np.broadcast_to(self.common(np.minimum(*ends), np.maximum(*ends)), u.shape)
        keep = self.signed(entries) <= self.p[u] + self.p[v] - self.credits[common]
        keep &= ~self.forbidden(self.values[:, u], *[self.values[:, v]] * 2)
        if self.longest is not None:
            keep &= entries <= self.longest
        if kind_of(self.block.matrix):  # Ties may be many, but then their entries are few.
            distinct, which = np.unique(entries[keep], return_inverse=True)
            self.spend.exact(len(distinct) + len(which) // 100)
            most = np.array(list(map(self.prices.most_for, as_list(distinct))), object)
            if self.exact_prices.dtype != object:
                most = most.clip(-(2**62), 2**62).astype(np.int64)
            sums = self.exact_prices[u[keep]] + self.exact_prices[v[keep]]
            keep[keep] = sums - 2 * self.exact_weights[common[keep]] > most[which]
        return keep


class _Points(_Screen):
    """A vertex is a column of `table`: its coordinates, its value in each caliper, its price, its
    position, its tilted prices, and its number. A box is two such columns."""

    def __init__(self, prices: Prices, spend: Spend) -> None:
        super().__init__(prices, spend)
        block = self.block
        self.d = d = block.dimension
        self.k = d + len(self.ranges)  # the row of the price
        points = _floats(block.coordinates, 1e60).reshape(self.n, d).T
        tilts = [_upward(self.over_rate(tilt)) + self.share for tilt in prices.tilts()]
        rows = points, self.values, self.p, self.positions, *tilts, np.arange(self.n)
        self.table = np.ascontiguousarray(np.vstack(rows))
        self.scales = 2.0 ** np.clip(axis_scales(prices), -400, 400)
        self.divisor = float(_floats([block.divisor], 1e100)[0])

        # How far a difference of two coordinates may be off. It is exact below 2^52.
        largest = max(points.max(), -points.min())
        self.blur = 0.0 if largest < 2**52 else largest * _MARGIN
        line = d == 1 and block.divisor == 1 and block.metric == "euclidean"
        self.metric = "cityblock" if line else block.metric
        self.is_whole = self.metric != "euclidean" and block.divisor == 1  # before any rounding
        widths = np.ptp(self.table[:d], axis=1)
        is_exact = self.is_whole and not self.blur and self.norm(widths) < 2**53
        self.error = 0.0 if is_exact else (d + 8) * 2.0**-52  # relative, of a distance
        self.half = 0 if self.is_whole or block.rounding == "up" else 0.5 + _MARGIN
        self.tile, self.leaf = self.by_entry, max(LEAF // 4, 1)
        if self.sign > 0 and not self.blur and self.metric != "chebyshev":
            self.tile = self.by_grid if self.metric == "cityblock" else self.by_product
            self.leaf = LEAF if d <= 3 else 2 * LEAF

    def norm(self, gaps: Array) -> Array:
        if self.metric.endswith("euclidean"):
            return np.einsum("i...,i...->...", gaps, gaps)
        return gaps.sum(axis=0) if self.metric == "cityblock" else gaps.max(axis=0)

    def distance(self, gaps: Array, side: int) -> Array:
        """A bound from below (-1) or above (1). The norm and its root err by under (d + 4) ε."""
        if self.blur:
            gaps = np.maximum(gaps + side * self.blur, 0)
        length = self.norm(gaps)
        if not self.error:
            return length
        length = (
            np.sqrt(length / self.divisor) if self.metric == "euclidean" else length / self.divisor
        )
        length *= 1 + side * self.error
        return np.ceil(length) if self.block.rounding == "up" else np.floor(length + 0.5)

    def credit(self, own: Array, low: Array, high: Array) -> Array:
        k = self.k + 1
        return self.credits[self.common(np.minimum(own[k], low[k]), np.maximum(own[k], high[k]))]

    def clears(self, own: Array, low: Array, high: Array, credit: Array) -> Array:
        """Whether no pair of a vertex with one in a box can fail."""
        d, k = self.d, self.k
        if low is high:
            gaps = np.abs(gaps := own[:d] - low[:d], out=gaps)
        else:
            gaps = np.abs(own[:d] - np.minimum(np.maximum(own[:d], low[:d]), high[:d]))
        bound = nearest = (
            self.distance(gaps, -1) if self.sign > 0 or self.longest is not None else 0
        )
        if self.sign < 0:
            gaps = gaps if low is high else np.maximum(high[:d] - own[:d], own[:d] - low[:d])
            bound = -self.distance(gaps, 1)
        found = (bound if self.sign else 0) > own[k] - credit + high[k]
        if self.longest is not None:
            found |= nearest > self.longest
        if self.ranges:
            found |= self.forbidden(own[d:k], low[d:k], high[d:k])
        if len(own) > k + 3 and low is not high:
            found |= (own[-2 : k + 1 : -1] + high[k + 2 : -1]).min(axis=0) < credit
        return found

    def doubtful(self, u: Array, v: Array) -> Array:
        own, other = self.table.take(u, axis=1), self.table.take(v, axis=1)
        return ~self.clears(own, other, other, self.credit(own, other, other))

    def candidates(self) -> Iterator[Batch]:
        within = self.block.first is None
        todo = [tuple(self.table[:, side.start : side.stop] for side in two_sides(self.prices))]
        while todo:
            group, others = todo.pop()
            size = group.shape[1]
            self.spend.steps(1000 + (group.size + others.size) // 10)
            low, high = group.min(axis=1, keepdims=True), group.max(axis=1, keepdims=True)
            if others.size:
                cleared = self.clears(others, low, high, self.credit(others, low, high))
                others = others.take(np.flatnonzero(~cleared), axis=1)
            widths = (high - low)[: self.k + 2, 0]
            if size > 8 and not self.blur and not widths[: self.k].any():
                others = self.without_ties(group, others)
            if not (others.size or within):
                continue
            if size <= self.leaf or size * (others.shape[1] + size * within) <= self.leaf**2:
                yield from self.at_leaf(group, others, low, high)
                continue
            axis = group[(widths * self.scales).argmax()]
            is_lower = axis <= axis.mean()
            if np.count_nonzero(is_lower) in (0, size):
                is_lower = np.arange(size) < size // 2
            lower, upper = (group.take(np.flatnonzero(m), axis=1) for m in (is_lower, ~is_lower))
            halves = [(upper, others), (lower, np.hstack([others, upper]) if within else others)]
            todo += halves if upper.size >= lower.size else halves[::-1]  # So few are waiting.

    def without_ties(self, group: Array, others: Array) -> Array:
        """For a group at one spot, test exactly: with long prices, floats cannot see a tie."""
        prices, members = self.prices, group[-1].astype(int).tolist()
        self.spend.exact(others.shape[1] + len(members) // 20)
        top, positions = max(map(prices.prices.__getitem__, members)), group[self.k + 1]
        low, high, keep = int(positions.min()), int(positions.max()), []
        for place, u in enumerate(others[-1].astype(int).tolist()):
            if (distance := self.block.distance(u, members[0])) is not None:
                least = (
                    prices.rate * distance - prices.prices[u] - top + prices.credit(u, low, high)
                )
                keep += [] if prices.suffices(least) else [place]
        return others[:, keep]

    def at_leaf(self, group: Array, others: Array, low: Array, high: Array) -> Iterator[Batch]:
        outside, size, d, k = others.shape[1], group.shape[1], self.d, self.k
        others = np.hstack([others, group]) if self.block.first is None else others
        credit = np.broadcast_to(self.credit(others, low, high), others.shape[1:])
        self.spend.steps(1000 + others.shape[1] * size * (d + 8 * len(self.ranges) + 8) // 800)
        for start, flagged in self.tile(others, group, credit):
            if self.ranges and flagged.any():
                values = group[d:k, None]
                own = others[d:k, start : start + len(flagged), None]
                flagged &= ~self.forbidden(own, values, values)
            by_rows = flagged.flags.c_contiguous  # Reading it in another order would be slow.
            if len(found := np.flatnonzero(flagged if by_rows else flagged.T)):
                places = np.divmod(found, flagged.shape[by_rows])
                rows, columns = places[not by_rows] + start, places[by_rows]
                if outside < others.shape[1]:  # A pair within the group counts once.
                    once = rows - outside < columns
                    rows, columns = rows[once], columns[once]
                yield others[-1].take(rows), group[-1].take(columns)

    def by_entry(self, others: Array, group: Array, credit: Array) -> Iterator[tuple[int, Array]]:
        """Which pairs may fail, for some of the others at a time, from the first of those."""
        self.spend.steps(others.shape[1] * group.size // 50)
        # NumPy is quick along the last axis only if that is long, so the others go there.
        step, box = self.batch // group.shape[1] + 1, group[:, :, None]
        for k in range(0, others.shape[1], step):
            own = others[:, None, k : k + step]
            yield k, ~self.clears(own, box, box, credit[k : k + step]).T

    def by_grid(self, others: Array, group: Array, credit: Array) -> Iterator[tuple[int, Array]]:
        """The same for `cityblock`: the way to the group's box, and on through the cells of a grid.

        Cells are counted exactly, in 16 bits. The count is less than one too high on each axis.
        """
        d, k, top = self.d, self.k, group[self.k].max()
        self.spend.steps(others.shape[1] * group.size // 400)
        low, high = group[:d].min(axis=1, keepdims=True), group[:d].max(axis=1, keepdims=True)
        cell = 2.0 ** np.frexp((high - low).sum() / _CELLS)[1]
        entry = others[:d].clip(low, high)
        way = np.abs(others[:d] - entry).sum(axis=0) * (1 - (d + 8) * 2.0**-52)
        a = _upward((others[k] - credit + self.half + top) * self.divisor) - way
        b = _upward((group[k] - top) * self.divisor)
        most = np.ceil(a / cell + d + 1).clip(-2, 2 * _CELLS + 1).astype(np.int16)
        start = np.floor(-b / cell).clip(-1, _CELLS).astype(np.int16)
        x, y = (((points - low) / cell).astype(np.int16) for points in (entry, group[:d]))
        step = 8 * _BATCH // len(start) + 1
        for first in range(0, len(most), step):
            cells = np.repeat(start[:, None], len(most[first : first + step]), axis=1)
            for ours, theirs in zip(x[:, first : first + step], y):
                cells += np.abs(gaps := ours - theirs[:, None], out=gaps)
            yield first, (cells <= most[first : first + step]).T

    def by_product(self, others: Array, group: Array, credit: Array) -> Iterator[tuple[int, Array]]:
        """The same, where one product of matrices gives |x - y|² - (a + b)², or |x - y|² - a - b.

        A pair passes if that is positive, since rounding takes less than a half from a distance.
        The terms' absolute values add up to at most twice S, the sum of |x|², |y|² and a², b² (or
        |a|, |b|). The relative errors of a and b (3 ε), those of the squares and that of the
        product, in any order, come to less than (3 d + 30) ε S. More than that is taken off.
        """
        d, k, euclidean = self.d, self.k, self.metric == "euclidean"
        factor, top = self.divisor**0.5 if euclidean else self.divisor, group[k].max()
        # Only differences count. Near the group, all the terms are small.
        x, a = others[:d] - group[:d, :1], (others[k] - credit + self.half + top) * factor
        y, b = group[:d] - group[:d, :1], (group[k] - top) * factor
        margin, constants = (d + 10) * 2.0**-51, []
        b = np.maximum(b, min(-a.max(), 0))  # A more negative a + b would only square badly.
        for points, reach in (x, a), (y, b):
            squares, reach = self.norm(points), reach * reach if euclidean else reach
            constants.append(squares - reach - (margin * (squares + np.abs(reach)) + 1e-290))
        left = np.vstack([x, a, constants[0], np.ones_like(a)]).T
        right = np.vstack([-2 * y, -2 * euclidean * b, np.ones_like(b), constants[1]])
        step = max(_PRODUCT // right.size, 1)
        for start in range(0, len(left), step):
            yield start, ~(left[start : start + step] @ right > 0)
