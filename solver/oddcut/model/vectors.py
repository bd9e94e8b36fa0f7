"""Long sequences of exact numbers, and of names.

A `Vector` holds decimals as whole numbers over one power of ten, in 64 or 128 bits each. Other
numbers, such as 1/3 or 10^50, stay in a list. Both read alike, and the functions here take either.
Neither is ever changed, so models may share them. Each function takes linear time.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import chain, compress, count
from operator import mul
from typing import Any, TypeAlias

from oddcheck import gmp
from oddcheck.conversion import HUGE, exact, exact_bound
from oddcheck.errors import InputError
from oddcheck.formats.matrix import scatter, set_matrix, unique_names
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number, whole
from oddcut import _native, options
from oddcut._native import Names, Vector

Numbers: TypeAlias = Any  # a Vector or a list; None stands for an infinite bound
Texts: TypeAlias = Any  # Names, or a list of strings


def packed(
    values: Any, what: str | Callable[[int], str] = "", infinity: float = 0, huge: bool = True
) -> Numbers:
    """A list or a NumPy array of any kind of number, made exact. `what` names one in a message.

    Given the `infinity` of their side, the values are bounds, read as `exact_bound` reads them.
    """
    if isinstance(values, Vector):
        return values
    kind = getattr(getattr(values, "dtype", None), "kind", "O")
    if kind == "i":
        values = values.astype("int64", copy=False)
    elif kind != "f":  # tolist() would widen a float32, and change the decimal that it prints as.
        values = values.tolist() if hasattr(values, "tolist") else list(values)
    edge = math.copysign(HUGE, infinity) if infinity and huge else infinity
    if (vector := _native.pack(values, edge)) is not None:
        return vector
    values = values.tolist() if kind == "f" and values.dtype == float else values
    name = what if callable(what) else lambda _: what
    if infinity:
        return [exact_bound(value, name(k), infinity, huge) for k, value in enumerate(values)]
    return [exact(value, name(k)) for k, value in enumerate(values)]


def packed_names(names: Texts) -> Texts:
    return names if isinstance(names, Names) else _native.pack_names(list(names)) or list(names)


def pair_names(prefix: str, between: str, vertices: Texts, tails: Numbers, heads: Numbers) -> Texts:
    """A name for each edge, from those of its ends, with `#2` and so on after repeats."""
    if isinstance(vertices, Names):
        names = _native.paired(prefix, between, vertices, tails, heads)
        if names is not None and _native.hashes_differ(names, []):
            return names
    vertices = list(vertices)
    return unique_names(
        [prefix + vertices[u] + between + vertices[v] for u, v in zip(tails, heads)]
    )


def repeated(value: Number | None, times: int) -> Numbers:
    return _native.repeated(value, times) or [value] * times


def ratio(a: Number, b: Number) -> Number:
    """Exact, and without gmpy2 where that is whole."""
    return whole(a // b if a % b == 0 else gmp.mpq(a) / b)


def take(values: Numbers, positions: Sequence[int]) -> Numbers:
    if isinstance(values, Vector):
        return _native.take(values, positions)
    return list(map(values.__getitem__, positions))


def replaced(values: Numbers, positions: Sequence[int], items: Numbers) -> Numbers:
    """The values with new items in some positions."""
    if not positions:
        return values
    fits = isinstance(values, Vector) and isinstance(items := joined(items), Vector)
    if fits and (result := _native.replaced(values, positions, items)):
        return result
    values = list(values)
    for k, item in zip(positions, items):
        values[k] = item
    return values


def where(a: Numbers, sign: int, b: Numbers) -> Numbers:
    """The positions where neither is absent, and a - b has the sign: -1, 0 or 1."""
    a, b = joined(a), joined(b)
    fits = isinstance(a, Vector) and isinstance(b, Vector)
    if fits and (found := _native.where(a, sign, b)) is not None:
        return found
    present = ((k, x, y) for k, (x, y) in enumerate(zip(a, b)) if x is not None and y is not None)
    return [k for k, x, y in present if (x > y) - (x < y) == sign]


def absent(values: Numbers) -> Numbers:
    """The positions of the infinite bounds."""
    if isinstance(values, Vector):
        return _native.absent(values)
    return [k for k, value in enumerate(values) if value is None]


def fractional(values: Numbers) -> Numbers:
    """The positions of the values that are not whole."""
    if isinstance(values, Vector):
        return _native.fractional(values)
    return [k for k, value in enumerate(values) if value and value.denominator != 1]


def part(values: Numbers, first: int, end: int) -> Numbers:
    return _native.part(values, first, end) if isinstance(values, Vector) else values[first:end]


def joined(*parts: Numbers) -> Numbers:
    """One sequence, and a Vector if that can hold it."""
    vectors = [p if isinstance(p, Vector) else _native.pack(list(p), math.inf) for p in parts]
    fits = all(vector is not None for vector in vectors)
    result = None if not fits else vectors[0] if len(parts) == 1 else _native.joined(vectors)
    return list(chain(*parts)) if result is None else result


def negated(values: Numbers) -> Numbers:
    return _native.negated(values) if isinstance(values, Vector) else [-v for v in values]


def scaled(values: Numbers, factor: Number) -> Numbers:
    if factor == 1:
        return values
    result = _native.scaled(values, format_number(factor)) if isinstance(values, Vector) else None
    return [whole(value * factor) for value in values] if result is None else result


def least_sum(weights: Sequence[int], lower: Sequence[Number], upper: Sequence[Number]) -> Number:
    """The least weighted sum within the bounds, or None; with the bounds swapped, the greatest."""
    bounds = [low if w > 0 else high for w, low, high in zip(weights, lower, upper) if w]
    return None if None in bounds else sum(map(mul, filter(None, weights), bounds))


def support(values: Numbers) -> Numbers:
    """The positions of the values that are not zero."""
    if isinstance(values, Vector):
        return _native.support(values)
    return list(compress(count(), values))


def dot(values: Numbers, point: Sequence[Number]) -> Number:
    """Quick where the point is mostly zero."""
    chosen = support(point)
    values, point, power, divisor = take(values, chosen), take(point, chosen), 1, 1
    if isinstance(values, Vector):
        power, divisor, values = _native.coprime(values)
    total = divisor * sum(map(mul, values, point))
    return whole(total if power == 1 else gmp.mpq(total) / power)


def common_denominator(values: Sequence[Number], what: str = "") -> tuple[int, list[int]]:
    """The least positive number that makes all values whole, and their products with it.

    Where the values are the user's, `what` names them, and products too long to hold are refused.
    """
    multiple = 1
    for denominator in {value.denominator for value in values}:
        multiple = math.lcm(multiple, int(denominator))
        if what and (multiple.bit_length() - 1) * len(values) > options.MOST_SCALED_BITS:
            raise InputError(
                f"{what} have a common denominator of at least {multiple.bit_length() * 3 // 10:,} "
                f"digits, too long for {len(values):,} numbers; round them to fewer decimals"
            )
    return multiple, [int(value * multiple) for value in values]


def coprime(values: Numbers, what: str = "") -> tuple[Number, Numbers]:
    """The positive factor that makes the values coprime whole numbers, and those numbers."""
    if isinstance(values, Vector):
        multiple, divisor, values = _native.coprime(values)
    else:
        multiple, values = common_denominator(values, what)
        if (divisor := math.gcd(*values) or 1) > 1:
            values = [value // divisor for value in values]
    return multiple if divisor == 1 else whole(gmp.mpq(multiple, divisor)), values


def by_rows(
    row_count: int, column_count: int, rows: Numbers, columns: Numbers, values: Numbers
) -> tuple[Numbers, Numbers, Numbers]:
    """A matrix's `start`, `index` and `value`, from its entries. Those in one place add up."""
    shape = row_count, column_count
    if isinstance(values, Vector) and (matrix := _native.by_rows(*shape, rows, columns, values)):
        return matrix
    entries: list[list[Number]] = [[] for _ in range(row_count)]
    scatter(map(entries.__getitem__, rows), columns, values)
    set_matrix(model := Model(), entries)
    return model.start, model.index, model.value
