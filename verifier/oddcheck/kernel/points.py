"""Points and rays, checked in the model itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import compress, islice, repeat
from operator import mul, sub

from oddcheck.errors import Rejected, require
from oddcheck.model import Model
from oddcheck.numbers import Number, format_number
from oddcheck.plain import all_plain, only_ones


def check_point(model: Model, point: list[Number]) -> None:
    """Reject unless the point is whole in the integer columns, and within every row and bound."""
    _require_whole(model, point, "point")
    _require_within("point", "column", model.column_names, point, model.lower, model.upper)
    rows = _activities(model, point)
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
    return list(_activities(model, point))


def _activities(model: Model, point: list[Number]) -> Iterator[Number]:
    """One row at a time, since a long number of the point may be in every row."""
    terms: Iterator[Number] = iter([point[column] for column in model.index])
    if not only_ones(model.value):
        terms = map(mul, model.value, terms)
    return map(sum, map(islice, repeat(terms), map(sub, model.start[1:], model.start)))


def _require_whole(model: Model, values: list[Number], what: str) -> None:
    if all_plain(values):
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
