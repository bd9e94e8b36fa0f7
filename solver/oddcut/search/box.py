"""Exact bounds, kept in arrays of floats as far as floats can hold them.

A *key* names a signed column: 2j is z_j, and 2j + 1 is -z_j. So every bound is a lower bound on a
key, and `key ^ 1` is the opposite one.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul

import numpy as np

from oddcheck.numbers import Number
from oddcut.lp.guide import Array, to_float

FLOAT_SAFE = 2**52  # whole numbers below this add up exactly as floats
INT_SAFE = 2**62  # and below this, as int64


def whole_array(values: Sequence[int]) -> Array:
    """Whole numbers as int64 if they all fit, and as Python's integers otherwise."""
    return np.array(values, np.int64 if max(map(abs, values), default=0) < INT_SAFE else object)


def signed(columns: Array, values: Array) -> tuple[Array, Array]:
    """A form as keys with positive weights."""
    return 2 * columns + (values < 0), abs(values)


@dataclass(slots=True)
class Box:
    """A lower bound for each key. That of an `awkward` key is fractional or large, so its float is
    only near it, and its value is in `exact`. No bound is -inf."""

    floats: Array
    awkward: Array
    exact: dict[int, Number]

    @classmethod
    def between(cls, lower: Sequence[Number | None], upper: Sequence[Number | None]) -> Box:
        bounds: list[Number] = [None] * (2 * len(lower))
        bounds[0::2] = [-math.inf if low is None else low for low in lower]
        bounds[1::2] = [-math.inf if high is None else -high for high in upper]
        exact = {
            key: bound
            for key, bound in enumerate(bounds)
            if type(bound) is not float and not _is_plain(bound)
        }
        awkward = np.zeros(len(bounds), bool)
        for key, bound in exact.items():
            bounds[key], awkward[key] = to_float(bound), True
        return cls(np.array(bounds, float), awkward, exact)

    def copy(self) -> Box:
        return Box(self.floats.copy(), self.awkward.copy(), self.exact.copy())

    @property
    def lower(self) -> Array:
        return self.floats[0::2]

    @property
    def upper(self) -> Array:
        return -self.floats[1::2]

    def widths(self) -> Array:
        return -self.floats[1::2] - self.floats[0::2]

    def fixed(self) -> Array:
        """For each column, whether its two bounds are equal."""
        fixed = self.widths() == 0
        for key in self.exact:
            low, high = self.bounds(key // 2)
            fixed[key // 2] = low is not None and low == high
        return fixed

    def get(self, key: int) -> Number | None:
        if self.awkward[key]:
            return self.exact[key]
        return None if self.floats[key] == -math.inf else int(self.floats[key])

    def bounds(self, column: int) -> tuple[Number | None, Number | None]:
        high = self.get(2 * column + 1)
        return self.get(2 * column), high and -high

    def as_lists(self) -> tuple[list[Number | None], list[Number | None]]:
        bounds = self.values(np.arange(len(self.floats)))
        return bounds[0::2], [high and -high for high in bounds[1::2]]

    def values(self, keys: Array) -> list[Number | None]:
        values = [None if v == -math.inf else int(v) for v in self.floats[keys].tolist()]
        if self.exact:
            for k in self.awkward[keys].nonzero()[0].tolist():
                values[k] = self.exact[int(keys[k])]
        return values

    def improves(self, key: int, bound: Number) -> bool:
        old = self.get(key)
        return old is None or bound > old

    def raise_to(self, key: int, bound: Number) -> None:
        if self.improves(key, bound):
            self.floats[key], self.awkward[key] = to_float(bound), not _is_plain(bound)
            if self.awkward[key]:
                self.exact[key] = bound

    def raise_all(self, keys: Array, bounds: Array) -> None:
        """Take the tighter of each bound: exact numbers, or floats that are small whole numbers."""
        if bounds.dtype == object:
            for key, bound in zip(keys.tolist(), bounds):
                self.raise_to(key, bound)
            return
        old = self.floats[keys]
        self.floats[keys] = np.maximum(old, bounds)
        if self.exact:
            self.awkward[keys[bounds > old]] = False

    def beyond(self, other: Box) -> tuple[Array, Array]:
        """The arguments with which `raise_all` turns a looser box into this one."""
        keys = ((self.floats > other.floats) | self.awkward).nonzero()[0]
        return keys, np.array(self.values(keys), object) if self.exact else self.floats[keys]

    def crossed(self) -> int | None:
        """A column whose lower bound is above its upper bound."""
        for column in [*(self.widths() < 0).nonzero()[0].tolist(), *(k // 2 for k in self.exact)]:
            low, high = self.bounds(column)
            if low is not None and high is not None and low > high:
                return column
        return None

    def is_plain(self, keys: Array, weights: Array) -> bool:
        """Whether floats hold the bounds of these keys, and int64 their weights."""
        return weights.dtype != object and not (self.exact and self.awkward[keys].any())

    def least(self, keys: Array, weights: Array) -> Number | None:
        """The least value of a weighted sum of keys; None if it has none."""
        floats = self.floats[keys]
        if self.is_plain(keys, weights) and abs(floats) @ weights < INT_SAFE:
            return int(floats.astype(np.int64) @ weights)
        if floats.min(initial=0) == -math.inf:
            return None
        counts = (floats != 0) | self.awkward[keys]
        return sum(map(mul, self.values(keys[counts]), weights[counts].tolist()))


def _is_plain(bound: Number) -> bool:
    return bound.denominator == 1 and abs(bound) < FLOAT_SAFE
