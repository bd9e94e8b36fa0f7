"""The long lists of a block, in the several forms that keep them small. All read alike here."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from math import isnan
from typing import Any, TypeAlias

from oddcheck.numbers import Number, NumberReader

# A list of exact numbers, with None for null; or `Decimals`; or a flat array, NumPy's or the
# standard library's, of int64 or float64. A float means the decimal that it prints as, NaN null.
Items: TypeAlias = Any

_RUN = 2**16  # items that are turned into Python's numbers at once
_EXPONENT = r"(?:[eE][+-]?+(?:3[0-2]|[0-2]?[0-9])?[0-9])?+"
_NUMERAL = rf"-?+(?:0|[1-9][0-9]{{0,29}}+)(?:\.[0-9]{{1,30}}+)?+{_EXPONENT}"
# JSON items. An integer of 16 digits, which might be past 2^53, is left to the general reader.
_ENTRY = rf'[ \t\n]*+(?:"{_NUMERAL}"|(?!-?[0-9]{{16,}}+(?![.eE])){_NUMERAL}|null)[ \t\n]*+'
_ENTRIES = re.compile(rf"{_ENTRY}(?:,{_ENTRY})*+")
_MAY_BE_FRACTIONAL = re.compile(r"\.0*+[1-9]|[eE]-")
_parse = NumberReader().parse


class Decimals:
    """Short decimals and nulls, kept as text in pieces, and as the nearest floats."""

    def __init__(self) -> None:
        self.pieces: list[str] = []  # each holds some items, with commas between them
        self.floats = array("d")  # NaN for null
        self._starts: list[int] = []
        self._open: tuple[int, list[str]] = (-1, [])  # the piece that was last split

    def extend(self, json_items: str) -> bool:
        """Append items, given as JSON without the brackets. False unless all are short decimals."""
        if not _ENTRIES.fullmatch(json_items):
            return False
        piece = json_items.encode().translate(None, b' \t\n"').decode()
        self._starts.append(len(self.floats))
        self.pieces.append(piece)
        self.floats.extend(map(float, piece.replace("null", "nan").split(",")))
        return True

    def __len__(self) -> int:
        return len(self.floats)

    def __getitem__(self, place: int) -> Number | None:
        piece, (opened, texts) = bisect_right(self._starts, place) - 1, self._open
        if piece != opened:
            self._open = piece, (texts := self.pieces[piece].split(","))
        text = texts[place - self._starts[piece]]
        return None if text == "null" else _parse(text)


def kind_of(items: Any) -> str | None:
    """For a flat array of 64-bit items, "int" or "float". None for anything else."""
    try:
        view = memoryview(items)
    except (TypeError, ValueError):
        return None
    flat = view.ndim == 1 and view.itemsize == 8
    return {"q": "int", "l": "int", "d": "float"}.get(view.format) if flat else None


def of_float(value: float) -> Number | None:
    return None if value != value else _parse(repr(float(value)))


def item(items: Items, place: int) -> Number | None:
    value = items[place]
    if isinstance(value, float):
        return of_float(value)
    return value if isinstance(items, list | Decimals) else int(value)


def as_list(items: Items, start: int = 0, end: int | None = None) -> list[Any]:
    """Exact numbers. It may be `items` itself."""
    if isinstance(items, list):
        return items if (start, end) == (0, None) else items[start:end]
    if isinstance(items, Decimals):
        return [items[k] for k in range(len(items))[start:end]]
    values = items[start:end].tolist()
    return list(map(of_float, values)) if kind_of(items) == "float" else values


def runs(items: Items) -> Iterator[list[Any]]:
    """All the exact numbers, a few at a time."""
    return (as_list(items, start, start + _RUN) for start in range(0, len(items), _RUN))


def all_whole(items: Items) -> bool:
    """Whether each item is a whole number or null."""
    if (kind := kind_of(items)) == "int":
        return True
    if kind and hasattr(items, "round"):
        parts = (items[start : start + _RUN] for start in range(0, len(items), _RUN))
        return not any((abs(part - part.round()) > 0).any() for part in parts)
    if isinstance(items, Decimals):
        seen = {"null"}
        for piece in filter(_MAY_BE_FRACTIONAL.search, items.pieces):
            new = set(piece.split(",")) - seen
            if any(_parse(text).denominator != 1 for text in new):
                return False
            seen.update(new if len(seen) < _RUN else ())
        return True
    return all(value.denominator == 1 for run in runs(items) for value in filter(None, run))


def count_nulls(items: Items) -> int:
    if isinstance(items, list):
        return items.count(None)
    if isinstance(items, Decimals):
        return sum(piece.count("null") for piece in items.pieces)
    if kind_of(items) == "int":
        return 0
    return sum(map(isnan, items)) if isinstance(items, array) else int((items != items).sum())


def first_mismatch(these: Items, those: Items) -> int | None:
    """The first place at which two lists of one length differ."""
    if isinstance(these, Decimals) and not isinstance(those, Decimals):
        these, those = those, these
    if isinstance(those, Decimals) and kind_of(these) == "float":  # Mostly they are spelled alike.
        start = 0
        for piece in those.pieces:
            end = start + piece.count(",") + 1
            if ",".join(map(repr, these[start:end].tolist())).replace("nan", "null") != piece:
                for place in range(start, end):
                    if item(these, place) != those[place]:
                        return place
            start = end
        return None
    if isinstance(these, Decimals) and these.pieces == those.pieces:
        return None
    if kind_of(these) and kind_of(these) == kind_of(those) and these.tobytes() == those.tobytes():
        return None
    for k, (ours, theirs) in enumerate(zip(runs(these), runs(those))):
        if ours != theirs:
            return k * _RUN + next(j for j, (a, b) in enumerate(zip(ours, theirs)) if a != b)
    return None
