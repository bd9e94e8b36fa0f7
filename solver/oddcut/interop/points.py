"""Pairs among points, or from a matrix, where any pair may be matched."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from oddcheck.conversion import exact
from oddcheck.errors import InputError
from oddcheck.formats.matrix import unique_names
from oddcheck.formats.point_scale import FLOAT_DIGITS
from oddcheck.kernel.state import floor_of
from oddcheck.numbers import Number, whole
from oddcheck.pairs.block import Block, Caliper, Side
from oddcut import _native
from oddcut.api import solve
from oddcut.interop.floats import Floats
from oddcut.interop.graphs import Total, sides_of
from oddcut.interop.point_data import Table, default_scale, rounded, table_of, upper_triangle
from oddcut.model.arrays import ArrayModel
from oddcut.model.vectors import (
    coprime,
    joined,
    negated,
    part,
    ratio,
    repeated,
    replaced,
    support,
    take,
)
from oddcut.pairs.wholes import Array, wholes
from oddcut.result import Result

METRICS = ("euclidean", "sqeuclidean", "cityblock", "precomputed")


@dataclass(repr=False, eq=False)
class PairResult(Result):
    """A Result that also gives the chosen pairs, by index, and the scale that was used."""

    pairs: list[tuple[int, int]] = field(default_factory=list)
    scale: Number = 1


def pair_points(
    points: Any,
    others: Any = None,
    *,
    metric: str = "euclidean",
    degree: int = 1,
    scale: Any = None,
    strata: Any = None,
    calipers: Iterable[tuple[Any, Any]] = (),
    max_distance: Any = None,
    leave_out: int = 0,
    totals: Iterable[Total] | Total = (),
    maximize: bool = False,
    **options: Any,
) -> PairResult:
    """The pairs of least total distance, with a proof over all pairs.

    Alone, each point gets `degree` partners among the points. With `others`, it gets them from
    those, and each of those is used at most once. `leave_out` of the points get none.

    Coordinates are multiplied by `scale` and rounded, and so is a Euclidean distance then. The
    default keeps about seven digits. With the metric `precomputed`, `points` is a matrix, in which
    `inf` forbids a pair: a symmetric one, or else a column for each of `others`. Its entries are
    rounded only if there is a scale.

    Partners have the same label in `strata`. A caliper `(values, width)` keeps their values within
    the width. A `Total(values, ...)` bounds the sum over the points that have a partner. Labels and
    values come as one sequence, or with `others` as two; one alone in a Total is for the others.
    `options` go to `solve`, but `snap` is the default here, for totals and widths.
    """
    if metric not in METRICS:
        raise InputError(f"unknown metric {metric!r}; choose from {', '.join(METRICS)}")
    degree, leave_out = _count(degree, "degree", 1), _count(leave_out, "leave_out", 0)
    if scale is not None and (scale := exact(scale, "the scale")) <= 0:
        raise InputError(f"the scale must be positive, not {scale}")
    if metric == "precomputed":
        block, scale = _matrix_block(points, others, scale)
    else:
        block, scale = _point_block(points, others, metric, scale)
    block.cost = ratio(1, scale * scale if metric == "sqeuclidean" else scale)
    count = _point_count(block)
    if leave_out > count:
        raise InputError(f"leave_out is {leave_out}, but there are only {count} points")
    if block.first is None and (count - leave_out) * degree % 2:
        raise InputError(
            f"an odd number of points, {count - leave_out}, cannot have {degree} "
            f"partner{'s' * (degree > 1)} each; leave one out with leave_out={leave_out + 1}"
        )
    floats = Floats.taken_from(options)
    if max_distance is not None and max_distance != math.inf:
        block.longest = ratio(floats.meant(max_distance, "max_distance"), block.cost)
    if strata is not None:
        number: dict[Any, int] = {}
        labels = _by_vertex(strata, block, "strata")
        if any(label != label for label in labels):
            raise InputError("the strata hold NaN; give a missing label a value of its own")
        block.strata = np.array([number.setdefault(label, len(number)) for label in labels], int)
    block.calipers = [_caliper(floats, k, given, block) for k, given in enumerate(calipers)]
    model = pairs_model(block, degree)
    model.maximize = bool(maximize)
    if leave_out:
        _leave_out(model, count, degree, leave_out)
    rows = _totals(floats, [totals] if isinstance(totals, Total) else totals, block)
    for i in range(rows.rows):
        _add_total(model, block, rows, i)
    model.reading = rows.reading  # how many numbers were snapped
    result = solve(model, snap=False, **options)
    u, v = chosen_pairs(result, block)
    return PairResult(**vars(result), pairs=list(zip(u.tolist(), v.tolist())), scale=scale)


def pairs_model(block: Block, degree: int) -> ArrayModel:
    """The vertices, or those of the first side, get `degree` partners; the others at most one."""
    count = _point_count(block)
    others = len(block.rows) - count
    names = _native.numbered("point_", 0, count)
    return ArrayModel(
        row_names=[*names, *_native.numbered("other_", 0, others)] if others else names,
        # If all others are needed, saying so gives them pairs from the start.
        row_lower=joined(repeated(degree, count), repeated(int(degree * count == others), others)),
        row_upper=joined(repeated(degree, count), repeated(1, others)),
        start=repeated(0, count + others + 1),
        blocks=[block],
    )


def chosen_pairs(result: Result, block: Block) -> tuple[Array, Array]:
    """By index on each side."""
    assert result._listed is not None
    u, v = result._listed.chosen()
    return u, v - (block.first or 0)


def _point_count(block: Block) -> int:
    """Without the others."""
    return len(block.rows) if block.first is None else block.first


def _count(value: Any, name: str, least: int) -> int:
    try:
        if (count := operator.index(value)) >= least:
            return count
    except TypeError:
        pass
    raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")


def _point_block(
    points: Any, others: Any, metric: str, scale: Number | None
) -> tuple[Block, Number]:
    tables = [table_of(points, "points")]
    if others is not None:
        tables.append(table_of(others, "others"))
    widths = {table.shape[1] for table in tables if len(table)}
    if len(widths) > 1:
        found = tables[0].shape[1], tables[1].shape[1]
        raise InputError("the points have {} coordinates, but the others have {}".format(*found))
    width = max(widths, default=1)
    every: Table = np.concatenate([table.reshape(-1, width) for table in tables])
    scale = default_scale(every) if scale is None else scale
    first = None if others is None else len(tables[0])
    coordinates = rounded(every.ravel(), scale)
    return Block(np.arange(len(every)), first, metric, None, width, coordinates), scale


def _matrix_block(points: Any, others: Any, scale: Number | None) -> tuple[Block, Number]:
    matrix = table_of(points, "matrix", is_matrix=True)
    rows, columns = matrix.shape
    if others is None and rows == columns:
        block = Block(np.arange(rows), None, "matrix", upper_triangle(matrix))
    else:
        if hasattr(others, "__len__") and len(others) != columns:
            raise InputError(
                f"the matrix has {columns} columns, but there are {len(others)} others"
            )
        block = Block(np.arange(rows + columns), rows, "matrix", matrix.ravel())
    allowed = block.matrix != math.inf
    entries, are_floats = block.matrix, block.matrix.dtype == float
    if scale is not None:
        entries = rounded(np.where(allowed, entries, 0), scale)
    elif entries.dtype == np.int64:
        entries = rounded(entries, 1)
    if isinstance(entries, list) or entries.dtype == object:
        block.matrix = [entry if stays else None for entry, stays in zip(entries, allowed)]
    else:
        block.matrix = np.where(allowed, entries, np.nan) if are_floats else entries
    return block, scale or 1


def _by_vertex(given: Any, block: Block, what: str) -> list[Any]:
    """One item for each vertex, from one sequence, or from one for each side."""
    size, first = len(block.rows), block.first
    sizes, parts = [size], [given]
    if first is not None and _is_two(given):
        sizes, parts = [first, size - first], given
    if not all(hasattr(part, "__len__") for part in parts) or list(map(len, parts)) != sizes:
        wanted = f"{size}" if first is None else f"two sequences of {first} and {size - first}"
        raise InputError(f"expected {wanted} values for the {what}, one for each point")
    return [item for part in parts for item in (part.tolist() if hasattr(part, "tolist") else part)]


def _is_two(given: Any) -> bool:
    is_pair = isinstance(given, tuple | list) and len(given) == 2
    return is_pair and all(hasattr(part, "__len__") and not isinstance(part, str) for part in given)


def _caliper(floats: Floats, k: int, given: Any, block: Block) -> Caliper:
    what = f"caliper {k}"
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(f"{what} must be a pair (values, width)")
    values = table_of(_by_vertex(given[0], block, what), f"values of {what}").ravel()
    if (width := floats.meant(given[1], f"the width of {what}")) < 0:
        raise InputError(f"the width of {what} must be zero or more, not {given[1]}")
    scale = default_scale(values.reshape(-1, 1), FLOAT_DIGITS)
    return Caliper(rounded(values, scale), 0, int(floor_of(width * scale)))


def _leave_out(model: ArrayModel, count: int, degree: int, number: int) -> None:
    """A column for each point, which stands in for all its partners."""
    others = model.rows - count
    model.column_names, model.integer = _native.numbered("left_out_", 0, count), [True] * count
    model.cost, model.lower, model.upper = (repeated(value, count) for value in (0, 0, 1))
    model.start = joined(range(count + 1), repeated(count, others))
    model.index, model.value = joined(range(count)), repeated(degree, count)
    model.row_lower = joined(repeated(degree, count), repeated(0, others))
    model.append_row("left_out", repeated(1, count), number, number)


def _totals(floats: Floats, totals: Iterable[Total], block: Block) -> ArrayModel:
    """As they were meant: a row for each, over a column for each vertex."""
    zeros = repeated(0, len(block.rows))
    rows = ArrayModel(cost=zeros, lower=zeros, upper=zeros, integer=[True] * len(zeros))
    for k, total in enumerate(totals):
        if not isinstance(total, Total):
            raise InputError(f"each of the totals must be a Total, not {total!r}")
        name = str(total.name or f"total_{k}")
        given: Any = total.of
        if block.first is not None and not _is_two(given):
            given = [0] * block.first, given
        values = floats.packed(_by_vertex(given, block, name), f"a value of the {name}")
        rows.append_row(name, values, *sides_of(total, name, floats))
    return floats.model(rows, costs=False)


def _add_total(model: ArrayModel, block: Block, rows: ArrayModel, i: int) -> None:
    """The points count unless they are left out, and the others through their pairs."""
    count, name = _point_count(block), rows.row_names[i]
    entries = (part(a, rows.start[i], rows.start[i + 1]) for a in (rows.index, rows.value))
    factor, values = coprime(replaced(rows.cost, *entries), f"the values of the {name}")
    sides = rows.row_lower[i], rows.row_upper[i]
    own = take(values, range(count))
    low, high = (s if s is None else whole(s * factor - sum(own)) for s in sides)
    columns = support(own) if model.columns else []
    model.append_rows(([0, len(columns)], columns, negated(take(own, columns))), [low], [high])
    model.row_names = unique_names([*model.row_names, name])
    by_vertex = wholes(values).copy()
    by_vertex[:count] = 0
    items = by_vertex.tolist() if by_vertex.dtype == object else by_vertex
    block.sides.append(Side(model.rows - 1, items, 0))
