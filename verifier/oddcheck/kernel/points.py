"""Points and rays, checked in the model itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, pairwise
from operator import mul

from oddcheck.errors import Rejected, require
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number
from oddcheck.plain import is_uniform, only_ones


def check_point(model: Model, point: list[Number]) -> None:
    """Reject unless the point is whole in the integer columns, and within every row and bound."""
    values = _compact(point)
    _require_whole(model, values, "point")
    if not _is_plainly_within(values, model.lower, model.upper):
        _require_within("point", "column", model.column_names, point, model.lower, model.upper)
    rows = _activities(model, values)
    _require_within("point", "row", model.row_names, rows, model.row_lower, model.row_upper)


def check_ray(model: Model, ray: list[Number]) -> None:
    """Reject unless adding the ray to any point gives a better point."""
    _require_whole(model, ray, "ray")
    for kind, names, moves, *sides in (
        ("column", model.column_names, ray, model.lower, model.upper),
        ("row", model.row_names, _activities(model, ray), model.row_lower, model.row_upper),
    ):
        lower, upper = ([None if bound is None else 0 for bound in side] for side in sides)
        _require_within("ray", kind, names, moves, lower, upper)
    change = model.objective(ray) - model.offset
    require(change > 0 if model.maximize else change < 0, "the ray does not improve the objective")


def activities(model: Model, point: list[Number]) -> list[Number]:
    """The value of each row at a point."""
    return list(_activities(model, _compact(point)))


def _compact(point: list[Number]) -> Sequence[Number]:
    """The same values, as bytes if they fit: those stay in the processor's cache."""
    try:
        return bytes(point) if type(point) is list else point
    except (TypeError, ValueError):
        return point


def _is_plainly_within(values: Sequence[Number], lower: list[Number], upper: list[Number]) -> bool:
    """Whether all columns have the same two bounds, and the few distinct values lie between."""
    if not (values and type(values) is bytes and is_uniform(lower) and is_uniform(upper)):
        return False
    low, high, found = lower[0], upper[0], [value for value in range(256) if value in values]
    return (low is None or low <= found[0]) and (high is None or found[-1] <= high)


def _activities(model: Model, point: Sequence[Number]) -> Iterator[Number]:
    """One row at a time, since a long number of the point may be in every row."""
    index, value, all_ones = model.index, model.value, only_ones(model.value)
    for first, end in pairwise(model.start):
        total = 0
        if all_ones:
            for column in index[first:end]:
                total += point[column]
        else:
            found = list(map(point.__getitem__, index[first:end]))  # Most are zero.
            total = sum(map(mul, compress(value[first:end], found), filter(None, found)))
        yield total


def _require_whole(model: Model, values: Sequence[Number], what: str) -> None:
    if type(values) is bytes:
        return
    for name, value in compress(zip(model.column_names, values), model.integer):
        if value.denominator != 1:
            raise Rejected(f"the {what} is fractional in the integer column {name!r}")


def _require_within(
    what: str,
    kind: str,
    names: list[str],
    values: Iterable[Number],
    lower: list[Number],
    upper: list[Number],
) -> None:
    for name, value, low, high in zip(names, values, lower, upper):
        if (low is not None and value < low) or (high is not None and value > high):
            raise Rejected(f"the {what} breaks {kind} {name!r}, at {format_number(value)}")
