"""Makes Python's many kinds of number exact. No file and no certificate passes through here."""

from __future__ import annotations

from numbers import Rational
from typing import Any

from oddcheck import gmp
from oddcheck.errors import InputError
from oddcheck.numbers import Number, parse_number, whole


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


def exact_bound(value: Any, what: str, infinity: float) -> Number | None:
    """A bound: None stands for None, and for the infinity on the bound's own side."""
    if type(value) is int:
        return value
    return None if value is None or value == infinity else exact(value, what)
