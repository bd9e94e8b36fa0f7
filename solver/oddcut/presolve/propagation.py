"""Bounds that follow from one row and the bounds of its other columns."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from oddcheck.model import Model
from oddcheck.numbers import Number, whole
from oddcut import options
from oddcut.model.vectors import ratio
from oddcut.proof import Ref, Scope

Tightened: TypeAlias = tuple[dict[int, Number], dict[int, Number]]  # lower and upper, by column


@dataclass(slots=True)
class Row:
    """`low <= terms·z <= high`, as the fact `fact` says."""

    terms: dict[int, Number]
    low: Number  # None is infinite
    high: Number
    fact: Ref

    @property
    def is_equation(self) -> bool:
        return self.low is not None and self.low == self.high


def rows_of(model: Model, facts: Sequence[Ref]) -> list[Row]:
    sides = zip(model.row_lower, model.row_upper, facts)
    return [Row(dict(zip(*model.row(i))), *rest) for i, rest in enumerate(sides)]


class Bounds(NamedTuple):
    """Those of every column. None is infinite. A method on a row is linear in its length."""

    lower: list[Number]
    upper: list[Number]

    def copy(self) -> Bounds:
        return Bounds(list(self.lower), list(self.upper))

    def width(self, j: int) -> Number:
        """Of a column's range; None if that is infinite."""
        infinite = self.lower[j] is None or self.upper[j] is None
        return None if infinite else self.upper[j] - self.lower[j]

    def is_infinite(self) -> bool:
        return None in self.lower or None in self.upper

    def activity(self, terms: Mapping[int, Number]) -> tuple[Number, Number]:
        """The least and the greatest value of a form; None where there is none."""
        lower, upper = self
        least: Number = 0
        most: Number = 0
        for j, a in terms.items():
            low, high = (lower[j], upper[j]) if a > 0 else (upper[j], lower[j])
            least = None if least is None or low is None else least + a * low
            most = None if most is None or high is None else most + a * high
        return least, most

    def imply(self, row: Row) -> bool:
        """Whether every point within the bounds meets the row."""
        least, most = self.activity(row.terms)
        above = row.low is None or (least is not None and row.low <= least)
        return above and (row.high is None or (most is not None and most <= row.high))

    def tightened(self, row: Row, integer: Sequence[bool] | None = None) -> Tightened | None:
        """The better bounds that a row gives, or None if it cannot hold.

        Without `integer`, all columns are.
        """
        lower, upper = self
        found: Tightened = {}, {}
        for sign, side in (1, row.low), (-1, row.high):
            if side is None:
                continue
            room, unbounded = -sign * side, []  # by which `sign * terms·z` can exceed its side
            for j, a in row.terms.items():
                if (best := upper[j] if sign * a > 0 else lower[j]) is None:
                    unbounded.append((j, a))
                elif best:
                    room += sign * a * best
            if room < 0 and not unbounded:
                return None
            for j, a in (unbounded or row.terms.items()) if len(unbounded) < 2 else ():
                reach = int(room // abs(a)) if not integer or integer[j] else ratio(room, abs(a))
                if sign * a > 0:
                    new = (upper[j] or 0) - reach
                    if lower[j] is None or new > lower[j]:
                        found[0][j] = whole(new)
                else:
                    new = (lower[j] or 0) + reach
                    if upper[j] is None or new < upper[j]:
                        found[1][j] = whole(new)
        return found

    def take(self, found: Tightened) -> None:
        for bounds, new in zip(self, found):
            for j, bound in new.items():
                bounds[j] = bound


def propagate(scope: Scope, rows: Sequence[Row], bounds: Bounds) -> bool:
    """Narrow the bounds of integer columns in place. If they hold no point, close the scope: False.

    Afterwards no single row is out of their reach.
    """
    rows_with: dict[int, list[int]] = {}
    for i, row in enumerate(rows):
        for column in row.terms:
            rows_with.setdefault(column, []).append(i)
    queue, waiting, visits = deque(range(len(rows))), [True] * len(rows), [0] * len(rows)
    while queue:
        i = queue.popleft()
        waiting[i], visits[i], row = False, visits[i] + 1, rows[i]
        if (found := bounds.tightened(row)) is None:
            scope.close(scope.combine([row.fact], [1], {}))
            return False
        if visits[i] > options.PROPAGATION_VISITS:
            continue
        scope.tighten(row.fact, *found)
        bounds.take(found)
        for column in found[0] | found[1]:
            if (bounds.width(column) or 0) < 0:
                scope.close(scope.combine([], [], {column: 1}))
                return False
            for other in rows_with[column]:
                if not waiting[other]:
                    waiting[other] = True
                    queue.append(other)
    return True
