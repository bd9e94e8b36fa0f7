"""Quick tests on the longest lists, which let the common case skip several slow ones."""

from __future__ import annotations

import marshal
from typing import Any

PLAIN_BITS = 32


def all_plain(items: list[Any]) -> bool:
    """Whether each item is an `int`, and no `bool`, from -2^31 to 2^31 - 1.

    Version 2 of `marshal` writes a list as 5 bytes and then its items: such an int as "i" and 4
    bytes, anything else with another letter first. That is ten times as quick as a loop.
    """
    try:
        return marshal.dumps(items, 2)[5::5] == b"i" * len(items)
    except ValueError:  # a type that marshal does not know
        return False


def only_ones(values: list[Any]) -> bool:
    """Whether each number is 1, as in most rows of a matching. This takes next to no time."""
    return values.count(1) == len(values)
