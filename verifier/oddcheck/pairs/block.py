"""A block: a column on every allowed pair of some rows."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from oddcheck.numbers import Number

# A list of exact numbers. Within one process it may be a flat NumPy array of int64 instead, or for
# a matrix one of float64: each entry then means the decimal that it prints as, and NaN means null.
Items: TypeAlias = Any


class Caliper(NamedTuple):
    values: Items  # by vertex
    least: int
    most: int | None


class Side(NamedTuple):
    row: int
    values: Items  # by vertex
    distance: int


@dataclass(eq=False, repr=False)
class Block:
    """The fields are the keys of the specification."""

    rows: Items
    first: int | None
    metric: str
    matrix: Items = None
    dimension: int = 0
    coordinates: Items = None
    divisor: int = 1
    rounding: str = "nearest"
    cost: Number = 1
    strata: Items = None
    calipers: list[Caliper] = field(default_factory=list)
    longest: Number | None = None
    sides: list[Side] = field(default_factory=list)
    named: bool = False

    @property
    def pairs(self) -> int:
        """How many there are, allowed or not."""
        n, first = len(self.rows), self.first
        return n * (n - 1) // 2 if first is None else first * (n - first)

    def place(self, u: Any, v: Any) -> Any:
        """The position of a pair in the order of pairs; or of arrays of them."""
        n, first = len(self.rows), self.first
        if first is None:
            return u * (2 * n - u - 1) // 2 + v - u - 1
        return u * (n - first) + v - first
