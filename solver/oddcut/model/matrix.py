"""Operations on a model's whole matrix. Each takes linear time, in C++ where the numbers fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeVar

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import _native
from oddcut.control import Poll, polled
from oddcut.model.arrays import ArrayModel
from oddcut.model.vectors import Numbers, coprime, dot, joined, ratio, repeated, replaced, take

M = TypeVar("M", bound=Model)


def submatrix(model: Model, rows: Sequence[int], columns: Sequence[int]) -> tuple[Any, Any, Any]:
    """`start`, `index` and `value` of some rows and columns, numbered in the order given."""
    start, index, entries = _native.submatrix(
        model.start, model.index, model.columns, rows, columns
    )
    return start, index, take(model.value, entries)


def submodel(model: Model, rows: Sequence[int], columns: Sequence[int]) -> ArrayModel:
    """The same as a model, without names."""
    new = ArrayModel(offset=model.offset)
    new.start, new.index, new.value = submatrix(model, rows, columns)
    for name in "cost", "lower", "upper", "integer":
        setattr(new, name, take(getattr(model, name), columns))
    new.row_lower, new.row_upper = take(model.row_lower, rows), take(model.row_upper, rows)
    return new


def with_last_rows_at(model: Model, places: Sequence[int]) -> ArrayModel:
    """The rows that were appended take the places of so many earlier ones, and their names."""
    first = model.rows - len(places)
    rows = replaced(_native.complement([], first), places, range(first, model.rows))
    new = submodel(model, rows, _native.complement([], model.columns))
    new.row_names, new.column_names = model.row_names, model.column_names
    return new


def freed(model: M, rows: Sequence[int]) -> M:
    """Some rows lose their sides."""
    lower, upper = (
        replaced(sides, rows, [None] * len(rows)) for sides in (model.row_lower, model.row_upper)
    )
    return replace(model, row_lower=lower, row_upper=upper)


def emptied(model: M, rows: Sequence[int]) -> M:
    """Some rows lose their sides and their entries, but keep their places."""
    padded = replace(model, start=joined(model.start, [len(model.index)]))  # one empty row
    order = replaced(_native.complement([], model.rows), rows, repeated(model.rows, len(rows)))
    start, index, value = submatrix(padded, order, _native.complement([], model.columns))
    return replace(freed(model, rows), start=start, index=index, value=value)


def rows_outside_blocks(model: ArrayModel) -> list[int]:
    """Those that are no vertex of any block."""
    vertices = {int(i) for block in model.blocks for i in block.rows}
    return [i for i in range(model.rows) if i not in vertices]


def rows_with(model: Model, columns: Sequence[int]) -> Sequence[int]:
    """Those that hold any of the columns."""
    start, *_ = submatrix(model, range(model.rows), columns)
    return _native.rows_of_length(start, 1, len(columns))


def activities(model: Model, point: Numbers) -> Numbers:
    """The value of each row."""
    try:
        return _native.activities(model.start, model.index, model.value, point)
    except TypeError:  # a fraction
        rows = map(model.row, range(model.rows))
        return [dot(values, [point[j] for j in columns]) for columns, values in rows]


def coprime_rows(model: Model, poll: Poll) -> tuple[Numbers, dict[int, Number]]:
    """`value` with coprime whole numbers in each row, and the factor of each row that changes."""
    if isinstance(values := joined(model.value), _native.Vector):
        values, power, divisors = _native.coprime_rows(model.start, values)
        return values, {i: ratio(power, divisor) for i, divisor in divisors.items()}
    scaled, factors = [], {}
    for i, (first, end) in polled(enumerate(pairwise(model.start)), poll, 1):
        what = f"the entries of row {model.row_names[i]!r}" if model.row_names else ""
        factor, row = coprime(values[first:end], what)
        scaled += row
        if factor != 1:
            factors[i] = factor
    return joined(scaled), factors
