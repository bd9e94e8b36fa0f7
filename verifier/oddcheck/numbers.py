"""Exact numbers and their spelling. A whole number is an `int`, any other a gmpy2 `mpq`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, TypeAlias

from oddcheck import gmp
from oddcheck.limits import DEFAULT_LIMITS, Limits
from oddcheck.plain import all_plain

Number: TypeAlias = Any  # int | mpq; never a float

JSON_SAFE = 2**53
_FLOAT_EXPONENT = 400
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?")
# Lines that each hold a decimal of at most 40 digits which is not whole.
_SHORT_DECIMALS = re.compile(r"(?:-?[0-9]{1,16}+\.[0-9]{1,24}+(?<!0)\n)*+")
_BLOCK = 128  # numbers
_FRACTION = re.compile(r"([+-]?[0-9]+)/([0-9]+)")


def whole(value: Number) -> Number:
    """The same value, as an `int` if it is a whole number."""
    return int(value) if value.denominator == 1 else value


def quote(text: str) -> str:
    """Text from a file, made short and printable for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


class NumberReader:
    """Reads the numbers of one file, within its limits; raises ValueError on anything else.

    `1e99999` takes 7 bytes in a file and 40,000 in memory. So exponents beyond the range of
    floating point share one allowance for the file: 100 numbers of the greatest length. A sum of
    fractions can grow without any of them being long, so their common denominator is limited too.
    """

    def __init__(self, limits: Limits = DEFAULT_LIMITS) -> None:
        self.digits = limits.digits
        self.allowance = 100 * limits.digits
        self.fortran_exponent: str | None = None  # a number that was spelled like 1D3
        self._short = min(limits.digits, 40)
        self._denominator: Number = 1  # common to the fractions so far

    def parse(self, text: str) -> Number:
        """Read `12`, `-0.1`, `1e-3`, `1D3` or `1/3` exactly."""
        if len(text) <= self._short and text.isascii():  # the usual cases, quickly
            if text.removeprefix("-").isdigit():
                return int(text)
            before, _, after = text.partition(".")
            if after.isdigit() and before.removeprefix("-").isdigit():
                return gmp.mpq(text) if after.strip("0") else int(before)
        if len(text) > self.digits and sum(map(text.count, "0123456789")) > self.digits:
            raise self._too_long(text)
        if decimal := _DECIMAL.fullmatch(text):
            sign, before, after, exponent = decimal.groups("")
            shift = (gmp.mpz(exponent) if exponent else 0) - len(after)
            if max(len(before) + len(after) + shift, -shift) > self.digits:
                raise self._too_long(text)
            if exponent and abs(shift) > _FLOAT_EXPONENT:
                self.allowance -= abs(shift)
                if self.allowance < 0:
                    raise ValueError("too many numbers have huge exponents (raise --max-digits)")
            if exponent and "d" in text.lower():
                self.fortran_exponent = text
            digits, power = gmp.mpz(sign + before + after), gmp.mpz(10) ** abs(shift)
            return int(digits * power) if shift >= 0 else whole(gmp.mpq(digits, power))
        fraction = _FRACTION.fullmatch(text)
        if not fraction:
            raise ValueError(f"{quote(text)} is not a number")
        if gmp.mpz(fraction[2]) == 0:
            raise ValueError(f"{quote(text)} has a zero denominator")
        value = gmp.mpq(gmp.mpz(fraction[1]), gmp.mpz(fraction[2]))
        self._denominator = gmp.lcm(self._denominator, value.denominator)
        if self._denominator.num_digits() > self.digits + 1:  # GMP may count one too many.
            cause = f"the fractions' common denominator has more than {self.digits} digits"
            raise ValueError(f"{cause} (raise --max-digits)")
        return whole(value)

    def parse_all(self, texts: list[str]) -> list[Number]:
        """`parse` of every item, but much quicker on integers, measured data and repeated items."""
        joined = "".join(texts)
        short = len(joined) <= self.digits or max(map(len, texts)) <= self.digits
        # int() alone would also take spaces, underscores and the digits of other scripts.
        if short and joined.isascii() and not joined.encode().translate(None, b"+-0123456789"):
            with suppress(ValueError):
                return list(map(int, texts))
        if len(texts) > _BLOCK and len(set(texts[:_BLOCK])) > _BLOCK * 0.9:
            blocks = (texts[k : k + _BLOCK] for k in range(0, len(texts), _BLOCK))
            return list(chain.from_iterable(map(self._parse_block, blocks)))
        allowance = self.allowance
        values = {text: self.parse(text) for text in dict.fromkeys(texts)}
        if self.allowance != allowance:  # Each repeat is written out again later, so it counts.
            self.allowance = allowance
            return list(map(self.parse, texts))
        return list(map(values.__getitem__, texts))

    def _parse_block(self, texts: list[str]) -> Iterator[Number]:
        lines = "\n".join(texts) + "\n"
        plain = lines.count("\n") == len(texts) and _SHORT_DECIMALS.fullmatch(lines)
        return map(gmp.mpq if plain and self.digits >= 40 else self.parse, texts)

    def _too_long(self, text: str) -> ValueError:
        return ValueError(f"{quote(text)} has more than {self.digits} digits (raise --max-digits)")


def parse_number(text: str, limits: Limits = DEFAULT_LIMITS) -> Number:
    """Read one number exactly. The numbers of a file should share one `NumberReader`."""
    return NumberReader(limits).parse(text)


def format_number(value: Number) -> str:
    """Spell a number exactly: `12`, `0.3` where a decimal is exact, and `1/3` otherwise."""
    if type(value) is int and value.bit_length() < 2000:  # Python refuses to spell far more.
        return str(value)
    numerator, denominator = gmp.mpz(value.numerator), gmp.mpz(value.denominator)
    if denominator == 1:
        return str(numerator)
    scaled, rest = divmod(abs(numerator) * gmp.mpz(10) ** denominator.bit_length(), denominator)
    if rest:
        return f"{numerator}/{denominator}"
    places = denominator.bit_length()
    digits = str(scaled).rjust(places + 1, "0")
    return f"{'-' * (numerator < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def to_json(value: Number | None) -> int | str | None:
    """A JSON integer where every JSON reader keeps it, and a string otherwise."""
    if value is None:
        return None
    if value.denominator == 1 and abs(value) <= JSON_SAFE:
        return int(value)
    return format_number(value)


def list_to_json(values: list[Number]) -> list[Any]:
    """`to_json` of every item; the list itself if no item changes."""
    if all_plain(values):
        return values
    plain = set(map(type, values)) <= {int, type(None)}
    if plain and max(map(abs, filter(None, values)), default=0) <= JSON_SAFE:
        return values
    return [to_json(value) for value in values]
