"""How coordinates become whole numbers, whether they come from a table or from Python."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median_low

from oddcheck import gmp
from oddcheck.numbers import Number, whole
from oddcheck.pairs.items import of_float

DIGITS = 7  # kept by default: squares then stay below 2^53, in which floats are exact
FLOAT_DIGITS = 15  # that a float holds
_TAIL = 100  # times the usual deviation; points farther out take no digits from the others
_SAMPLE = 200, 30  # the bulk is found from about so many numbers, of at least so many points


def nearest(value: Number) -> int:
    """A half goes up."""
    return value if type(value) is int else int((2 * value + 1) // 2)


def sampled(points: int, dimension: int) -> slice:
    """The points from which the bulk is found."""
    return slice(None, None, points // max(_SAMPLE[0] // dimension, _SAMPLE[1]) + 1)


def default_scale(
    sample: Sequence[Sequence[Number]],
    ranges: Sequence[tuple[Number, Number]],
    all_whole: bool,
    digits: int = DIGITS,
) -> Number:
    """A power of ten that gives the bulk of the points so many digits, and keeps whole numbers.

    For each axis, `sample` has the values of the `sampled` points, and `ranges` the least and the
    greatest of all. Numbers that may have been floats keep no more digits than a float holds.
    """
    if not (span := max(high - low for low, high in ranges)):
        return 1
    middle = list(map(median_low, sample))
    usual = median_low(max(abs(x - m) for x, m in zip(point, middle)) for point in zip(*sample))
    shift = _shift(min(span, _TAIL * usual) or span, digits)
    most = _shift(max(max(-low, high) for low, high in ranges), FLOAT_DIGITS)
    if most < max(shift, 0) and all(_is_float(x) for axis in (*ranges, *sample) for x in axis):
        shift = min(shift, most)
        all_whole &= span <= 10**FLOAT_DIGITS  # Any huge float is whole.
    return whole(gmp.mpq(10) ** (max(shift, 0) if all_whole else shift))


def _shift(size: Number, digits: int) -> int:
    """The greatest s for which size · 10^s is at most 10^digits."""
    size = gmp.mpq(size)
    shift = digits + 2 - size.numerator.num_digits() + size.denominator.num_digits()
    while size * gmp.mpq(10) ** shift > 10**digits:
        shift -= 1
    return int(shift)


def _is_float(value: Number) -> bool:
    return bool(abs(value) < 10**308 and of_float(float(value)) == value)
