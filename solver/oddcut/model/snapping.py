"""The model that the user meant: floats without their rounding errors, and rows with a tolerance.

Both changes are recorded in the model's `reading`, and so in its certificate.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from oddcheck import gmp
from oddcheck.adjustments import Adjustments, is_tolerance
from oddcheck.conversion import exact
from oddcheck.errors import InputError
from oddcheck.gap import rounded
from oddcheck.numbers import Number, format_number, whole
from oddcut import _native
from oddcut.model.arrays import ArrayModel
from oddcut.model.matrix import rows_with
from oddcut.model.vectors import Numbers, fractional, joined, packed, part, replaced, support, take

_DECIMALS = 10**60  # a multiple of the denominator of every decimal that is worth a look
_CHANCE_TO_WARN = 10**-4  # that measured data sets the warning off


@dataclass
class Moves:
    """Snaps numbers, and keeps the account of it."""

    kept: Collection[Number] = ()  # values that were not given as floats
    answers: Mapping[Number, Number] = field(default_factory=dict)  # by their floats' decimals
    count: int = 0
    largest: Number = 0
    plainest: tuple[float, Number, Number] | None = None  # a move's chance, and from and to what

    def note(self, old: Number, new: Number, times: int = 1) -> Number:
        if old != new:
            self.count, self.largest = self.count + times, max(self.largest, abs(new - old))
        return new

    def rows(self, values: Numbers, starts: Sequence[int]) -> tuple[Numbers, list[int]]:
        """Coefficients, and the rows in which fractions stay floats to keep denominators short."""
        positions, new, literal = self._guesses(values, starts, True)
        return self._moved(values, positions, new), literal

    def limits(self, lower: Numbers, upper: Numbers, literal: Sequence[int] = ()) -> list[Numbers]:
        """Bounds or sides. Both go together, so that equal ones stay equal."""
        if not fractional(lower) and not fractional(upper):
            return [lower, upper]
        size, values, skipped = len(lower), joined(lower, upper), set(literal)
        positions, new, _ = self._guesses(values, [0, 2 * size], False)
        if skipped:
            taken = [
                n for n, k in enumerate(positions) if k % size not in skipped or _is_decimal(new[n])
            ]
            positions, new = take(positions, taken), take(new, taken)
        values = self._moved(values, positions, new)
        if self.answers:
            fed_back = [k for k in fractional(values) if values[k] in self.answers]
            fed_back = [k for k in fed_back if values[k] not in self.kept]
            exact_values = [self.note(old, self.answers[old]) for old in take(values, fed_back)]
            values = replaced(values, fed_back, exact_values)
        return [part(values, 0, size), part(values, size, 2 * size)]

    def one(self, value: Number) -> Number:
        return value if type(value) is int else self.limits([value], [None])[0][0]

    def _moved(self, values: Numbers, positions: Sequence[int], new: Numbers) -> Numbers:
        self.count += len(positions)
        return replaced(values, positions, new)

    def _guesses(
        self, values: Numbers, starts: Sequence[int], are_rows: bool
    ) -> tuple[Sequence[int], Numbers, list[int]]:
        """Positions and their new values. Python sees each distinct move once."""
        if not fractional(values):
            return [], [], []
        spelled = values if isinstance(values, _native.Vector) else list(map(_spelled, values))
        positions, kinds, moves, literal = _native.meant_numbers(spelled, starts, are_rows)
        targets, idle = [], set()
        for kind, (k, numerator, denominator, exponent, chance) in enumerate(moves):
            old = values[k]
            new = gmp.mpq(numerator * 10 ** max(exponent, 0), denominator * 10 ** max(-exponent, 0))
            targets.append(whole(new))
            if new == old or (self.kept and old in self.kept):
                idle.add(kind)
                continue
            self.note(old, new, 0)
            if self.plainest is None or chance < self.plainest[0]:
                self.plainest = chance, old, new
        if idle:
            moving = [k for k, kind in enumerate(kinds) if kind not in idle]
            positions, kinds = take(positions, moving), take(kinds, moving)
        if all(move[2] == 1 for move in moves):  # Such short decimals survive as floats.
            targets = packed([float(f"{move[1]}e{move[3]}") for move in moves])
        return positions, take(targets, kinds), literal


def _is_decimal(value: Number) -> bool:
    return not _DECIMALS % value.denominator


def _spelled(value: Number | None) -> str | None:
    """A decimal that may be long, as text."""
    if (
        value is None
        or type(value) is int
        or (not 10**6 % value.denominator and abs(value) < 10**4)
    ):
        return None
    return format_number(value) if _is_decimal(value) and abs(value) < 10**20 else None


def snapped(model: ArrayModel, moves: Moves | None = None, costs: bool = True) -> ArrayModel:
    """The model with each rounding error of a short decimal or a small fraction taken out."""
    moves = moves or Moves()
    model = replace(model)
    if costs:
        model.cost = moves.rows(model.cost, [0, model.columns])[0]
        model.offset = moves.one(model.offset)
    value, literal = moves.rows(model.value, model.start)
    model.lower, model.upper = moves.limits(model.lower, model.upper)
    model.row_lower, model.row_upper = moves.limits(model.row_lower, model.row_upper, literal)
    if value is not model.value and len(support(value)) < len(value):
        kept = list(support(value))
        model.start = joined([bisect_left(kept, first) for first in model.start])
        model.index, value = take(model.index, kept), take(value, kept)
    model.value = value
    if moves.count:
        earlier = Adjustments.of(model.reading)
        largest = rounded(max(moves.largest, earlier.largest), 2, upward=True)
        record = {"count": earlier.count + moves.count, "largest": largest}
        model.reading = model.reading | {"snapped": record}
    return model


def snapping_advice(model: ArrayModel, option: str) -> str | None:
    """A warning for a model that is read literally, if it plainly holds rounding errors."""
    snapped(model, moves := Moves())
    if moves.plainest is None or moves.plainest[0] > _CHANCE_TO_WARN:
        return None
    old, new = map(format_number, moves.plainest[1:])
    others = f", and so do {moves.count - 1:,} more" * (moves.count > 1)
    return (
        f"{old} looks like {new} with a rounding error{others}. "
        f"Numbers are taken literally; {option} removes such errors"
    )


def tolerance_of(given: Any) -> Number:
    tolerance = exact(given or 0, "the tolerance")
    if not is_tolerance(tolerance):
        raise InputError(f"the tolerance must be from 0 to 0.001, not {given}")
    return tolerance


def widened(model: ArrayModel, tolerance: Number) -> ArrayModel:
    """The model with its rows' sides moved outward, but for those where that changes nothing."""
    if not tolerance or not (rows := sorted(set(_inexact_rows(model)))):
        return model
    total = tolerance_of(Adjustments.of(model.reading).tolerance + tolerance)
    model = replace(model, reading=model.reading | {"widened": format_number(total)})
    for name, step in ("row_lower", -tolerance), ("row_upper", tolerance):
        sides = getattr(model, name)
        moved = [None if side is None else whole(side + step) for side in take(sides, rows)]
        setattr(model, name, replaced(sides, rows, moved))
    return model


def _inexact_rows(model: ArrayModel) -> Iterator[int]:
    """Those with a fraction or a continuous column. Some may come twice."""
    yield from fractional(model.row_lower)
    yield from fractional(model.row_upper)
    start = list(model.start)
    yield from (bisect_right(start, k) - 1 for k in fractional(model.value))
    yield from rows_with(model, [j for j, integer in enumerate(model.integer) if not integer])
