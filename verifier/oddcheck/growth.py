"""Limits on what a proof computes. Nothing here makes a claim true: it can only refuse.

A few bytes of proof can lengthen every number of a long fact, and a sum of fractions can be as
long as all its terms together. So memory and work are estimated before the arithmetic, not after.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import compress
from math import inf
from operator import attrgetter
from typing import NamedTuple

from oddcheck import gmp
from oddcheck.allowance import Allowance
from oddcheck.errors import Rejected
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcheck.plain import PLAIN_BITS, all_plain, is_uniform

_INTEGER_BYTES, _FRACTION_BYTES = 16, 250  # charged for a term, besides its digits
_MODEL_BYTES = 256  # allowed for each column and coefficient of a model, besides the limit
_COPY_BYTES = 64  # charged for each, where a nested proof has a variant of the same model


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
    denominator: int = 1  # common to all
    denominator_bits: int = 0  # of the longest denominator, or 0 among whole numbers

    def times(self, other: Size) -> Size:
        below = self.denominator_bits + other.denominator_bits
        return Size(self.bits + other.bits, self.denominator * other.denominator, below)

    def bytes(self, terms: int) -> int:
        """A generous estimate for so many numbers, each a sum of some from the list."""
        each = _INTEGER_BYTES if self.denominator == 1 else _FRACTION_BYTES
        return terms * (each + (self.bits + 2 * self.denominator.bit_length()) // 4)

    def steps(self, other: Size) -> int:
        """The work of multiplying a number from each list, and of adding that to a sum.

        That is one step for short integers, about 0.1 microseconds. Fractions need a gcd as well.
        """
        bits, below = self.bits + other.bits, self.denominator_bits + other.denominator_bits
        if not below:
            return 1 + bits // 3000 + self.bits * other.bits // 60_000
        term = bits + below
        total = bits + self.denominator.bit_length() + other.denominator.bit_length()
        return 3 + term // 100 + total // 1000 + term * total // 500_000


_PLAIN = Size(PLAIN_BITS)
_is_fractional = attrgetter("denominator_bits")


def _product(a: Size, b: Size) -> int:
    """`steps` for integers that are never divided. Python multiplies long ones by Karatsuba."""
    return a.steps(b) // max(int((min(a.bits, b.bits) / 4000) ** 0.4), 1)


def measure(numbers: list[Number], limits: Limits) -> Size:
    size, denominators = _extent(numbers)
    if size is _PLAIN:
        return size
    require_short(size.bits, limits)
    return Size(size.bits, common_denominator(denominators, limits), size.denominator_bits)


def _extent(numbers: list[Number]) -> tuple[Size, Iterable[int]]:
    """The size, but for the common denominator, and the denominators."""
    if len(numbers) > 64 and is_uniform(numbers):
        numbers = numbers[:1]
    if all_plain(numbers):
        return _PLAIN, ()
    try:
        return Size(max(map(int.bit_length, numbers))), ()
    except TypeError:  # Not all are ints.
        denominators = set(map(attrgetter("denominator"), numbers))
        below = (max(denominators) - 1).bit_length()
        if below <= 128 < len(numbers):  # This is quicker, and at most `below` too high.
            bits = int(max(max(numbers), -min(numbers))).bit_length() + below
        else:
            bits = max(map(abs, map(attrgetter("numerator"), numbers))).bit_length()
        return Size(bits, 1, below), denominators


class Meter:
    """Keeps account of the work of a whole check, and of the memory that one proof's facts hold."""

    def __init__(self, model: Model, limits: Limits, outer: Meter | Allowance | None) -> None:
        """`outer` is the enclosing proof's meter, or else the work allowed; None for any work."""
        self.limits, self.index = limits, model.index
        self.rows = measure(model.value, limits)
        self.sizes: dict[int, Size] = {}  # of the derived facts, by number, oldest first
        self.sides = _PLAIN  # of all bounds and sides of rows, without their common denominator
        for sides in model.lower, model.upper, model.row_lower, model.row_upper:
            self.note_sides(sides)
        items = model.columns + len(model.value)
        if isinstance(outer, Meter):
            self.work: Allowance = outer.work
            room = outer.room[-1]
            room += (-_COPY_BYTES if model.index is outer.index else _MODEL_BYTES) * items
        else:
            self.work = outer or Allowance("work", inf)
            room = limits.bytes + _MODEL_BYTES * items
        self.room: list[int] = [room]  # a stack, with the bytes left after each derived fact
        self.spend = self.work.spend
        self.spend(200 + 2 * items + 2 * (model.columns + model.rows) * self.sides.steps(_PLAIN))

    def note_sides(self, sides: list[Number | None]) -> None:
        """Note numbers that later steps may multiply as bounds."""
        size = _extent(list(filter(None, sides[:1] if is_uniform(sides) else sides)))[0]
        if size is not _PLAIN:
            self.sides = Size(*map(max, self.sides, size))

    def join(self, sizes: Collection[Size]) -> Size:
        """The size of several lists taken together."""
        if not any(map(_is_fractional, sizes)):
            return max(sizes)
        bits, denominators, below = zip(*sizes)
        return Size(max(bits), common_denominator(denominators, self.limits), max(below))

    def size_of(self, facts: Iterable[int]) -> Size:
        """The size of the model's rows together with these facts."""
        sizes = {self.rows, *filter(None, map(self.sizes.get, facts))}
        return self.rows if len(sizes) == 1 else self.join(sizes)

    def rate(self, weights: Size, values: Size) -> int:
        """The work for each term of a weighted sum of forms, with its share of the sides."""
        sizes = weights, values, self.sides
        if any(map(_is_fractional, sizes)):
            return max(weights.steps(values), weights.times(values).steps(self.sides))
        if weights.bits + values.bits + self.sides.bits < 400:
            return 1  # as below, but sooner
        return max(_product(weights, values), _product(weights.times(values), self.sides))

    def allow_sum(
        self, facts: Iterable[int], multipliers: list[Number], terms: int, products: int
    ) -> None:
        """Charge for a weighted sum of facts: so many products, that leave so many terms."""
        weights, values = measure(multipliers, self.limits), self.size_of(facts)
        self.room_after(weights.times(values), terms)
        self.spend((products + len(multipliers)) * self.rate(weights, values))

    def allow_pass(self, fact: int, terms: int) -> None:
        """Charge for a step that goes through one fact, and multiplies its terms by bounds."""
        self.spend((terms + 2) * self.rate(_PLAIN, self.size_of([fact])))

    def allow_point(self, model: Model, point: list[Number]) -> None:
        """Charge for the rows and the objective at a point, or along a ray."""
        size = measure(list(filter(None, point)), self.limits)
        costs = measure(list(compress(model.cost, point)), self.limits)
        self.spend(len(model.value) * self.rate(size, self.rows) + len(point) * size.steps(costs))

    def allow_long_side(self, side: Number) -> None:
        """Charge for one addition to a fractional side. Its denominator is known only now."""
        if (bits := side.denominator.bit_length()) > 64:
            require_short(bits, self.limits)
            self.spend(Size(0, side.denominator, 1).steps(self.sides))

    def keep(self, number: int, values: list[Number], *sides: Number | None) -> None:
        """Charge for a derived fact."""
        size, ends = measure(values, self.limits), measure([*filter(None, sides)], self.limits)
        self.sizes[number] = size = size if ends is _PLAIN else self.join([size, ends])
        self.room.append(self.room_after(size, len(values) + 2))
        self.spend(len(values) + size.bytes(len(values) + 2) // 200)

    def keep_bounds(self, numbers: list[Number], count: int) -> None:
        """Charge for bounds that a step computes. They stay as long as the newest fact does."""
        size = measure(numbers, self.limits)
        self.room[-1] = self.room_after(size, count)
        self.note_sides(numbers)
        self.spend((count + 1) * size.steps(self.sides))

    def drop_newest(self) -> None:
        self.sizes.popitem()
        self.room.pop()

    def room_after(self, size: Size, terms: int) -> int:
        """The bytes that so many terms would leave. Refuse if they might not fit."""
        room = self.room[-1] - size.bytes(terms)
        if room < 0:
            raise Rejected(f"the facts grow past {self.limits.bytes} bytes (raise --max-bytes)")
        return room
