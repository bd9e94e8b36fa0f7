"""Unions of parity classes of y, and the lattice of their points.

A *mask* is a set of positions in y, as the bits of an int. Its *remainder* is the sum of those
entries modulo 2. The proof spells that `sum - 2 * half`, where the *half* is a floor.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut.lattice.directions import Integers


class Parities(NamedTuple):
    """The whole y at which some masks have given remainders.

    The lowest position of a mask is its *pivot*, and no later mask holds it. So these y are in
    one-to-one correspondence with all whole *coordinates*: y with each pivot's entry replaced by
    the half of its mask.
    """

    fixed: tuple[tuple[int, int], ...] = ()  # masks and their remainders

    def fixing(self, mask: int, remainder: int) -> Parities:
        """The part where one more mask, which holds no pivot, has a remainder."""
        return Parities((*self.fixed, (mask, remainder)))

    def reduce(self, mask: int) -> tuple[int, int]:
        """A mask without pivots, and what to add to its remainder to get that of the given one."""
        remainder = 0
        for fixed, odd in self.fixed:
            if mask & fixed & -fixed:
                mask ^= fixed
                remainder ^= odd
        return mask, remainder

    def remainder(self, mask: int) -> int | None:
        rest, remainder = self.reduce(mask)
        return None if rest else remainder

    def coordinates(self, y: Sequence[Number], is_point: bool = True) -> list[Number]:
        """Of a point, or else of a difference of points. They need not be whole."""
        values = list(y)
        for mask, odd in self.fixed:
            values[pivot(mask)] = mpq(sum(y[j] for j in positions(mask)) - odd * is_point, 2)
        return values

    def point(self, coordinates: Sequence[int]) -> Integers:
        y = list(coordinates)
        for mask, odd in reversed(self.fixed):
            first, *others = positions(mask)
            y[first] = 2 * y[first] + odd - sum(y[j] for j in others)
        return y

    def rounded(self, y: Sequence[Number]) -> Integers:
        """A point within 1 of y at each pivot, and within 1/2 elsewhere."""
        point = [int((2 * value + 1) // 2) for value in y]
        for mask, odd in reversed(self.fixed):
            if sum(point[j] for j in positions(mask)) % 2 != odd:
                j = pivot(mask)
                point[j] += 1 if point[j] < y[j] else -1
        return point


def pivot(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def positions(mask: int) -> Iterator[int]:
    while mask:
        yield pivot(mask)
        mask &= mask - 1


def odd_positions(values: Sequence[int]) -> int:
    return sum(1 << j for j, value in enumerate(values) if value % 2)
