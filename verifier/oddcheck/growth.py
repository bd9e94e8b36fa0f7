"""Limits on what a proof computes. Nothing here makes a claim true: it can only refuse.

A few bytes of proof can lengthen every number of a long fact, and a sum of fractions can be as
long as all its terms together. So sizes are estimated before the arithmetic, not after it.
"""

from __future__ import annotations

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from oddcheck import gmp
from oddcheck.errors import Rejected
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcheck.plain import PLAIN_BITS, all_plain

_INTEGER_BYTES, _FRACTION_BYTES = 16, 250  # charged for a term, besides its digits
_MODEL_BYTES = 256  # allowed for each column and coefficient of the model, besides the limit


def require_short(bits: int, limits: Limits) -> None:
    if 3 * bits > 10 * limits.digits + 3:
        raise Rejected(f"a number grows past {limits.digits} digits (raise --max-digits)")


def common_denominator(denominators: Iterable[int], limits: Limits) -> int:
    """The least common multiple. While it is short, so is every sum of the fractions."""
    common = 1
    for denominator in denominators:
        if common % denominator:
            common = gmp.lcm(common, denominator)
            require_short(common.bit_length(), limits)
    return common


class Size(NamedTuple):
    """How long the numbers of a list are."""

    bits: int  # of the longest numerator
    denominator: int  # common to all

    def bytes(self, terms: int) -> int:
        """A generous estimate for so many numbers, each a sum of some from the list."""
        each = _INTEGER_BYTES if self.denominator == 1 else _FRACTION_BYTES
        return terms * (each + (self.bits + 2 * self.denominator.bit_length()) // 4)


_PLAIN = Size(PLAIN_BITS, 1)


def measure(numbers: list[Number], limits: Limits) -> Size:
    if all_plain(numbers):
        return _PLAIN
    try:
        size = Size(max(map(int.bit_length, numbers), default=0), 1)
    except TypeError:  # Not all are ints.
        bits = max(number.numerator.bit_length() for number in numbers)
        size = Size(bits, common_denominator(map(attrgetter("denominator"), numbers), limits))
    require_short(size.bits, limits)
    return size


class Meter:
    """Keeps account of the memory that the facts of one proof hold."""

    def __init__(self, model: Model, limits: Limits) -> None:
        self.limits = limits
        self.rows = measure(model.value, limits)
        self.sizes: dict[int, Size] = {}  # of the derived facts, by number, oldest first
        self.room = [limits.bytes + _MODEL_BYTES * (model.columns + len(model.value))]  # a stack

    def allow_sum(self, facts: Iterable[int], multipliers: list[Number], terms: int) -> None:
        """Refuse a weighted sum of facts, with so many terms, if it might not fit."""
        weights = measure(multipliers, self.limits)
        sizes = [self.rows, *filter(None, map(self.sizes.get, facts))]
        common = common_denominator((size.denominator for size in sizes), self.limits)
        self._room_after(Size(weights.bits + max(sizes).bits, weights.denominator * common), terms)

    def keep(self, number: int, numbers: list[Number]) -> None:
        self.sizes[number] = size = measure(numbers, self.limits)
        self.room.append(self._room_after(size, len(numbers)))

    def keep_bounds(self, numbers: list[Number], count: int) -> None:
        """Charge for bounds that a step computes. They stay as long as the newest fact does."""
        self.room[-1] = self._room_after(measure(numbers, self.limits), count)

    def drop_newest(self) -> None:
        self.sizes.popitem()
        self.room.pop()

    def _room_after(self, size: Size, terms: int) -> int:
        room = self.room[-1] - size.bytes(terms)
        if room < 0:
            raise Rejected(f"the facts grow past {self.limits.bytes} bytes (raise --max-bytes)")
        return room
