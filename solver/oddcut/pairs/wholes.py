"""NumPy arrays of whole numbers of any size: int64 where that is safe, and else Python's own."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from oddcut import _native
from oddcut.model.vectors import Numbers, by_rows, joined, packed

Array: TypeAlias = Any

_ROOMY = 2**62  # the sum of two smaller numbers still fits


def wholes(values: Any) -> Array:
    """From a list, a Vector or an array."""
    if isinstance(values, _native.Vector):
        data = _native.to_bytes(values)
        values = list(values) if data is None else np.frombuffer(data, np.int64)
    try:
        array = np.asarray(values, np.int64)
        if largest(array) < _ROOMY:
            return array
    except OverflowError:
        pass
    return np.array(list(map(int, values)), object)


def largest(array: Array) -> int:
    """The greatest absolute value; 0 if there is none."""
    return max(int(array.max()), -int(array.min())) if len(array) else 0


def weighted(terms: Iterable[tuple[int, Array]], size: int) -> Array:
    """The sum of some arrays of one size, each times its factor."""
    sized = [(int(factor), array, largest(array)) for factor, array in terms if factor]
    fits = sum(abs(factor) * most for factor, _, most in sized) < _ROOMY
    total = np.zeros(size, np.int64 if fits else object)
    for factor, array, most in sized:
        if most:
            total += factor * array.astype(total.dtype, copy=False)
    return total


def scattered(values: Array, places: Array, size: int) -> Array:
    """Zeros, but for the values in their places."""
    array = np.zeros(size, np.asarray(values).dtype)
    array[places] = values
    return array


def numbers(array: Array) -> Numbers:
    """As a model or the kernel takes them."""
    return packed(array) if array.dtype == np.int64 else packed(array.tolist())


def matrix_of(
    rows: int, columns: int, at_rows: list[Array], at_columns: list[Array], values: list[Numbers]
) -> tuple[Numbers, Numbers, Numbers]:
    """`start`, `index` and `value`, from the places and values of the entries, given in parts."""
    i, j = numbers(np.concatenate(at_rows)), numbers(np.concatenate(at_columns))
    return by_rows(rows, columns, i, j, joined(*values))
