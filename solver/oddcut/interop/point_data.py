"""From a user's points or matrix to arrays of exact numbers, with a message for what is wrong."""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np

from oddcheck.conversion import exact
from oddcheck.errors import InputError
from oddcheck.numbers import Number
from oddcut import options
from oddcut.model.vectors import ratio

Table: TypeAlias = Any  # a NumPy array of float64, of int64, or of exact numbers

_DIGITS = 7  # kept by default: squares then stay below 2^53, in which doubles are exact
_TAIL = 100  # times the typical deviation; points farther out do not take digits from the others
_MOST_DIGITS = 15  # that a double holds
_ASYMMETRY = 1e-12  # relative; libraries compute d(u, v) and d(v, u) with different errors


def table_of(given: Any, what: str, is_matrix: bool = False) -> Table:
    """Two dimensions. A flat sequence is points on a line. Only a matrix may hold `inf`."""
    if hasattr(given, "toarray"):
        raise InputError(f"the {what} must be dense; for listed pairs see b_matching")
    try:
        table = np.asarray(given)
    except ValueError:
        table = None
    if table is None or (table.dtype == object and table.ndim == 1 and table.size):
        lengths = [len(row) if hasattr(row, "__len__") else 1 for row in given]
        for k, length in enumerate(lengths):
            if length != lengths[0]:
                cause = f"row {k} has {length} values, but row 0 has {lengths[0]}"
                raise InputError(f"the {what} must not be ragged: {cause}")
    if table is not None and table.ndim == 1 and not (is_matrix and table.size):
        table = table.reshape(len(table), int(not is_matrix))
    if table is None or table.ndim != 2 or (len(table) and not table.shape[1] and not is_matrix):
        raise InputError(f"the {what} must be a table of numbers, with a row for each point")
    if np.ma.is_masked(given):
        raise InputError(f"the {what} must have no masked values")
    if table.dtype.kind in "bi" or (table.dtype.kind == "u" and table.dtype.itemsize < 8):
        return table.astype(np.int64, copy=False)
    if table.dtype.kind != "f":
        return _exact_table(table, what, is_matrix)
    table = table.astype(float, copy=False)
    wrong = ~(table > -math.inf) if is_matrix else ~np.isfinite(table)
    if wrong.any():
        i, j = np.argwhere(wrong)[0]
        value = "NaN" if np.isnan(table[i, j]) else table[i, j]
        raise InputError(f"row {i}, column {j} of the {what} is {value}")
    return table


def _exact_table(table: Any, what: str, is_matrix: bool) -> Table:
    result = np.empty(table.shape, object)
    for (i, j), value in np.ndenumerate(table.astype(object)):
        where = f"row {i}, column {j} of the {what}"
        if isinstance(value, str | bytes):
            raise InputError(f"{where} is the text {value!r}, not a number")
        is_forbidden = is_matrix and isinstance(value, float) and value == math.inf
        result[i, j] = value if is_forbidden else exact(value, where)
    return result


def upper_triangle(matrix: Table) -> Table:
    """The entries above the diagonal of a symmetric matrix, by rows."""
    size, parts = len(matrix), [matrix[:0, :0].ravel()]
    for i in range(size - 1):
        row, column = matrix[i, i + 1 :], matrix[i + 1 :, i]
        differs = row != column
        if matrix.dtype == float and differs.any():
            differs &= ~np.isclose(row, column, _ASYMMETRY, 0)
        if differs.any():
            j = i + 1 + int(np.argmax(differs))
            raise InputError(
                f"the matrix is not symmetric: entry ({i}, {j}) is {matrix[i, j]}, but ({j}, {i}) "
                f"is {matrix[j, i]}; to pair its rows with its columns, give others=range({size})"
            )
        parts.append(row)
    return np.concatenate(parts)


def default_scale(points: Table, digits: int = _DIGITS) -> Number:
    """A power of ten that gives the bulk of the points so many digits, and keeps whole ones."""
    if not len(points):
        return 1
    if points.dtype == object:
        span = max(points.max(0) - points.min(0))
        shift = digits - math.ceil(_log(span)) if span else 0
        is_whole = all(value.denominator == 1 for value in points.flat)
    else:
        halves = points / 2.0  # so that no difference overflows
        if not (span := float(np.ptp(halves, axis=0).max())):
            return 1
        sample = halves[:: len(halves) // options.PAIRS_SAMPLE + 1]
        typical = float(np.median(np.abs(sample - np.median(sample, axis=0)).max(1)))
        sizes = (digits, min(span, _TAIL * typical) or span), (_MOST_DIGITS, np.abs(halves).max())
        shift = min(kept - math.ceil(math.log10(size) + math.log10(2)) for kept, size in sizes)
        is_whole = span < 10**12 and bool((points == np.rint(points)).all())
    return 10**shift if shift >= 0 else 1 if is_whole else ratio(1, 10**-shift)


def _log(value: Number) -> float:
    return math.log10(int(value.numerator)) - math.log10(int(value.denominator))


def rounded(values: Table, scale: Number) -> Any:
    """A flat array times a scale, each to the nearest whole number: int64, or else a list."""
    if values.dtype != object and 1e-300 < scale < 1e300:
        with np.errstate(over="ignore"):
            products = values * float(scale)
        if np.abs(products).max(initial=0) < 2**53:
            return np.rint(products).astype(np.int64)
    return [int(round(exact(value, "a number") * scale)) for value in values.tolist()]  # noqa: RUF046
