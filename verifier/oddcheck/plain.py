"""Quick tests on the longest lists, which let the common case skip several slow ones."""

from __future__ import annotations

import marshal
from collections.abc import Iterator
from itertools import compress, count, islice
from operator import ge
from typing import Any

PLAIN_BITS = 32


def all_plain(items: list[Any]) -> bool:
    """Whether each item is an `int`, and no `bool`, from -2^31 to 2^31 - 1.

    Version 2 of `marshal` writes a list as 5 bytes and then its items: such an int as "i" and 4
    bytes, anything else with another letter first. That is ten times as quick as a loop.
    """
    if items and type(items[-1]) is not int:
        return False
    try:
        return marshal.dumps(items, 2)[5::5] == b"i" * len(items)
    except ValueError:  # a type that marshal does not know
        return False


def only_ones(values: list[Any]) -> bool:
    """Whether each number is 1, as in most rows of a matching. This takes next to no time."""
    return not values or (values[-1] == 1 and is_uniform(values))


def is_uniform(values: list[Any]) -> bool:
    """Whether all items are equal, as the bounds of a matching are. This is as quick."""
    return not values or (values[0] == values[-1] and values.count(values[0]) == len(values))


def ascend_as_numbered(names: list[str]) -> bool:
    """By length, and then by text. Such names are distinct, and no set is needed to see that."""
    previous, length = "", -1
    for name in names:
        if name <= previous or len(name) != length:
            if len(name) <= length:
                return False
            length = len(name)
        previous = name
    return True


def descents(items: list[Any]) -> Iterator[int]:
    """The positions at which an item is no greater than the one before."""
    return compress(count(1), map(ge, items, islice(items, 1, None)))


def unique_names(names: list[str]) -> list[str]:
    """The names, with `#2`, `#3` and so on after each one that has appeared before."""
    taken = set(names)
    if len(taken) == len(names):
        return names
    last: dict[str, int] = {}  # the highest suffix that a name has had
    result = []
    for name in names:
        fresh = name
        while name in last and fresh in taken:
            last[name] += 1
            fresh = f"{name}#{last[name]}"
        last.setdefault(name, 1)
        taken.add(fresh)
        result.append(fresh)
    return result
