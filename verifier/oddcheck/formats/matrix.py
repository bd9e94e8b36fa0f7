"""Turns matrix entries, in any order, into the model's rows."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, compress, count, islice
from operator import ne

from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcheck.plain import ascend_as_numbered, descents
from oddcheck.plain import unique_names as unique_names

Entries = list[Number]  # of one row: column, coefficient, column, coefficient, ...


def scatter(rows: Iterable[Entries], columns: Iterable[int], values: Iterable[Number]) -> None:
    """Append one entry to each of `rows`, in a loop that runs inside the interpreter's C code."""
    deque(map(list.extend, rows, zip(columns, values)), maxlen=0)


def add_up(entries: Entries) -> dict[int, Number]:
    """The coefficient of each column in a row. Repeated entries add up."""
    sums = dict(zip(entries[::2], entries[1::2]))
    if 2 * len(sums) < len(entries):
        sums = dict.fromkeys(sums, 0)
        for column, value in zip(entries[::2], entries[1::2]):
            sums[column] = whole(sums[column] + value)
    return sums


def set_matrix(model: Model, rows: list[Entries]) -> int | None:
    """Store the rows in the model. Return the first row that has a column twice, if any does."""
    _store(model, rows)
    if set(model.start).issuperset(descents(model.index)) and all(model.value):
        return None
    repeated = None
    for i, entries in enumerate(rows):
        sums = add_up(entries)
        if repeated is None and 2 * len(sums) < len(entries):
            repeated = i
        rows[i] = [item for j in sorted(sums) if sums[j] for item in (j, sums[j])]
    _store(model, rows)
    return repeated


def _store(model: Model, rows: list[Entries]) -> None:
    flat = list(chain.from_iterable(rows))
    model.index, model.value = flat[::2], flat[1::2]
    model.start = [end >> 1 for end in accumulate(map(len, rows), initial=0)]


class ColumnNumbers:
    """Numbers names as they first appear. A table of millions of names is slow, and is not made
    while they come as writers number them, and are asked for in the same order."""

    def __init__(self, names: list[str]) -> None:
        self.names = names  # grows
        self._table: dict[str, int] | None = None
        self._next = 0  # after the last run that was asked for

    def __contains__(self, name: str) -> bool:
        if self._table is not None:
            return name in self._table
        place = bisect_left(self.names, (len(name), name), key=lambda known: (len(known), known))
        return self.names[place : place + 1] == [name]

    def of(self, names: list[str]) -> Sequence[int]:
        known = self.names
        if names == known[self._next : self._next + len(names)]:
            self._next += len(names)
            return range(self._next - len(names), self._next)
        if self._table is None:
            changes = list(map(ne, names, chain(known[-1:] or [None], names)))
            new = list(compress(names, changes))
            if ascend_as_numbered(known[-1:] + new):
                # The entries of a column share one object for its number.
                own = list(range(len(known) - 1, len(known) + len(new)))
                known += new
                return list(map(own.__getitem__, accumulate(changes)))
            self._table = defaultdict(count(len(known)).__next__, zip(known, count()))
        numbers = list(map(self._table.__getitem__, names))
        known += reversed(list(islice(reversed(self._table), len(self._table) - len(known))))
        self._next = numbers[-1] + 1
        return numbers
