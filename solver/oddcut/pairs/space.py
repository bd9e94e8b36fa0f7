"""One block, prepared for the native search: its distances, and which pairs it allows."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from oddcheck.conversion import exact
from oddcheck.pairs.block import Block
from oddcut import options
from oddcut._native import PairSearch
from oddcut.model.vectors import common_denominator, coprime, packed, ratio
from oddcut.pairs.wholes import Array, largest, weighted, wholes

_METRICS = ("euclidean", "sqeuclidean", "cityblock", "chebyshev", "matrix")  # as in space.h
_WIDEST_COORDINATES = 2**50  # see there
_SHORT = 10**15  # a whole number below this is a double, and prints as itself over a power of ten
_NO_LIMIT = 2**63 - 1


class Unsupported(Exception):
    """Pairs cannot be generated for this model, so all of them must be listed."""


class Space:
    """All distances here are whole: those of the block, times `denominator`.

    The search sees them as doubles over `unit`. They are exact if `exact` says so, and else the
    nearest doubles.
    """

    def __init__(self, block: Block) -> None:
        if not block.pairs:
            raise Unsupported
        self.block, self.size, self.first = block, len(block.rows), block.first or 0
        self.denominator = self.unit = 1
        self.longest = math.inf
        self._entries: Array = None  # of a matrix that doubles do not give
        self._matrix, coordinates = np.zeros(0), np.zeros(0, np.int64)
        if block.metric == "matrix":
            self._take_matrix()
        else:
            coordinates = self._take_coordinates()
        self._take_calipers()
        self.data = (
            *(self.size, self.first, _METRICS.index(block.metric), coordinates, block.divisor),
            *(block.rounding == "up", self._matrix, self.longest),
            *(self._values.ravel(), self._widths.ravel()),
        )
        self.search = PairSearch(*self.data)
        # For each vertex in the last pass. In many dimensions, the first looks at most pairs.
        self.work = self.size * max(block.dimension - 4, 0) // 32

    def order(self, side: bool | None = None) -> Array:
        """The vertices of a side, by default the smaller, with near ones together."""
        side = 2 * self.first > self.size if side is None else side
        return np.frombuffer(self.search.order(side), np.int64)

    @property
    def exact(self) -> bool:
        return self.unit == 1 and self.farthest < 2**53

    def _take_coordinates(self) -> Array:
        block = self.block
        points = wholes(block.coordinates).reshape(self.size, block.dimension)
        points = points - points.min(0)
        widths = [int(width) for width in points.max(0)]
        norm = sum(w * w for w in widths) if "euclidean" in block.metric else sum(widths)
        if max(widths) >= _WIDEST_COORDINATES or max(norm, block.divisor**2) >= 2**110:
            raise Unsupported
        norm = norm // block.divisor + 1
        self.farthest = math.isqrt(norm) + 1 if block.metric == "euclidean" else norm
        if block.longest is not None and block.longest < self.farthest:
            if block.longest >= 2**53:
                raise Unsupported
            self.longest = float(max(math.floor(block.longest), -1))
        return np.ascontiguousarray(points, np.int64).ravel()

    def _take_matrix(self) -> None:
        matrix, longest = self.block.matrix, self.block.longest
        if getattr(matrix, "dtype", None) != np.float64:
            return self._take_exact_matrix(matrix)
        most = float(max(np.fmax.reduce(matrix, initial=0), -np.fmin.reduce(matrix, initial=0)))
        power = _short_scale(matrix, most)
        if longest is not None and longest < exact(most, ""):
            edge = float(max(longest, -exact(most, "") - 1))
            too_long = matrix > edge if exact(edge, "") <= longest else matrix >= edge
            matrix = np.where(too_long, np.nan, matrix)
        if power is not None:
            self.denominator = power
            matrix = matrix if power == 1 else np.rint(matrix * power)
        else:  # A double prints with at most 17 digits.
            sizes = np.abs(matrix)
            least = float(np.min(sizes, where=sizes > 0, initial=most))
            self.denominator = self.unit = 10 ** max(17 - math.floor(math.log10(least)), 1)
        self._matrix = np.ascontiguousarray(matrix)
        self.farthest = math.ceil(exact(most, "") * self.denominator)

    def _take_exact_matrix(self, matrix: Any) -> None:
        longest = self.block.longest
        if getattr(matrix, "dtype", None) == np.int64:
            entries, absent = wholes(matrix), np.zeros(len(matrix), bool)
        else:
            absent = np.array([entry is None for entry in matrix])
            given = [entry or 0 for entry in matrix]
            self.denominator, scaled = common_denominator(given, "the distances")
            entries = wholes(scaled)
        self.farthest = largest(entries)
        if longest is not None and longest * self.denominator < self.farthest:
            absent |= entries > max(math.floor(longest * self.denominator), -self.farthest - 1)
        if self.farthest >= 2**1000:
            raise Unsupported
        self._entries, self._matrix = entries, entries.astype(float)
        self._matrix[absent] = np.nan

    def _take_calipers(self) -> None:
        block, values, widths = self.block, [], []
        if block.strata is not None:
            values.append(np.unique(wholes(block.strata), return_inverse=True)[1])
            widths.append([0, 0])
        for caliper in block.calipers:
            values.append(wholes(caliper.values))
            most = _NO_LIMIT if caliper.most is None else caliper.most
            widths.append([max(min(w, _NO_LIMIT), -1) for w in (caliper.least, most)])
        if any(row.dtype == object for row in values):
            raise Unsupported
        self._values = np.array(values, np.int64).reshape(-1, self.size)
        self._widths = np.array(widths, np.int64).reshape(-1, 2)

    def allows(self, u: Array, v: Array) -> Array:
        """For pairs with u < v."""
        gaps = np.abs(self._values[:, u] - self._values[:, v])
        allowed = ((gaps >= self._widths[:, :1]) & (gaps <= self._widths[:, 1:])).all(0)
        if self.block.metric == "matrix":
            return allowed & ~np.isnan(self._matrix[self.block.place(u, v)])
        return allowed & (self.distances(u, v) <= self.longest)

    def distances(self, u: Array, v: Array) -> Array:
        """Of allowed pairs, with u < v."""
        if self.block.metric != "matrix":
            return wholes(self.search.distances(u, v))
        places = self.block.place(u, v)
        if self._entries is not None:
            return self._entries[places]
        if self.unit == 1:
            return self._matrix[places].astype(np.int64)
        entries, inverse = np.unique(self._matrix[places], return_inverse=True)
        factor, values = coprime(packed(entries))
        return weighted([(ratio(self.denominator, factor), wholes(values))], len(values))[inverse]


def _short_scale(matrix: Array, most: float) -> int | None:
    """The least power of ten that makes all entries short whole numbers, if there is one.

    Such matrices are full of ties, which only an exact pass tells quickly from violations.
    """

    def suits(entries: Array, power: int) -> bool:
        return not (np.abs(np.rint(entries * power) / power - entries) > 0).any()

    sample, power = matrix[:: len(matrix) // options.PAIRS_SAMPLE + 1], 1
    while most * power < _SHORT and power < _SHORT:
        if suits(sample, power) and suits(matrix, power):
            return power
        power *= 10
    return None
