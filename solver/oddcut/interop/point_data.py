"""From a user's points or matrix to arrays of exact numbers, with a message for what is wrong."""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np

from oddcheck.conversion import ASYMMETRY, exact
from oddcheck.errors import InputError
from oddcheck.formats import point_scale
from oddcheck.numbers import Number

Table: TypeAlias = Any  # a NumPy array of float64, of int64, or of exact numbers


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
            differs &= ~np.isclose(row, column, ASYMMETRY, 0)
        if differs.any():
            j = i + 1 + int(np.argmax(differs))
            raise InputError(
                f"the matrix is not symmetric: entry ({i}, {j}) is {matrix[i, j]}, but ({j}, {i}) "
                f"is {matrix[j, i]}; to pair its rows with its columns, give others=range({size})"
            )
        parts.append(row)
    return np.concatenate(parts)


def default_scale(points: Table, digits: int = point_scale.DIGITS) -> Number:
    """The scale that a table of the same points would get."""
    if not len(points):
        return 1
    sample = points[point_scale.sampled(*points.shape)].T
    ranges = zip(_exactly(points.min(0)), _exactly(points.max(0)))
    if points.dtype == object:
        all_whole = all(value.denominator == 1 for value in points.flat)
    else:
        all_whole = points.dtype != float or bool((points == np.rint(points)).all())
    return point_scale.default_scale(list(map(_exactly, sample)), list(ranges), all_whole, digits)


def _exactly(values: Table) -> list[Number]:
    return [exact(value, "a number") for value in values.tolist()]


def rounded(values: Table, scale: Number) -> Any:
    """A flat array times a scale, rounded as in a table of points: int64, or else a list.

    Floats settle each product that is farther from a half than its three rounding errors.
    """

    def exactly(some: Table) -> list[int]:
        return [point_scale.nearest(value * scale) for value in _exactly(some)]

    if values.dtype == object or not 1e-300 < scale < 1e300:
        return exactly(values)
    with np.errstate(over="ignore"):
        products = values * float(scale)
    if not max(products.max(initial=0), -products.min(initial=0)) < 2**53:
        return exactly(values)
    result = np.rint(products).astype(np.int64)
    if values.dtype == float or type(scale) is not int:
        doubtful = np.abs(products - result) >= 0.5 - np.abs(products) * 2.0**-51
        distinct, which = np.unique(values[doubtful], return_inverse=True)
        result[doubtful] = np.array(exactly(distinct), np.int64)[which]
    return result
