"""Takes the long lists of blocks out of a JSON text, so that their items never become objects."""

from __future__ import annotations

import json
import re
from array import array
from collections.abc import Iterator
from typing import Any

from oddcheck.allowance import Allowance
from oddcheck.numbers import JSON_SAFE
from oddcheck.pairs.items import Decimals

LONG = 2**18  # characters
_PIECE = 2**13
# A quotation mark after a letter ends a string. So in valid JSON this is the start of a real list.
_OPENING = re.compile(r'"(matrix|coordinates)"[ \t\n]*:[ \t\n]*\[')


def without_long_lists(text: str, memory: Allowance, work: Allowance) -> tuple[str, list[Any]]:
    """The text with `NaN` in the place of each such list, on the same lines, and the lists.

    A list with anything but short numbers and nulls stays, for the general reader to judge.
    """
    kept: list[str] = []
    lists, done, end = [], 0, 0
    while (opening := _OPENING.search(text, end)) and (end := text.find("]", opening.end())) > 0:
        start = opening.end()
        if end - start < LONG:
            continue
        commas = text.count(",", start, end)
        memory.spend(2 * (end - start) + 10 * commas)
        work.spend(5 * commas)
        items: Any = _integers(text, start, end)
        if items := items or (opening[1] == "matrix" and _decimals(text, start, end)):
            kept += text[done : start - 1], "NaN", "\n" * text.count("\n", start, end)
            lists.append(items)
            done = end + 1
    return "".join([*kept, text[done:]]), lists


def _pieces(text: str, start: int, end: int) -> Iterator[str]:
    while (comma := text.find(",", start + _PIECE, end)) >= 0:
        yield text[start:comma]
        start = comma + 1
    yield text[start:end]


def _integers(text: str, start: int, end: int) -> array[int] | None:
    items = array("q")
    for piece in _pieces(text, start, end):
        if not piece.isascii() or piece.encode().translate(None, b"0123456789,- \t\n"):
            return None
        try:
            values = json.loads(f"[{piece}]")
        except ValueError:
            return None
        if not values or max(values) > JSON_SAFE or min(values) < -JSON_SAFE:
            return None
        items.fromlist(values)
    return items


def _decimals(text: str, start: int, end: int) -> Decimals | None:
    items = Decimals()
    return items if all(map(items.extend, _pieces(text, start, end))) else None
