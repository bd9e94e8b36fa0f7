"""The rows of an LP, both as exact lists and as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, compress

import numpy as np

from oddcheck.numbers import Number
from oddcut.lp.guide import Array, to_floats
from oddcut.proof import Ref
from oddcut.search.box import INT_SAFE, Box, whole_array


@dataclass(eq=False, slots=True)
class Row:
    """`low <= values·z <= high`, with whole values in ascending columns, and the fact for it."""

    columns: list[int]
    values: list[int]
    low: Number | None
    high: Number | None
    fact: Ref


class Matrix:
    """Entry k has `value[k]`, about `floats[k]`, in row `owner[k]` and column `index[k]`."""

    def __init__(self, columns: int, rows: Sequence[Row]) -> None:
        self.columns = columns
        self.rows: list[Row] = []
        self.lengths = self.index = self.value = np.zeros(0, np.int64)
        self.floats = np.zeros(0)
        self.add(rows)

    def add(self, rows: Sequence[Row]) -> None:
        values = list(chain.from_iterable(row.values for row in rows))
        exact = whole_array(values)
        index = np.fromiter(chain.from_iterable(row.columns for row in rows), np.int64)
        lengths = np.array([len(row.columns) for row in rows], np.int64)
        floats = to_floats(values) if exact.dtype == object else exact
        self.rows = [*self.rows, *rows]
        self.lengths = np.concatenate([self.lengths, lengths])
        self.index = np.concatenate([self.index, index])
        self.value = np.concatenate([self.value, exact])
        self.floats = np.concatenate([self.floats, floats])
        self._refresh()

    def keep(self, kept: Array) -> None:
        """Delete the rows that are false in `kept`."""
        entries = kept[self.owner]
        self.rows, self.lengths = list(compress(self.rows, kept)), self.lengths[kept]
        self.index, self.value = self.index[entries], self.value[entries]
        self.floats = self.floats[entries]
        self._refresh()

    def _refresh(self) -> None:
        rows = self.rows
        self.owner = np.repeat(np.arange(len(rows)), self.lengths)
        self.norms = self.sums(abs(self.floats))
        self.facts = np.array([row.fact for row in rows], np.int64)
        self.sides = Box.between([row.low for row in rows], [row.high for row in rows])

    def sums(self, entries: Array) -> Array:
        """For each row, the sum of a float for each entry."""
        return np.bincount(self.owner, entries, len(self.rows))

    def activities(self, x: Array) -> Array:
        return self.sums(self.floats * x[self.index])

    def column_sums(self, rows: Array, multipliers: Array) -> Array:
        """The form of a sum of rows, exactly, with a coefficient for every column."""
        small = self.value.dtype != object and multipliers.dtype != object
        kind = np.int64 if small and abs(multipliers) @ self.norms[rows] < INT_SAFE else object
        dense, sums = np.zeros(len(self.rows), kind), np.zeros(self.columns, kind)
        dense[rows] = multipliers
        np.add.at(sums, self.index, dense[self.owner] * self.value)
        return sums

    def admits(self, point: list[Number]) -> bool:
        """Whether a point satisfies every row, exactly."""
        for row in self.rows:
            value = sum(a * point[j] for j, a in zip(row.columns, row.values))
            if (row.low is not None and value < row.low) or (
                row.high is not None and value > row.high
            ):
                return False
        return True
