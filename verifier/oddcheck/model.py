"""The one model type: a mixed-integer linear program with exact data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import compress
from math import inf
from operator import index as as_index
from operator import mul
from typing import Any

from oddcheck.conversion import exact, exact_bound, is_infinite, only_zero
from oddcheck.numbers import Number, whole


@dataclass(repr=False)
class Model:
    """Optimise `offset + cost·z` with `row_lower <= A z <= row_upper` and `lower <= z <= upper`.

    A bound of None is infinite. Names are unique among the columns, and among the rows.
    A is stored by rows: row i has the coefficients `value[start[i]:start[i + 1]]` in the columns
    `index[start[i]:start[i + 1]]`. Within a row the columns ascend, and no coefficient is zero.
    """

    name: str = ""
    maximize: bool = False
    offset: Number = 0
    column_names: list[str] = field(default_factory=list)
    cost: list[Number] = field(default_factory=list)
    lower: list[Number | None] = field(default_factory=list)
    upper: list[Number | None] = field(default_factory=list)
    integer: list[bool] = field(default_factory=list)
    row_names: list[str] = field(default_factory=list)
    row_lower: list[Number | None] = field(default_factory=list)
    row_upper: list[Number | None] = field(default_factory=list)
    start: list[int] = field(default_factory=lambda: [0])
    index: list[int] = field(default_factory=list)
    value: list[Number] = field(default_factory=list)
    # The options that turned a graph or a table into this model, such as {"problem": "perfect"}.
    reading: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {self.rows} rows, {self.columns} columns>"

    @property
    def columns(self) -> int:
        return len(self.cost)

    @property
    def rows(self) -> int:
        return len(self.row_lower)

    def compact(self) -> Model:
        """The same model. Pairs that have not been listed yet are left in its `blocks`."""
        return self

    def row(self, i: int) -> tuple[list[int], list[Number]]:
        """The columns of row i, and their coefficients."""
        first, end = self.start[i], self.start[i + 1]
        return self.index[first:end], self.value[first:end]

    def objective(self, point: list[Number]) -> Number:
        """The objective's value at a point, with the offset."""
        terms = map(mul, compress(self.cost, point), filter(None, point))
        return whole(self.offset + sum(terms))

    def add_column(
        self,
        name: str,
        cost: Number = 0,
        lower: Number | None = 0,
        upper: Number | None = None,
        integer: bool = True,
    ) -> int:
        """Append a column that is in no row yet, and return its index."""
        bounds = self._exact_range(lower, upper, "a bound")
        if is_infinite(cost):
            cost, bounds = 0, only_zero(*bounds)
        self.cost.append(exact(cost, "a cost"))
        self.column_names.append(name)
        self.lower.append(bounds[0])
        self.upper.append(bounds[1])
        self.integer.append(bool(integer))
        return self.columns - 1

    def add_row(
        self,
        name: str,
        terms: Mapping[int, Number] | Iterable[tuple[int, Number]],
        lower: Number | None,
        upper: Number | None,
    ) -> int:
        """Append a row and return its index. Coefficients of one column add up."""
        sides = self._exact_range(lower, upper, "a side")
        sums: dict[int, Number] = {}
        for column, coefficient in terms.items() if isinstance(terms, Mapping) else terms:
            sums[column] = sums.get(column, 0) + exact(coefficient, "a coefficient")
        columns = sorted(column for column in sums if sums[column])
        self.index += map(as_index, columns)
        self.value += [whole(sums[column]) for column in columns]
        self.start.append(len(self.index))
        self.row_names.append(name)
        self.row_lower.append(sides[0])
        self.row_upper.append(sides[1])
        return self.rows - 1

    def _exact_range(self, lower: Any, upper: Any, what: str) -> tuple[Number, Number]:
        huge = self.reading.get("infinity") != "off"
        return exact_bound(lower, what, -inf, huge), exact_bound(upper, what, inf, huge)
