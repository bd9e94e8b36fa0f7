"""Typed access to parsed JSON. Whatever has the wrong shape is rejected, by name."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from oddcheck.errors import Rejected
from oddcheck.limits import Limits
from oddcheck.numbers import JSON_SAFE, Number, NumberReader, quote
from oddcheck.plain import all_plain


def record(
    value: Any, what: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, Any]:
    """An object with every required key, and with no key that is unknown."""
    if type(value) is not dict:
        raise Rejected(f"{what} must be an object")
    for key in required:
        if key not in value:
            raise Rejected(f"{what} lacks {key!r}")
    for key in value:
        if key not in required and key not in optional:
            raise Rejected(f"{what} has the unknown key {quote(str(key))}")
    return value


def array(value: Any, what: str, length: int | None = None) -> list[Any]:
    if type(value) is not list:
        raise Rejected(f"{what} must be a list")
    if length is not None and len(value) != length:
        raise Rejected(f"{what} has {len(value)} entries, expected {length}")
    return value


def integers(value: Any, what: str) -> list[int]:
    """A list of JSON integers. The test is on types, since Python takes `true` for 1."""
    if not all_plain(array(value, what)) and not set(map(type, value)) <= {int}:
        raise Rejected(f"{what} must hold indices")
    return value


def indices(value: Any, what: str, size: int) -> list[int]:
    """A list of integers from 0 to size - 1."""
    if integers(value, what) and (min(value) < 0 or max(value) >= size):
        raise Rejected(f"{what} has an index out of range")
    return value


def number(value: Any, what: str, limits: Limits) -> Number:
    return numbers([value], what, limits)[0]


def numbers(
    value: Any, what: str, limits: Limits, length: int | None = None, nullable: bool = False
) -> list[Number]:
    """A list of numbers, and of None for null where that is allowed. It may be `value` itself."""
    if all_plain(array(value, what, length)):
        return value
    types = set(map(type, value))
    if not types <= ({int, str, type(None)} if nullable else {int, str}):
        raise Rejected(f"{what}: a number must be an integer or a string")
    plain = [item for item in value if type(item) is int] if str in types else value
    if max(map(abs, filter(None, plain)), default=0) > JSON_SAFE:
        raise Rejected(f"{what}: an integer past 2^53 must be a string")
    if str not in types:
        return value
    try:
        if len(types) == 1:
            return NumberReader(limits).parse_all(value)
        parsed = NumberReader(limits).parse_all([item for item in value if type(item) is str])
    except ValueError as error:
        raise Rejected(f"{what}: {error}") from None
    following = iter(parsed)
    return [next(following) if type(item) is str else item for item in value]
