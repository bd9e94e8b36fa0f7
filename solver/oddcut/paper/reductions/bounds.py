"""Bounds that the rows imply, with their proof. Narrow bounds make small gadgets."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcheck.numbers import Number, quote
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref, Scope

if TYPE_CHECKING:
    from oddcut.paper.proximity.box import ProximityBox

_VISITS = 12  # to a row; two rows can go on narrowing each other's columns one unit at a time


class Row(NamedTuple):
    """`low <= terms·z <= high`, as the fact `fact` says."""

    terms: dict[int, Number]
    low: Number  # None is infinite
    high: Number
    fact: Ref


class Box(NamedTuple):
    """The bounds of every column. None is infinite."""

    lower: list[Number]
    upper: list[Number]

    def copy(self) -> Box:
        return Box(list(self.lower), list(self.upper))

    def width(self, j: int) -> Number:
        """Of a column's range; None if that is infinite."""
        infinite = self.lower[j] is None or self.upper[j] is None
        return None if infinite else self.upper[j] - self.lower[j]

    def is_infinite(self) -> bool:
        return None in self.lower or None in self.upper

    def activity(self, terms: dict[int, Number]) -> tuple[Number, Number]:
        """The least and the greatest value of a form. The bounds must be finite."""
        least = sum(a * (self.lower[j] if a > 0 else self.upper[j]) for j, a in terms.items())
        return least, least + sum(abs(a) * self.width(j) for j, a in terms.items())


def rows_of(model: Model, facts: Sequence[Ref]) -> list[Row]:
    return [
        Row(dict(zip(*model.row(i))), model.row_lower[i], model.row_upper[i], facts[i])
        for i in range(model.rows)
    ]


def first_continuous(model: Model) -> int | None:
    """A continuous column, but for one that is fixed and in no row: an objective's constant."""
    used = set() if all(model.integer) else set(model.index)
    for j, integer in enumerate(model.integer):
        if not integer and (
            j in used or model.lower[j] is None or model.lower[j] != model.upper[j]
        ):
            return j
    return None


def require_integer(model: Model, user: str) -> None:
    if (j := first_continuous(model)) is not None:
        name = quote(model.column_names[j])
        raise InputError(f"{user} needs integer columns, but {name} is continuous")


def narrower_box(
    form: StandardForm, backdoor: Backdoor, box: Box, stop: Callable[[], bool] | None = None
) -> ProximityBox | None:
    """What the proximity theorem says within a box, unless it would leave the box as it is."""
    from oddcut.paper.proximity import find_box

    widths = list(filter(None, map(box.width, range(form.model.columns))))
    if not box.is_infinite() and max(widths, default=0) <= 8 * len(widths):  # the least radius
        return None
    found = find_box(form, backdoor, box.lower, box.upper, stop)
    return None if (found.lower, found.upper) == box else found


def propagate(scope: Scope, rows: Sequence[Row], box: Box) -> bool:
    """Narrow the box of integer columns in place. If it holds no point, close the scope: False.

    Afterwards no single row is out of reach of the box.
    """
    rows_with: dict[int, list[int]] = {}
    for i, row in enumerate(rows):
        for column in row.terms:
            rows_with.setdefault(column, []).append(i)
    queue, waiting, visits = deque(range(len(rows))), [True] * len(rows), [0] * len(rows)
    while queue:
        i = queue.popleft()
        waiting[i], visits[i], row = False, visits[i] + 1, rows[i]
        found: dict[int, dict[int, int]] = {1: {}, -1: {}}  # lower bounds, and upper ones
        for sign, side in (1, row.low), (-1, row.high):
            if side is not None and not _imply(row.terms.items(), sign, side, box, found):
                scope.close(scope.combine([row.fact], [1], {}))
                return False
        if visits[i] > _VISITS:
            continue
        scope.tighten(row.fact, found[1], found[-1])
        for bounds, new in (box.lower, found[1]), (box.upper, found[-1]):
            for column, bound in new.items():
                bounds[column] = bound
                if (box.width(column) or 0) < 0:
                    scope.close(scope.combine([], [], {column: 1}))
                    return False
                for other in rows_with[column]:
                    if not waiting[other]:
                        waiting[other] = True
                        queue.append(other)
    return True


def _imply(
    terms: Iterable[tuple[int, Number]],
    sign: int,
    side: Number,
    box: Box,
    found: dict[int, dict[int, int]],
) -> bool:
    """Add the new bounds that `sign * (terms·z - side) >= 0` gives. False if it cannot hold."""
    entries = [(j, sign * a, box.upper[j] if sign * a > 0 else box.lower[j]) for j, a in terms]
    unbounded = [entry for entry in entries if entry[2] is None]
    room = sum(a * best for _, a, best in entries if best) - sign * side
    if len(unbounded) > 1 or (not unbounded and room < 0):
        return bool(unbounded)
    for j, a, best in unbounded or entries:
        direction, old = (1, box.lower[j]) if a > 0 else (-1, box.upper[j])
        new = (best or 0) - direction * int(room // abs(a))
        if old is None or direction * new > direction * old:
            found[direction][j] = new
    return True
