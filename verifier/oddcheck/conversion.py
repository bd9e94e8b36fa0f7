"""Makes Python's many kinds of number exact. No file and no certificate passes through here."""

from __future__ import annotations

from math import inf
from numbers import Rational
from typing import Any

from oddcheck import gmp
from oddcheck.errors import InputError
from oddcheck.numbers import Number, parse_number, whole

HUGE = 10**20  # From here on, other solvers take a bound or a side for infinite.
ASYMMETRY = 1e-12  # relative; libraries compute d(u, v) and d(v, u) with different errors


def exact(value: Any, what: str) -> Number:
    """A finite number, exactly. A float means the decimal that it prints as: 0.1 is 1/10."""
    if type(value) is int:
        return value
    if type(value) is gmp.mpq:
        return whole(value)
    if isinstance(value, Rational):
        return whole(gmp.mpq(int(value.numerator), int(value.denominator)))
    try:
        text = str(value)
        return int(text == "True") if text in ("True", "False") else parse_number(text.strip())
    except ValueError:
        raise InputError(f"{what} is {value!r}, which is not a finite number") from None


def exact_bound(value: Any, what: str, infinity: float, huge: bool = True) -> Number | None:
    """A bound: None stands for None, and for the infinity on the bound's own side.

    With `huge`, that includes 1e20 or more, if it is a float or is spelled with an exponent.
    """
    if type(value) is int:
        return value
    if value is None or value == infinity:
        return None
    number = exact(value, what)
    is_huge = huge and (number if infinity > 0 else -number) >= HUGE
    return None if is_huge and "e" in str(value).lower() else number


def is_infinite(cost: Any) -> bool:
    """Such a cost forbids its column, as an infinite weight forbids a pair."""
    return type(cost) is not int and cost in (inf, -inf)


def only_zero(lower: Number | None, upper: Number | None) -> tuple[Number, Number]:
    """The bounds of a forbidden column. They cross if it cannot be 0."""
    return max(lower or 0, 0), min(upper or 0, 0)
