"""A block: a column on every allowed pair of some rows."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import isqrt
from operator import add, sub
from typing import Any, NamedTuple

from oddcheck.numbers import Number
from oddcheck.pairs.items import Items, as_list, count_nulls, item

__all__ = ["METRICS", "Block", "Caliper", "Items", "Side"]

METRICS = ("euclidean", "sqeuclidean", "cityblock", "chebyshev", "matrix")


class Caliper(NamedTuple):
    values: Items  # by vertex
    least: int
    most: int | None


class Side(NamedTuple):
    row: int
    values: Items  # by vertex
    distance: int


@dataclass(eq=False, repr=False)
class Block:
    """The fields are the keys of the specification."""

    rows: Items
    first: int | None
    metric: str
    matrix: Items = None
    dimension: int = 0
    coordinates: Items = None
    divisor: int = 1
    rounding: str = "nearest"
    cost: Number = 1
    strata: Items = None
    calipers: list[Caliper] = field(default_factory=list)
    longest: Number | None = None
    sides: list[Side] = field(default_factory=list)
    named: bool = False

    @property
    def pairs(self) -> int:
        """How many there are, allowed or not."""
        n, first = len(self.rows), self.first
        return n * (n - 1) // 2 if first is None else first * (n - first)

    @property
    def allowed(self) -> int | None:
        """How many pairs are allowed, or None where each would have to be tried."""
        if self.rules or self.longest is not None:
            return None
        return self.pairs - (count_nulls(self.matrix) if self.metric == "matrix" else 0)

    def place(self, u: Any, v: Any) -> Any:
        """The position of a pair in the order of pairs; or of arrays of them."""
        n, first = len(self.rows), self.first
        if first is None:
            return u * (2 * n - u - 1) // 2 + v - u - 1
        return u * (n - first) + v - first

    @property
    def rules(self) -> list[Caliper]:
        """The calipers, and the strata as one more: a difference of at most 0."""
        return (
            self.calipers if self.strata is None else [Caliper(self.strata, 0, 0), *self.calipers]
        )

    def length(self, differences: Any) -> int:
        """The distance, from the differences of the coordinates. It grows with the size of each."""
        if self.metric in ("euclidean", "sqeuclidean"):
            return self._rounded(sum([x * x for x in differences]))
        return self._rounded((sum if self.metric == "cityblock" else max)(map(abs, differences)))

    def _rounded(self, norm: int) -> int:
        q = self.divisor
        if self.metric == "euclidean":
            if self.rounding == "up":
                return norm and isqrt((norm - 1) // q) + 1
            return (isqrt(4 * norm // q) + 1) // 2
        return -(-norm // q) if self.rounding == "up" else (2 * norm + q) // (2 * q)

    def distance(self, u: int, v: int) -> Number | None:
        """The distance of a pair, or None if it is not allowed."""
        for values, least, most in self.rules:
            gap = abs(int(values[u]) - int(values[v]))
            if gap < least or (most is not None and gap > most):
                return None
        if self.metric == "matrix":
            distance = item(self.matrix, self.place(u, v))
        else:
            d, points = self.dimension, self.coordinates
            ends = points[u * d : u * d + d], points[v * d : v * d + d]
            if type(points) is not list:
                ends = ends[0].tolist(), ends[1].tolist()
            distance = self.length(map(sub, *ends))
        if self.longest is not None and distance is not None and distance > self.longest:
            return None
        return distance

    def distances(self, first: list[int], second: list[int]) -> list[Number | None]:
        """`distance` of many pairs. Without calipers it goes axis by axis, which is quicker."""
        d = self.dimension
        if self.metric == "matrix" or self.rules or self.longest is not None or len(first) < d:
            return list(map(self.distance, first, second))
        norms = [0] * len(first)
        for k in range(d):
            axis = as_list(self.coordinates[k::d])
            gaps = map(sub, map(axis.__getitem__, first), map(axis.__getitem__, second))
            if self.metric in ("euclidean", "sqeuclidean"):
                norms = [norm + x * x for norm, x in zip(norms, gaps)]
            else:
                norms = list(map(add if self.metric == "cityblock" else max, norms, map(abs, gaps)))
        return list(map(self._rounded, norms))

    def all_pairs(self) -> tuple[list[int], list[int]]:
        """Their two ends, in order, allowed or not."""
        vertices, tails, heads = list(range(len(self.rows))), [], []
        for u in vertices[: self.first]:
            later = vertices[u + 1 if self.first is None else self.first :]
            tails += [u] * len(later)
            heads += later
        return tails, heads

    def labels(self, row_names: Any) -> list[str]:
        """What the vertices are called in the names of columns."""
        if self.named:
            return [row_names[i] for i in as_list(self.rows)]
        return list(map(str, range(1, len(self.rows) + 1)))
